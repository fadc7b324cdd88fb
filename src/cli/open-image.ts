import { readProgram, type StoredProgram } from '../image/read-image.js';
import { parseIntactFile, type UploadFile } from '../image/upload-file.js';
import { naming } from '../support/errors.js';
import { readInput } from '../support/files.js';
import { LIMITS } from '../support/limits.js';
import { readLayoutFile } from '../targets/layout-file.js';

export function openUploadFile(file: string, parse: (bytes: Uint8Array) => UploadFile = parseIntactFile): UploadFile {
  const bytes = readInput(file, LIMITS.imageBytes);
  return naming(file, () => parse(bytes));
}

export function programOf(name: string, file: UploadFile, layout?: string): StoredProgram {
  const layoutFile = layout === undefined ? undefined : readLayoutFile(layout);
  return naming(name, () => readProgram(file, layoutFile));
}
