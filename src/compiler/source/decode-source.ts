import { isUtf8 } from 'node:buffer';
import { asBuffer, latin1Bytes, latin1Text } from '../../support/bytes.js';
import { decodeCertain, decodeCp1252, hasUtf8Mark, normaliseText, plainLineEnds } from '../../support/encodings.js';

export interface DecodedSource {
  /** The file as an editor shows it. `lines` are cleaned by normaliseText. */
  text: string;
  lines: string[];
  /** The file does not show its encoding, so CP1252 is only a guess. */
  isGuessed: boolean;
  /** The numbers of the lines that are in another encoding than the rest. */
  oddLines: number[];
}

// These patterns work on bytes that have been read as Latin-1.
const UTF8_OR_STRAY = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const QUOTE_OR_COMMENT = /("[^"]*"|'[^']*')|;.*/gs;
const isValid = (raw: string): boolean => isUtf8(latin1Bytes(raw));
const isInvalid = (raw: string): boolean => !isValid(raw);

function numbersOf(lines: readonly string[], test: (line: string) => boolean): number[] {
  return lines.flatMap((line, index) => (/[\x80-\xff]/.test(line) && test(line) ? [index + 1] : []));
}

function decodeEither(raw: string): string {
  return isValid(raw) ? asBuffer(latin1Bytes(raw)).toString('utf8') : decodeCp1252(latin1Bytes(raw));
}

/**
 * Decodes a source into lines. A file that is not valid UTF-8 is either CP1252, or UTF-8 with a few CP1252 bytes in it.
 * The majority of its lines decides.
 */
export function decodeSource(bytes: Uint8Array, encoding?: string): DecodedSource {
  const withLines = (text: string): Pick<DecodedSource, 'text' | 'lines'> => ({
    text: text.replace(/^\uFEFF/, ''),
    lines: normaliseText(text).split('\n'),
  });
  const certain = decodeCertain(bytes, encoding);
  if (certain !== undefined) return { ...withLines(certain), isGuessed: false, oddLines: [] };
  const raw = latin1Text(bytes);
  const lines = plainLineEnds(raw).split('\n');
  // Comments are ignored in this count, because they do not reach the display.
  const statements = lines.map((line) => line.replace(QUOTE_OR_COMMENT, '$1'));
  const validLines = numbersOf(statements, isValid);
  if (!hasUtf8Mark(bytes) && validLines.length <= numbersOf(statements, isInvalid).length)
    return { ...withLines(decodeCp1252(bytes)), isGuessed: true, oddLines: validLines };
  return {
    ...withLines(raw.replace(UTF8_OR_STRAY, decodeEither)),
    isGuessed: false,
    oddLines: numbersOf(lines, isInvalid),
  };
}
