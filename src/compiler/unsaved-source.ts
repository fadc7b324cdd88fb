import { cp1252Code } from '../support/encodings.js';
import { attempt } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { type DecodedSource, decodeSource } from './decode-source.js';
import type { NamedFile } from './project-files.js';

/** An editor reads a file of single bytes as CP1252 or as Latin-1. */
function singleBytesOf(text: string): Uint8Array | undefined {
  const codes = Array.from(text, (character) => cp1252Code(character) ?? character.charCodeAt(0));
  return codes.every((code) => code < 256) ? Uint8Array.from(codes) : undefined;
}

/** An editor's text as a build would read it once it is saved: a file that is not UTF-8 will stay so. */
export function decodeUnsaved(text: string, file: NamedFile, encoding?: string): DecodedSource {
  const saved = attempt(() => decodeSource(file.read(LIMITS.sourceBytes), encoding));
  return decodeSource((saved?.isGuessed && singleBytesOf(text)) || Buffer.from(text));
}
