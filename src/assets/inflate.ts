import { requirePackage } from '../package.js';
import { hasText, NO_BYTES } from '../support/bytes.js';
import { InputError, messageOf, unlessInputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';

export function isGzip(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, '\x1f\x8b');
}

/** The start of a file, unpacked if the file is gzip. Empty if it cannot be unpacked. */
export function unpackedStart(bytes: Uint8Array): Uint8Array {
  return isGzip(bytes) ? (unlessInputError(() => inflate(bytes.subarray(0, 1024), true)) ?? NO_BYTES) : bytes;
}

/** Unpacks zlib or gzip data. With `isPart`, the data may be incomplete. */
export function inflate(bytes: Uint8Array, isPart = false): Buffer {
  // Few builds need zlib, and loading it would slow every start.
  const { constants, unzipSync } = requirePackage<typeof import('node:zlib')>('node:zlib');
  const finishFlush = isPart ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
  try {
    return unzipSync(bytes, { finishFlush, maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    throw new InputError(`cannot be unpacked: ${messageOf(error)}`, 'copy the file again');
  }
}
