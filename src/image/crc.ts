/**
 * Entries 0..255 are the CRC of one byte. Entries 256..511 are the CRC of that byte followed by a zero. With both
 * halves, `update` can take two bytes in one step.
 */
const TABLE = new Uint16Array(512);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  TABLE[byte] = crc;
}
for (let byte = 0; byte < 256; byte++) TABLE[256 + byte] = (TABLE[byte] << 8) ^ TABLE[TABLE[byte] >> 8];

function update(start: number, bytes: Uint8Array): number {
  let crc = start;
  for (let i = 1; i < bytes.length; i += 2)
    crc = TABLE[256 + ((crc >> 8) ^ bytes[i - 1])] ^ TABLE[(crc & 0xff) ^ bytes[i]];
  return bytes.length % 2 ? ((crc << 8) & 0xffff) ^ TABLE[(crc >> 8) ^ bytes[bytes.length - 1]] : crc;
}

/** CRC-16/XMODEM of the parts, one after the other. */
export function crc16(...parts: Uint8Array[]): number {
  return parts.reduce(update, 0);
}
