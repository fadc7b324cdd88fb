import { expect, test } from 'vitest';
import { parseLayoutFile, readLayoutFile } from '../../../src/displays/layout/layout-file.ts';
import { compileText, fixture, MONO, programOf } from '../../helpers/project.js';

const layout = fixture('layout-v1.json');

test('a version 1 layout file moves the blocks, and makes them count as measured', async () => {
  const { output, notes } = await compileText('String: 1[1] "a"\nTouchMacro: 1\n#DL', { layout });
  expect(programOf(output.image, readLayoutFile(layout)).entries).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ kind: 'string', block: 15, page: 1 }),
      expect.objectContaining({ kind: 'touchMacro', block: 10 }),
    ]),
  );
  expect(notes).toEqual([]);
});

test('a layout file serves only its own display', async () => {
  expect((await compileText('', { layout, target: MONO })).errors[0].message).toMatch(/for the eDIPTFT43-A/);
});

test.each([
  ['{', /not valid JSON/],
  ['null', /"version": 1/],
  ['{"version": 3}', /version 3/],
  ...Object.entries({
    '"blocks": {"buton": 3}': /unknown kind/,
    '"blocks": {"touchMacro": 3}': /8\.\.15/,
    '"blocks": {"button": 3, "animation": 3}': /share/,
    '"blocks": {}, "pages": [0]': /pages/,
    '"blocks": {}, "preamble": "hello"': /"preamble" needs/,
    '"blocks": {}, "eeprom": null': /"dataOffset"/,
    '"blocks": {}, "eeprom": {"dataOffset": 9}': /"tables" is missing/,
    '"blocks": {}, "eeprom": {"dataOffset": 9, "tables": {"font": {"offset": 2, "first": 1, "last": 4}}}': /lie before/,
    '"blocks": {}, "eeprom": {"dataOffset": 9, "tables": {}, "crc": "first", "length": {"offset": 1}}':
      /overlaps the CRC/,
    '"blocks": {}, "eeprom": {"dataOffset": 9, "tables": {}, "unexplained": {"2": "XY"}}': /in hex/,
    '"blocks": {}, "stringSlot": 1': /stringSlot/,
  }).map(([fields, message]) => [`{"version": 1, "display": "eDIPTFT43-A", ${fields}}`, message]),
])('%s is refused', (text, message) => expect(() => parseLayoutFile(text)).toThrow(message));
