import path from 'node:path';
import { isImageAsC, isMacrosAsC } from '../../compiler/index.js';
import { decodeMacro } from '../../displays/commands/decode.js';
import { TARGETS } from '../../displays/targets/index.js';
import { looksLikeImage } from '../../image/image-file.js';
import { asBuffer, hasText, latin1Text } from '../../support/bytes.js';
import type { FileKind } from './write.js';

export const IMAGE: FileKind = {
  noun: 'a display image',
  // An AVR's .eep file is Intel HEX and starts with a colon. looksLikeImage accepts it, but it must not be replaced.
  recognises: (bytes) => looksLikeImage(bytes) && !hasText(bytes, 0, ':'),
};

export const C_IMAGE: FileKind = {
  noun: 'a C image that edipc wrote',
  recognises: (bytes) => isImageAsC(latin1Text(bytes)),
};

export const PNG: FileKind = { noun: 'a PNG', recognises: (bytes) => hasText(bytes, 0, '\x89PNG') };

const C_MACROS: FileKind = {
  noun: 'a header of macros that edipc wrote',
  recognises: (bytes) => isMacrosAsC(latin1Text(bytes)),
};

const FXT: FileKind = {
  noun: 'an FXT font',
  recognises: (bytes) => /^(?:;.*\s+)*\d+ .*\s+(?:'\s+)?[.#]/.test(latin1Text(bytes)),
};

const BMP: FileKind = {
  noun: 'a BMP',
  recognises: (bytes) => hasText(bytes, 0, 'BM') && asBuffer(bytes).subarray(6, 10).equals(Buffer.alloc(4)),
};

const isText = (bytes: Uint8Array): boolean => bytes.every((byte) => byte >= 32 || (byte >= 8 && byte <= 13));

/** A macro has no signature. It starts with a command, or with text for the terminal and then a command. */
function opensLikeMacro(bytes: Uint8Array): boolean {
  return TARGETS.some((target) => {
    const [first, second] = decodeMacro(target, bytes);
    return !(first instanceof Uint8Array) || (isText(first) && second !== undefined && !(second instanceof Uint8Array));
  });
}

function binaryMacros(name: string): FileKind {
  // A macro may be plain text, but so may the user's own file. Only the name tells them apart.
  const isNamedAfterMacro = /Macro(_\d+)*\.bin$/.test(name);
  return {
    noun: 'an exported macro',
    recognises: (bytes) => opensLikeMacro(bytes) || (isNamedAfterMacro && isText(bytes)),
  };
}

/** The kind of a file that a directive such as ExportMacro writes beside the image. */
export function kindOfExport(name: string): FileKind {
  return { '.h': C_MACROS, '.fxt': FXT, '.bmp': BMP }[path.extname(name)] ?? binaryMacros(name);
}
