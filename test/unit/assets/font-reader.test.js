import { existsSync, readFileSync } from 'node:fs';
import opentype from 'opentype.js';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { glyphsOfCharacters } from '../../../src/assets/fonts/character-map.ts';
import { facesIn, rangesOf, tablesOf } from '../../../src/assets/fonts/sfnt.ts';
import { textOutline } from '../../../src/assets/fonts/text-outline.ts';
import { InputError } from '../../../src/support/errors.ts';
import { ROOT } from '../../helpers/process.js';
import { bytesOf } from '../../helpers/project.js';

const DEJAVU = `${ROOT}node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf`;
const COLLECTION = '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc';
const TERMINUS = '/usr/share/fonts/opentype/terminus/terminus-normal.otb';

const outlineOf = (bytes, text, size, index = 0) => textOutline(bytes, facesIn(rangesOf(bytes))[index], text, size);
const tableOf = (bytes, tag) => tablesOf(rangesOf(bytes), 0)(tag);

/** A CFF font of 1000 units to the em, whose A is a triangle. */
function triangleFont() {
  const path = new opentype.Path();
  path.moveTo(100, 0);
  path.lineTo(500, 0);
  path.lineTo(300, 700);
  path.close();
  const glyphs = [
    new opentype.Glyph({ name: '.notdef', advanceWidth: 500, path: new opentype.Path() }),
    new opentype.Glyph({ name: 'A', unicode: 65, advanceWidth: 600, path }),
  ];
  const names = { familyName: 'Triangle', styleName: 'Regular' };
  const font = new opentype.Font({ ...names, unitsPerEm: 1000, ascender: 800, descender: -200, glyphs });
  return Buffer.from(font.toArrayBuffer());
}

afterEach(() => vi.restoreAllMocks());

describe("a text's outline", () => {
  test('runs along the baseline, and names what the face lacks', () => {
    const { path, advance, missing } = outlineOf(triangleFont(), 'A\u{1F600}A', 10);
    expect(path).toMatch(/^M1 0L5 0L3 -7Z?M7 0L11 0L9 -7Z?$/);
    expect([advance, missing]).toEqual([12, [0x1f600]]);
  });

  test('is that of opentype.js on the whole file, composite glyphs included', () => {
    const bytes = readFileSync(DEJAVU);
    const [whole, text, options] = [opentype.parse(bytes), 'Ä 10 Ж', { kerning: false }];
    // Its shaping throws on DejaVu's substitutions.
    whole.tables.gsub = undefined;
    const { path, advance } = outlineOf(bytes, text, 2048);
    const numbers = (data) => data.match(/-?[\d.]+/g).map(Number);
    const expected = whole.getPath(text, 0, 0, 2048, options).toPathData({ optimize: false, flipY: false });
    expect(numbers(path)).toEqual(numbers(expected));
    expect(advance).toBe(whole.getAdvanceWidth(text, 2048, options));
  });

  test.runIf(existsSync(COLLECTION))('comes from the chosen face of a collection', () => {
    const bytes = readFileSync(COLLECTION);
    const advance = (text, index) => outlineOf(bytes, text, 16, index).advance;
    expect(advance('i', 0)).toBeLessThan(advance('m', 0));
    expect(advance('i', 1)).toBe(advance('m', 1));
  });

  test.runIf(existsSync(TERMINUS))('is refused for bitmaps', () => {
    expect(() => outlineOf(readFileSync(TERMINUS), 'A', 16)).toThrow(/no TrueType or CFF outlines/);
  });

  test('of a damaged glyph is a message, and nothing is printed', () => {
    const log = vi.spyOn(console, 'log');
    onTestFinished(() => log.mockRestore());
    const bytes = triangleFont();
    const cff = tableOf(bytes, 'CFF ');
    const [LINE_TO, RESERVED] = [5, 9];
    cff[cff.lastIndexOf(LINE_TO)] = RESERVED;
    expect(() => outlineOf(bytes, 'A', 10)).toThrow(InputError);
    expect(log).not.toHaveBeenCalled();
    expect(console.log).toBe(log);
  });
});

describe('a character map', () => {
  const mapOf = (label, map, wanted = [0x41]) => [
    ...glyphsOfCharacters(() => Buffer.from(bytesOf(`00000001${label}0000000C${map}`)), wanted),
  ];

  test('of format 6 for the Macintosh is in Mac Roman', () => {
    expect(mapOf('00010000', '0006000E00000080000200070000', [0xc4, 0xc5, 0x80, 0x416])).toEqual([[0xc4, 7]]);
  });

  // Both give 0x41..0x43 the glyphs 1..3, and 0x61..0x63 the glyphs 4..6.
  test.each([
    [4, '0004002800000006000400010002 00430063FFFF 0000 00410061FFFF FFC0FFA30001 000000000000'],
    [12, '000C0000000000280000000000000002 000000410000004300000001 000000610000006300000004'],
  ])('of format %i gives both ends of each range, whichever is asked for', (_, spaced) => {
    const glyphs = (...wanted) => mapOf('0003000A', spaced.replaceAll(' ', ''), wanted).map(([, glyph]) => glyph);
    expect([0x40, 0x41, 0x43, 0x44, 0x61, 0x63].map((code) => glyphs(code))).toEqual([[], [1], [3], [], [4], [6]]);
    expect(glyphs(0, 0x62, 0x42)).toEqual([5, 2]);
  });

  test('with a range of billions is refused', () => {
    expect(() => mapOf('0003000A', '000C00000000001C000000000000000100000041F000004100000001')).toThrow(/damaged/);
  });
});

test("a symbol font's names are read", () => {
  const bytes = triangleFont();
  const names = tableOf(bytes, 'name');
  for (let i = 0; i < names.readUInt16BE(2); i++) {
    const isWindows = names.readUInt16BE(6 + 12 * i) === 3;
    names.writeUInt16BE(0, 6 + 12 * i + (isWindows ? 2 : 6));
  }
  expect(facesIn(rangesOf(bytes))[0].names).toEqual(['Triangle', 'Triangle Regular']);
});
