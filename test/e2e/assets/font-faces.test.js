import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { charactersOf } from '../../../src/assets/fonts/charsets.ts';
import { FontFinder } from '../../../src/assets/fonts/find-font.ts';
import { decodeFont } from '../../../src/assets/fonts/font-file.ts';
import { FreeTypeFace } from '../../../src/assets/fonts/freetype.ts';
import { rowsOfRaster } from '../../../src/assets/fonts/fxt.ts';
import { rasteriseFont } from '../../../src/assets/fonts/rasterise.ts';
import { facesIn, rangesOf } from '../../../src/assets/fonts/sfnt.ts';
import { textOutline } from '../../../src/assets/fonts/text-outline.ts';
import { InputError } from '../../../src/support/errors.ts';
import { seededRandom } from '../../../src/support/numbers.ts';
import { edipc } from '../../helpers/in-process.js';
import { ROOT } from '../../helpers/process.js';
import { bytesOf, compileText, count, entryOf, fixture, folderWith } from '../../helpers/project.js';
import { hideSystemFonts } from '../../helpers/system-fonts.js';

hideSystemFonts();

const DEJAVU = `${ROOT}node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf`;
const SYSTEM = '/usr/share/fonts';
const LIBERATION = ['liberation2', 'liberation']
  .map((name) => `${SYSTEM}/truetype/${name}/LiberationSans-Regular.ttf`)
  .find(existsSync);
const HINTED = [
  DEJAVU,
  LIBERATION,
  ...['noto/NotoSans', 'lato/Lato', 'crosextra/Carlito', 'firacode/FiraCode'].map(
    (name) => `${SYSTEM}/truetype/${name}-Regular.ttf`,
  ),
];
const SANS_SERIF = '/usr/share/wine/fonts/ms_sans_serif.ttf';
const WINGDINGS = '/usr/share/wine/fonts/wingding.ttf';
const TERMINUS = `${SYSTEM}/opentype/terminus/terminus-normal.otb`;
const AWESOME = '/usr/share/fonts-font-awesome/fonts/fontawesome-webfont';
const FIXED = `${SYSTEM}/X11/misc/6x13`;
const PLAIN = { bold: false, italic: false };

const has = (...files) => process.env.CI || files.every((file) => file && existsSync(file));
const fontOf = async (line, options) => decodeFont(await entryOf('font', line, options));
const rowsOf = (font) => new Map([...font].map(([code, glyph]) => [code, rowsOfRaster(glyph)]));
const beside = (file) => ({ fontDirs: [path.dirname(file)] });
const inked = (glyph) => rowsOfRaster(glyph).filter((row) => row.includes('#'));
const drawn = (bytes, characters, height) =>
  rasteriseFont(bytes, facesIn(rangesOf(bytes))[0], PLAIN, characters, height);

const bdf = (charset, glyphs) => `STARTFONT 2.1
FONT test
SIZE 4 75 75
FONTBOUNDINGBOX 3 4 0 -1
STARTPROPERTIES 4
CHARSET_REGISTRY "${charset[0]}"
CHARSET_ENCODING "${charset[1]}"
FONT_ASCENT 3
FONT_DESCENT 1
ENDPROPERTIES
CHARS ${glyphs.length}
${glyphs.map(([code, rows]) => `STARTCHAR c${code}\nENCODING ${code}\nSWIDTH 1000 0\nDWIDTH 4 0\nBBX 3 2 0 0\nBITMAP\n${rows}\nENDCHAR\n`).join('')}ENDFONT
`;
const UNICODE_BDF = bdf(
  ['ISO10646', '1'],
  [
    [0xc6, 'E0\n80'],
    [0x416, 'A0\n40'],
  ],
);
const [AE, ZHE] = [
  ['....', '###.', '#...', '....'],
  ['....', '#.#.', '.#..', '....'],
];

test.runIf(has('/usr/include/freetype2', '/usr/bin/cc', ...HINTED))(
  "ink overlaps that of the system's FreeType by 97% at 8 to 24 pixels",
  async () => {
    const reference = path.join(folderWith(), 'reference');
    execFileSync('cc', [fixture('fonts/reference.c'), '-I/usr/include/freetype2', '-lfreetype', '-o', reference]);
    for (const file of HINTED) {
      const face = await FreeTypeFace.open(readFileSync(file), 0, [...Array(256).keys()]);
      let [both, either] = [0, 0];
      for (const line of execFileSync(reference, [file, '8', '24'], { encoding: 'utf8' }).trim().split('\n')) {
        const [size, code, ...theirs] = line.split(' ');
        const { ink } = face.draw(face.glyphOf(Number(code)), Number(size), 0);
        const place = (i) => `${ink.left + (i % ink.width)},${ink.top - Math.floor(i / ink.width)}`;
        const ours = [...ink.pixels].flatMap((pixel, i) => (pixel ? place(i) : []));
        const union = new Set([...ours, ...theirs]).size;
        both += ours.length + theirs.length - union;
        either += union;
      }
      expect(both / either, file).toBeGreaterThanOrEqual(0.97);
    }
  },
  30_000,
);

describe.runIf(has(LIBERATION))("the size in the vendor's samples", () => {
  test('B and C at 8 are 7 wide and fill the rows', async () => {
    const b = (await fontOf('WinFont: 1 "Arial", 0, 0, 66-67, 8', beside(LIBERATION))).get(66);
    expect([b.width, inked(b).length]).toEqual([7, 8]);
  });

  test('the Cyrillic line at 28 is within a dot of the 247 in its screenshot', async () => {
    const font = rowsOf(await fontOf('WinFont: 9, "Arial", 204, 0, 32-255, 28', beside(LIBERATION)));
    const text = [...bytesOf('CFD0C8C2C5D28220CAC0CA20C4C5CBC03F')];
    const rows = count(28).map((y) => text.map((code) => font.get(code)[y]).join(''));
    const columns = count(rows[0].length).filter((x) => rows.some((row) => row[x] === '#'));
    expect(Math.abs(columns.at(-1) - columns[0] + 1 - 247)).toBeLessThanOrEqual(1);
  });
});

test('any keys are drawn at one size, and what the face lacks gets no glyph', async () => {
  const characters = new Map([...count(300).map((i) => [1000 + i, 0x100 + i]), [-1, 0x4e2d], [5, 0x41]]);
  const { font, missing } = await drawn(readFileSync(DEJAVU), characters, 20);
  expect(missing).toEqual([0x4e2d]);
  expect([...font.keys()]).toEqual([...characters.keys()].filter((key) => key !== -1));
  expect(inked(font.get(5)).length).toBeLessThan(15);
});

describe.runIf(has(SANS_SERIF, TERMINUS))('embedded bitmaps', () => {
  test('a TrueType file with no outlines gives its bitmaps', async () => {
    const font = await fontOf(`WinFont: 1 <${SANS_SERIF}>, 0, 0, 32-126, 13`);
    expect(inked(font.get(72)).join(' ')).toMatch(/^(\.#\.{4}#\. ){4}\.#{6}\.( \.#\.{4}#\.){4}$/);
  });

  test.each([
    [16, 8],
    [17, 8],
    [24, 12],
    [100, 16],
  ])('an OTB at a height of %i is %i wide', async (height, width) => {
    const font = await fontOf(`WinFont: 1 "Terminus", 204, 0, 32-255, ${height}`, beside(TERMINUS));
    expect(font.get(198)).toMatchObject({ width, height });
    expect(inked(font.get(198))).not.toEqual([]);
  });

  test('a height below every size is told the least that works', async () => {
    const line = (height) => `WinFont: 1 <${TERMINUS}>, 0, 0, 32-126, ${height}`;
    const [{ message }] = (await compileText(line(6))).errors;
    expect((await compileText(line(/need (\d+) rows/.exec(message)[1]))).errors).toEqual([]);
  });
});

describe.runIf(has(`${AWESOME}.woff`, WINGDINGS))('icons', () => {
  test('a WOFF gives the glyphs of its TrueType form, and is found by family', async () => {
    const glyphs = (name, files) => fontOf(`WinFont: 1 ${name}, -65, 0, $F013-$F01E, 24`, { files });
    const files = { 'a.woff': readFileSync(`${AWESOME}.woff`) };
    expect(await glyphs('"FontAwesome"', files)).toEqual(await glyphs(`<${AWESOME}.ttf>`));
  });

  test('an absent icon is missing, and becomes no other', async () => {
    const { output, warnings } = await compileText(
      'WinFont: 1 "FontAwesome", -65, 0, $F013 + $F5FC + $F769, 24',
      beside(AWESOME),
    );
    expect([...decodeFont(output.program.entries[0].data).keys()]).toEqual([65]);
    expect(warnings).toMatchObject([{ name: 'missing-glyph', message: expect.stringMatching(/F5FC.*F769/) }]);
  });

  test('a symbol font answers to its codes and to the symbol area', async () => {
    const { font, missing } = await drawn(readFileSync(WINGDINGS), new Map([0xe7, 0xf0e7, 0x416].entries()), 20);
    expect(font.get(0)).toEqual(font.get(1));
    expect(missing).toEqual([0x416]);
  });

  test('WOFF2 is named', () => {
    expect(() => decodeFont(readFileSync(`${AWESOME}.woff2`))).toThrow(/WOFF2/);
  });
});

test.runIf(has(`${SYSTEM}/truetype/dseg`)).each([
  [false, 'Regular'],
  [true, 'Bold'],
])('of many weights, bold %s takes %s', (bold, name) => {
  const { face } = new FontFinder([], [`${SYSTEM}/truetype/dseg`]).find('DSEG7 Classic', { bold, italic: false });
  expect(path.basename(face.file)).toBe(`DSEG7Classic-${name}.ttf`);
});

test('a character map of format 0 is read', async () => {
  const font = await fontOf(`WinFont: 1 <${fixture('fonts/format-0.ttf')}>, 0, 0, 65, 12`);
  expect(inked(font.get(65))).toHaveLength(12);
});

describe('a font with no ink', () => {
  test.each([
    ['<a.bdf>, 0, 0, 65, 4', /draws no pixels/],
    [`<${DEJAVU}>, -65, 0, $4E2D, 16`, /none of these characters/],
  ])('gives a warning and the fallback font: %s', async (operands, message) => {
    const files = { 'a.bdf': bdf(['ISO10646', '1'], [[65, '00\n00']]) };
    const { output, warnings } = await compileText(`WinFont: 1 ${operands}`, { files });
    expect(warnings[0]).toMatchObject({ name: 'font-substituted', message: expect.stringMatching(message) });
    expect(inked(decodeFont(output.program.entries[0].data).get(65))).not.toEqual([]);
  });

  test.each(['"DejaVu Sans", 0, 0, 32, 16', '"No Such Icons", -65, 0, $F5FC, 16'])(
    'is not the case of spaces alone, or of a family that is not installed: %s',
    async (operands) => expect((await fontOf(`WinFont: 1 ${operands}`)).size).toBe(1),
  );
});

describe('BDF and PCF', () => {
  const files = { 'a.bdf': UNICODE_BDF, 'koi.bdf': bdf(['KOI8', 'R'], [[0xf6, 'A0\n40']]) };

  test.each([
    ['Font: 1 <a.bdf>', 198, AE],
    ['WinFont: 1 <a.bdf>, 0, 0, 198, 4', 198, AE],
    ['WinFont: 1 <a.bdf>, 204, 0, 198, 4', 198, ZHE],
    ['WinFont: 1 <a.bdf>, -65, 0, $416, 4', 65, ZHE],
    ['WinFont: 1 <koi.bdf>, 204, 0, 198, 4', 198, ZHE],
    ['Font: 1 <koi.bdf>', 0xf6, ZHE],
  ])('%s', async (line, code, rows) => {
    expect(rowsOf(await fontOf(line, { files }))).toEqual(new Map([[code, rows]]));
  });

  test('convert reports the bytes of an FXT whose comment has an umlaut', async () => {
    const cwd = folderWith({ 'größe.bdf': UNICODE_BDF });
    const { stdout } = await edipc(['convert', 'größe.bdf', 'a.fxt', '--script', '204'], { cwd });
    expect(stdout).toBe(`Wrote a.fxt (${readFileSync(path.join(cwd, 'a.fxt')).length} bytes).\n`);
  });

  test('convert takes a script, and needs no size', async () => {
    const cwd = folderWith(files);
    const { status, stderr } = await edipc(['convert', 'a.bdf', 'a.fxt', '--script', '204'], { cwd });
    expect(status, stderr).toBe(0);
    expect(rowsOf(decodeFont(readFileSync(path.join(cwd, 'a.fxt'))))).toEqual(new Map([[198, ZHE]]));
  });

  test.runIf(has('/usr/bin/bdftopcf')).each(['-m -M -p4', '-l -L -p1', '-l -M -p2', '-m -L -p4'])(
    'what bdftopcf %s makes of a BDF gives the same glyphs',
    async (flags) => {
      const pcf = execFileSync('bdftopcf', flags.split(' '), { input: UNICODE_BDF });
      expect(rowsOf(decodeFont(pcf)).get(198)).toEqual(AE);
      expect(rowsOf((await drawn(pcf, charactersOf(204, [[198, 198]]), 4)).font).get(198)).toEqual(ZHE);
    },
  );

  test.runIf(has(`${FIXED}.pcf.gz`))('a packed Unicode PCF draws what its KOI8 subset does', async () => {
    const glyphs = (file) => fontOf(`WinFont: 1 <${file}.pcf.gz>, 204, 0, 192-255, 13`);
    expect(await glyphs(FIXED)).toEqual(await glyphs(`${FIXED}-KOI8-R`));
  });
});

test('a font that lacks only the end of its hints is refused', async () => {
  const files = { 'a.ttf': readFileSync(DEJAVU).subarray(0, -100) };
  const { errors } = await compileText('WinFont: 1 <a.ttf>, 0, 0, 65, 12', { files });
  expect(errors).toMatchObject([{ message: expect.stringContaining('the file is incomplete') }]);
});

const SAMPLES = [
  `${ROOT}node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono-Oblique.ttf`,
  fixture('fonts/format-0.ttf'),
  SANS_SERIF,
  TERMINUS,
  `${AWESOME}.woff`,
  `${SYSTEM}/opentype/font-awesome/FontAwesome.otf`,
  `${FIXED}-KOI8-R.pcf.gz`,
];

test.each(SAMPLES.filter((file) => has(file)))(
  'damaged copies of %s give a font or a message',
  async (file) => {
    const packed = readFileSync(file);
    const original = file.endsWith('.gz') ? gunzipSync(packed) : packed;
    const characters = new Map([...count(95).map((i) => 32 + i), 0xf013, 0xf014].entries());
    const random = seededRandom(1);
    const outcomes = new Set();
    for (const method of ['log', 'info', 'warn', 'error'])
      vi.spyOn(console, method).mockImplementation((text) => outcomes.add(`printed ${text}`));
    onTestFinished(() => vi.restoreAllMocks());
    for (const round of count(Number(process.env.FUZZ_ROUNDS ?? 300) / 5)) {
      const bytes = Buffer.from(original.subarray(0, round % 10 === 0 ? random() * original.length : undefined));
      for (const _ of count(2 ** (round % 9))) bytes[Math.floor(bytes.length * random() ** 3)] = 256 * random();
      const [face] = facesIn(rangesOf(bytes));
      const refused = (error) => (error instanceof InputError ? 'message' : error.stack);
      outcomes.add(face ? await drawn(bytes, characters, 16).then(() => 'font', refused) : 'message');
      const outline = async () => textOutline(bytes, face, 'Ag\uf013', 16);
      if (face) outcomes.add(await outline().then(() => 'font', refused));
    }
    expect([...outcomes].filter((outcome) => outcome !== 'font')).toEqual(['message']);
  },
  300_000,
);
