import { existsSync, readFileSync } from 'node:fs';
import opentype from 'opentype.js';
import { expect, test } from 'vitest';
import { decodeFont } from '../../../src/assets/fonts/font-file.ts';
import { decodeFxt, rowsOfRaster } from '../../../src/assets/fonts/fxt.ts';
import { ROOT } from '../../helpers/process.js';
import { blockFont, compileText, count, entryOf } from '../../helpers/project.js';

const DEJAVU = `${ROOT}node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf`;
const fontOf = async (line, options) => decodeFont(await entryOf('font', line, options));
const ink = ({ pixels }) => pixels.reduce((sum, pixel) => sum + pixel, 0);
const ARIAL_24 = `7 8 9 13 13 21 16 5 8 8 9 14 7 8 7 7 13 13 13 13 13 13 13 13 13 13 7 7 14 14 14 13
  24 15 16 17 17 16 15 19 17 6 12 16 13 19 17 19 16 19 17 16 14 17 15 23 15 16 15 7 7 7 12 13
  8 13 14 12 14 13 7 14 14 5 6 12 6 20 14 13 14 14 8 12 7 14 11 17 11 12 12 8 6 8 14`.split(/\s+/);
const hasLiberation = ['liberation', 'liberation2'].some((name) => existsSync(`/usr/share/fonts/truetype/${name}`));

test.runIf(hasLiberation || process.env.CI)(
  "Arial at 24 has the vendor's widths, through Liberation Sans",
  async () => {
    const { output, warnings } = await compileText('WinFont: 1 "Arial", 0, 0, 32-127, 24');
    const font = decodeFont(output.program.entries[0].data);
    expect(count(95).map((i) => font.get(32 + i).width)).toEqual(ARIAL_24.map(Number));
    expect(warnings[0]).toMatchObject({
      name: 'font-substituted',
      message: expect.stringContaining('LiberationSans-Regular'),
    });
  },
);

test('an unknown family falls back to DejaVu, and missing glyphs are named', async () => {
  const { warnings } = await compileText('WinFont: 1 "No Such Family", -32, 0, 65 + $4E2D, 16');
  expect(warnings).toMatchObject([
    { name: 'font-substituted', message: expect.stringContaining('DejaVuSans.ttf') },
    { name: 'missing-glyph', message: expect.stringContaining('U+4E2D') },
  ]);
});

test('regions choose the characters, and bold has more ink', async () => {
  const [plain, bold] = await Promise.all(
    [0, 1].map((style) => fontOf(`WinFont: 1 "DejaVu Sans", 0, ${style}, 48-50 + 65, 20`)),
  );
  expect([...plain.keys()]).toEqual([48, 49, 50, 65]);
  expect(ink(bold.get(65))).toBeGreaterThan(ink(plain.get(65)) * 1.3);
});

test('no character drops out at a small size', async () => {
  const font = await fontOf(`WinFont: 1 <${DEJAVU}>, 0, 2, 33-126, 8`);
  expect(count(94).filter((i) => ink(font.get(33 + i)) === 0)).toEqual([]);
});

test('a collection gives the same glyphs as the font in it', async () => {
  const font = readFileSync(DEJAVU);
  const collection = Buffer.concat([Buffer.from('ttcf\0\x01\0\0\0\0\0\x01\0\0\0\x10'), font]);
  for (const table of count(font.readUInt16BE(4)))
    collection.writeUInt32BE(font.readUInt32BE(20 + 16 * table) + 16, 36 + 16 * table);
  const glyphs = (file) => fontOf(`WinFont: 1 <${file}>, 0, 0, 65-70, 14`, { files: { 'a.ttc': collection } });
  expect(await glyphs('a.ttc')).toEqual(await glyphs(DEJAVU));
});

test('an OpenType font in the project is found by family, and its overhang is kept', async () => {
  const path = new opentype.Path();
  path.moveTo(-200, 0);
  for (const [x, y] of [
    [400, 0],
    [400, 800],
    [-200, 800],
  ])
    path.lineTo(x, y);
  path.close();
  const glyphs = [
    new opentype.Glyph({ name: '.notdef', advanceWidth: 500, path: new opentype.Path() }),
    new opentype.Glyph({ name: 'A', unicode: 65, advanceWidth: 400, path }),
  ];
  const otf = new opentype.Font({
    familyName: 'Blocks',
    styleName: 'Regular',
    unitsPerEm: 1000,
    ascender: 800,
    descender: -200,
    glyphs,
  });
  const font = await fontOf('WinFont: 1 "blocks", 0, 0, 65, 8', {
    files: { 'x.otf': Buffer.from(otf.toArrayBuffer()) },
  });
  expect(rowsOfRaster(font.get(65))).toEqual(Array(8).fill('######'));
});

test('BDF glyphs are placed on their baseline', async () => {
  const bdf = `STARTFONT 2.1\nFONTBOUNDINGBOX 4 4 0 -1\nSTARTPROPERTIES 2\nFONT_ASCENT 3\nFONT_DESCENT 1\nENDPROPERTIES\nCHARS 1
STARTCHAR A\nENCODING 65\nDWIDTH 4 0\nBBX 2 2 1 0\nBITMAP\n80\nC0\nENDCHAR\nENDFONT\n`;
  const font = await fontOf('Font: 1 <a.bdf>', { files: { 'a.bdf': bdf } });
  expect(rowsOfRaster(font.get(65))).toEqual(['....', '.#..', '.##.', '....']);
});

test('a font is exported as FXT and as a sheet, and its widths are logged', async () => {
  const { output } = await compileText(
    `ExportWinFont: 1\nExportOverview: 1\nLogFontWidth: 8\nWinFont: 1 <${DEJAVU}>, 0, 0, 65-66, 16`,
  );
  const font = decodeFont(output.program.entries[0].data);
  const exported = (extension) => output.exports.find(({ name }) => name.endsWith(extension)).content();
  expect([...decodeFxt(exported('.fxt')).values()].map(rowsOfRaster)).toEqual([...font.values()].map(rowsOfRaster));
  expect(Buffer.from(exported('.bmp')).toString('latin1', 0, 2)).toBe('BM');
  expect(output.log.join('\n')).toMatch(new RegExp(`'B'= *${font.get(66).width}`));
});

test.each([
  ['##\n#\n###', ['##.', '#..', '###']],
  ['#.#\n#\n#', ['#.#', '#..', '#..']],
  ['# \n##', ['#.', '##']],
  ['##\n#;\n.#', ['##', '#.', '.#']],
  ['#\n\n\n#', ['#', '#']],
  ['#.#', ['#.#']],
])('the FXT rows %j are not taken for an even block', (rows, expected) => {
  expect(rowsOfRaster(decodeFxt(`65\n${rows}`).get(65))).toEqual(expected);
});

test('a font text with more bytes than a picture may have pixels is refused unread', () => {
  expect(() => decodeFont(new Uint8Array(64_000_001))).toThrow(/64,000,001 bytes exceed the limit/);
});

test('FXT rows may have comments among them, and be many', () => {
  expect(rowsOfRaster(decodeFxt("65 $41 'A'\n#. ; top\n; middle\n\n.#\n").get(65))).toEqual(['#.', '.#']);
  expect(decodeFxt(blockFont('A', 1, 200_000)).get(65).height).toBe(200_000);
});

test.each([
  ['4x6', 6],
  ['6x8', 8],
  ['7x12', 12],
  ['GENEVA10', 10],
  ['CHICAG14', 14],
  ['SWISS30B', 30],
])('the stand-in for %s is %i high, with ASCII, German letters, euro and degree', async (name, height) => {
  const font = await fontOf(`Font: 1 <${name}.FXT>`);
  const codes = [
    ...count(94).map((i) => 33 + i),
    128,
    0x84,
    0x94,
    0x81,
    0x8e,
    0x99,
    0x9a,
    ...(name === '4x6' ? [158] : [225, 248]),
  ];
  expect(codes.filter((code) => !font.has(code) || ink(font.get(code)) === 0)).toEqual([]);
  expect(font.get(65).height).toBe(height);
});
