import { requirePackage } from '../../package.js';
import { InputError, messageOf } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';

/** Unpacks zlib or gzip data. With `isPart`, data that is cut short gives what it holds. */
export function inflated(bytes: Uint8Array, isPart = false): Buffer {
  // Few builds need zlib, and loading it would slow every start.
  const { constants, unzipSync } = requirePackage<typeof import('node:zlib')>('node:zlib');
  const finishFlush = isPart ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
  try {
    return unzipSync(bytes, { finishFlush, maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    throw new InputError(`cannot be unpacked: ${messageOf(error)}`, 'copy the file again');
  }
}
