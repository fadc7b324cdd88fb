// Tells edipc's stand-ins for KitEditor's default files from the vendor's own, in case edipc built the image.

import { createHash } from 'node:crypto';
import { codesOf, openFont, type StoredFont } from '../formats/stored-font.js';
import type { Entry } from '../image/program.js';
import { sameBytes } from '../support/bytes.js';

/** The digests of the fonts that came with edipc's first release, which were drawn differently. */
const FIRST_RELEASE_FONTS = [
  '1acbf7cca1b1', // 16x32.fxt
  '5e2e02742fed', // 4x6.fxt
  '2837f228d8bc', // 5x6.fxt
  'c0184461445c', // 6x8.fxt
  '5ff7f0cc07c7', // 7x12.fxt
  '3e309bd9cb35', // 8x16.fxt
  'b9c62f4d7fdf', // 8x8.fxt
  '1f2ba16dcdf6', // BIGZIF100.fxt
  '834e07b64abd', // BIGZIF50.fxt
  '002be5b75797', // BIGZIF57.fxt
  'da291b6f2b67', // CHICAG14.fxt
  'a6b7440d584d', // GENEVA10.fxt
  '7e95696a4b05', // SWISS30B.fxt
];

function describeGlyph(font: StoredFont, code: number): string {
  return `${code}:${font.width(code)}:${font.glyph(code)?.pixels.join('')}`;
}

function digestOfGlyphs(font: StoredFont): string {
  const glyphs = codesOf(font).map((code) => describeGlyph(font, code));
  return createHash('sha256').update(glyphs.join()).digest('hex').slice(0, 12);
}

/** The second release had fewer characters than today's fonts, and so does a project that fills the memory. */
function isPartOf(part: StoredFont, whole: StoredFont): boolean {
  return codesOf(part).every((code) => describeGlyph(part, code) === describeGlyph(whole, code));
}

/** `own` is the stand-in as edipc builds it today. */
export function isStandIn(own: Entry, stored: Entry): boolean {
  if (sameBytes(own.data, stored.data)) return true;
  if (stored.kind !== 'font') return false;
  const font = openFont(stored.data);
  return isPartOf(font, openFont(own.data)) || FIRST_RELEASE_FONTS.includes(digestOfGlyphs(font));
}
