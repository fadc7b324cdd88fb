/** The default code table: where the displays' fonts, which are in CP437 order, keep these letters. */
export const FONT_LETTERS: ReadonlyMap<string, number> = new Map([
  ['€', 128],
  ['ä', 0x84],
  ['ö', 0x94],
  ['ü', 0x81],
  ['Ä', 0x8e],
  ['Ö', 0x99],
  ['Ü', 0x9a],
  ['ß', 0xe1],
]);

export const FONT_CODE_TABLE = `CodeTable: 1\n'${[...FONT_LETTERS.keys()].join('')}' = ${[...FONT_LETTERS.values()].join(', ')}`;
