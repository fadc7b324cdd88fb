// Sources with CodeTable: "auto", and ways to see which glyphs their texts get.
import { decodeFont } from '../../src/assets/fonts/font-file.ts';
import { count } from './project.js';

export const AUTO = 'CodeTable: "auto"\n';
export const FONT = 'WinFont: 1, "DejaVu Sans", 0, 0, 32-255, 16\n';
export const charactersFrom = (first, length) => String.fromCodePoint(...count(length).map((n) => first + n));
export const [RUSSIAN, GREEK, LATIN] = [
  charactersFrom(0x410, 64),
  charactersFrom(0x3b1, 25),
  charactersFrom(0x100, 100),
];

export const PAGED = `${AUTO}${FONT}String: 1 "H${GREEK}"\nString: 1[1] "H${RUSSIAN}"\nString: 1[2] "H${LATIN}"\nString: 2 "Ωя°"\nString: 3[3] "λ"\n`;

/** What a display on a page would find. */
export const stored = ({ program }, kind, number, page) =>
  [page, 0]
    .map((each) =>
      program.entries.find((entry) => entry.kind === kind && entry.number === number && entry.page === each),
    )
    .find(Boolean).data;
export const glyphsOf = (output, page, bytes) => {
  const font = decodeFont(stored(output, 'font', 1, page));
  return Array.from(bytes, (code) => font.get(code));
};
export const stringOn = (output, number, page) =>
  glyphsOf(output, page, stored(output, 'string', number, page).subarray(0, -1));
