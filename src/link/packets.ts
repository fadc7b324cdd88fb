export const DC1 = 0x11;
export const DC2 = 0x12;
export const ACK = 0x06;
export const NAK = 0x15;

export function checksum(bytes: Uint8Array): number {
  return bytes.reduce((total, byte) => total + byte, 0) & 0xff;
}

/** DC1 carries data and DC2 a request: the start byte, the length, the payload, and the sum of them all. */
export function packet(start: number, payload: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(payload.length + 3);
  bytes.set([start, payload.length]);
  bytes.set(payload, 2);
  bytes[bytes.length - 1] = checksum(bytes);
  return bytes;
}

export function request(letters: string, ...values: number[]): Uint8Array {
  return packet(DC2, [...Buffer.from(letters), ...values]);
}

/** The payload of a whole packet, or undefined if it is spoiled. */
export function payloadOf(bytes: Uint8Array): Uint8Array | undefined {
  const isWhole = bytes.length === bytes[1] + 3 && checksum(bytes.subarray(0, -1)) === bytes.at(-1);
  return isWhole ? bytes.subarray(2, -1) : undefined;
}
