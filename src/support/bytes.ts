import { InputError } from './errors.js';

export const ESC = 0x1b;
export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function hex(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function hexBytes(bytes: Uint8Array, separator = ' '): string {
  return Array.from(bytes, (byte) => hex(byte)).join(separator);
}

export function latin1Bytes(text: string): Uint8Array {
  return Buffer.from(text, 'latin1');
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function latin1Text(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return asBuffer(bytes).toString('latin1', start, end);
}

export function hasText(bytes: Uint8Array, offset: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[offset + i] !== text.charCodeAt(i)) return false;
  return true;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat(parts);
}

export function beforeNul(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

/** Stores a little-endian integer of `size` bytes. */
export function putInteger(bytes: Uint8Array, offset: number, size: number, value: number): void {
  for (let i = 0; i < size; i++) bytes[offset + i] = value >> (8 * i);
}

export function getInteger(bytes: Uint8Array, offset: number, size: number): number {
  requireBytes(bytes, offset, size);
  let value = 0;
  for (let i = size - 1; i >= 0; i--) value = value * 256 + bytes[offset + i];
  return value;
}

/** Data that ends too early. On a serial port, the rest may still arrive. */
export class Truncated extends InputError {}

export function requireBytes(bytes: Uint8Array, offset: number, count: number): void {
  if (offset + count <= bytes.length) return;
  throw new Truncated(
    `the data ends too early, at offset ${bytes.length}: ${count} bytes are needed from offset ${offset}`,
    'copy or export the file again',
  );
}

/** Reads little-endian fields in order, and reports a truncated file as the user's error. */
export class ByteReader {
  constructor(
    readonly bytes: Uint8Array,
    public offset = 0,
  ) {}

  integer(size: number): number {
    const value = getInteger(this.bytes, this.offset, size);
    this.offset += size;
    return value;
  }

  u8(): number {
    return this.integer(1);
  }

  u16(): number {
    return this.integer(2);
  }

  words(count: number): number[] {
    return Array.from({ length: count }, () => this.u16());
  }

  take(count: number): Uint8Array {
    requireBytes(this.bytes, this.offset, count);
    this.offset += count;
    return this.bytes.subarray(this.offset - count, this.offset);
  }
}

export class ByteWriter {
  private buffer: Uint8Array;
  length = 0;

  constructor(capacity = 64) {
    this.buffer = new Uint8Array(capacity);
  }

  private reserve(count: number): number {
    if (this.length + count > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.buffer.length * 2, this.length + count));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.length += count;
    return this.length - count;
  }

  private integers(size: number, values: readonly number[]): this {
    const offset = this.reserve(size * values.length);
    for (let i = 0; i < values.length; i++) putInteger(this.buffer, offset + size * i, size, values[i]);
    return this;
  }

  integer(size: number, ...values: number[]): this {
    return this.integers(size, values);
  }

  u8(...values: number[]): this {
    return this.integers(1, values);
  }

  u16(...values: number[]): this {
    return this.integers(2, values);
  }

  bytes(bytes: ArrayLike<number>): this {
    const offset = this.reserve(bytes.length);
    this.buffer.set(bytes, offset);
    return this;
  }

  text(text: string): this {
    return this.bytes(latin1Bytes(text));
  }

  finish(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}
