import { range } from '../../src/support/numbers.js';

/** The characters of our text fonts by code: ASCII, and the letters and signs of CP437, with the euro at 128. */
export const REPERTOIRE = new Map([
  ...range(32, 126).map((code) => [code, String.fromCharCode(code)]),
  ...[...'€üéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ'].map((letter, index) => [0x80 + index, letter]),
  ...[...'áíóúñÑ'].map((letter, index) => [0xa0 + index, letter]),
  // The default code table does not map °, so a typed one keeps its CP1252 code.
  [0xb0, '°'],
  [0xe1, 'ß'],
  [0xe6, 'µ'],
  [0xf1, '±'],
  [0xf8, '°'],
  [0xfd, '²'],
]);
