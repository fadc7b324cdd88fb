import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeFont } from '../../../src/assets/fonts/font-file.ts';
import { AssetCache } from '../../../src/assets/jobs/cache.ts';
import { decodeAs } from '../../../src/support/encodings.ts';
import { commandsOf, compileInMemory, hex, KIT, MONO, TFT } from '../../helpers/project.js';

const DEFAULTS = 'Include <default_constant.kmi>\nInclude <default_font.kmi>\n';
const winFont = (script, regions = '32-255') => `WinFont: 9, "DejaVu Sans", ${script}, 0, ${regions}, 14\n`;
const drawing = (text, font = 9) => `Macro: 0\n#ZF ${font}\n#ZL 0,0,"${text}"`;
const CHARACTER_WARNINGS = ['wrong-character', 'missing-character', 'encoding', 'stray-backslash', 'unshaped-text'];

async function alarms(source, options) {
  const { errors, warnings } = await compileInMemory(source, options);
  return [...errors, ...warnings.filter(({ name }) => CHARACTER_WARNINGS.includes(name))];
}

// The messages of these sources are in test/cases.
test.each([
  [DEFAULTS + winFont(0), 'Größe Öl', 9, 'cp1252'],
  [winFont(255), '21°C Größe', 9, 'cp437'],
  [winFont(238), 'Napięcie', 9, 'cp1250'],
  [DEFAULTS, '5µF ±3€', 3, 'cp437'],
  [winFont(204), 'Français', 9, 'auto'],
  [winFont(0), 'Привет', 9, 'auto'],
  [`CodeTable: "auto"\n${winFont(0)}${DEFAULTS}`, 'Öl', 9, 'auto'],
])('the advice for %j with %s works', async (head, text, font, table) => {
  const line = `CodeTable: "${table}"`;
  const found = await alarms(head + drawing(text, font));
  expect(found).toMatchObject([{ fix: expect.stringContaining(line) }]);
  const before = /WinFont/.test(found[0].fix) ? `${line}\n` : '';
  expect(await alarms(`${before}${head}${line}\n${drawing(text, font)}`)).toEqual([]);
});

test('a warning changes no byte', async () => {
  expect(await commandsOf(`${DEFAULTS}${winFont(0)}#ZF 9\n#ZL 0,0,"öß"`)).toMatch(/94 E1 00$/);
});

test.each([
  ['a CP1251 source beside script 204', iconv.encode(winFont(204) + drawing('Привет, мир №1'), 'cp1251')],
  ['a CP1250 source beside script 238', iconv.encode(winFont(238) + drawing('Napięcie'), 'cp1250')],
  [
    'a DOS source beside the default fonts',
    iconv.encode(`Include <default_font.kmi>\n${drawing('Größe 21°C', 3)}`, 'cp437'),
  ],
])('%s gets no alarm', async (_, source) => {
  expect(await alarms(source)).toEqual([]);
});

test.each([
  [winFont(204) + drawing('Français'), 'cp1252', 'CodeTable: "auto"'],
  [winFont(255) + drawing('schön'), 'cp1252', 'CodeTable: "cp437"'],
  [DEFAULTS + winFont(204) + drawing('Вода'), 'cp1251', 'CodeTable: 0'],
  [`CodeTable: "cp1251"\n${winFont(204)}${drawing('Вода')}`, 'cp1251', '--encoding cp1251'],
  [`CodeTable: "auto"\n${winFont(0)}${drawing('Вода')}`, 'cp1251', '--encoding'],
])('%j saved as %s is still wrong', async (source, encoding, fix) => {
  expect(await alarms(iconv.encode(source, encoding))).toMatchObject([{ fix: expect.stringContaining(fix) }]);
});

test.each([TFT, MONO, KIT])('a code page by name serves the %s', async (target) => {
  expect(await commandsOf('CodeTable: "cp1251"\n#ZL 0,0,"Яa№"', { target })).toMatch(/DF 61 B9 00$/);
  expect(await commandsOf('CodeTable: "ISO-8859-7"\n\'€\' = 1\n#ZL 0,0,"Ω€"', { target })).toMatch(/D9 01 00$/);
});

test('a stray byte in a UTF-8 file changes nothing but is reported at its line', async () => {
  const clean = `${winFont(0)}${drawing('Größe')}`;
  const { output } = await compileInMemory(clean);
  for (const [end, line] of [
    ['\r\n; gr\xfcn', 5],
    [' ; \xe4\xf6\xfc\xdf', 4],
  ]) {
    const mixed = await compileInMemory(Buffer.concat([Buffer.from(clean), Buffer.from(end, 'latin1')]));
    expect(hex(mixed.output.image)).toBe(hex(output.image));
    expect(mixed.warnings).toMatchObject([{ name: 'encoding', line }]);
  }
});

test('a CP1252 file keeps its bytes where a line happens to be valid UTF-8', async () => {
  const { output, warnings } = await compileInMemory(Buffer.from('Macro: 0\n#SB "Ä°"\n#SB "ä"', 'latin1'));
  expect(hex(output.program.entries[0].data)).toBe('1B 53 42 02 C4 B0 1B 53 42 01 E4');
  expect(warnings).toContainEqual(expect.objectContaining({ name: 'encoding', line: 2 }));
});

test('each typed character is drawn as itself, or warned of', async () => {
  // What a glyph shows is told by its dots: each character is a row of bits, its own code point.
  const alphabet = [...'aZ7äß€é°µęłЖяΩλ'];
  const glyph = (character) => {
    const point = character.codePointAt(0);
    return `STARTCHAR c\nENCODING ${point}\nSWIDTH 1000 0\nDWIDTH 16 0\nBBX 16 1 0 0\nBITMAP\n${point.toString(16).padStart(4, '0')}\nENDCHAR`;
  };
  const pages = ['cp1250', 'cp1251', 'cp1252', 'cp1253', 'cp437'];
  const everything = [
    ...new Set([
      ...pages.flatMap((page) => [...iconv.decode(Buffer.from(Array.from({ length: 224 }, (_, i) => 32 + i)), page)]),
    ]),
  ];
  const face = [
    'STARTFONT 2.1\nFONT dots\nSIZE 1 72 72\nFONTBOUNDINGBOX 16 1 0 0',
    'STARTPROPERTIES 6\nFAMILY_NAME "Dots"\nPIXEL_SIZE 1\nFONT_ASCENT 1\nFONT_DESCENT 0\nCHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\nENDPROPERTIES',
    `CHARS ${everything.length}`,
    ...everything.sort().map(glyph),
    'ENDFONT\n',
  ].join('\n');
  const table = fc.constantFrom(
    'CodeTable: 0',
    'Include <default_constant.kmi>',
    ...['auto', 'auto', 'auto', ...pages].map((name) => `CodeTable: "${name}"`),
  );
  const project = fc.record({
    fontTable: table,
    textTable: fc.option(table, { freq: 2 }),
    script: fc.constantFrom(0, 161, 204, 238, 255),
    regions: fc.constantFrom('32-255', '32-255', '32-127', '32-126 + 192-255'),
    text: fc.array(fc.constantFrom(...alphabet), { minLength: 1, maxLength: 3 }),
    way: fc.constantFrom(
      '#ZL 0,0,"TEXT"',
      '!T! = "TEXT"\n#ZL 0,0,!T!',
      '#AT 0,0,99,20,0,0,"CTEXT"',
      'String: 1[3] "TEXT"\n#MK 3\n#ST 1\n#ZL 0,0,1,1',
    ),
  });
  // The runs share a few fonts. A cache that is never told of a new build keeps them all.
  const cache = Object.assign(new AssetCache(), { beginBuild() {} });
  const outcomes = { right: 0, warned: 0 };
  const holds = async ({ fontTable, textTable, script, regions, text, way }) => {
    const font = `WinFont: 9, <dots.bdf>, ${script}, 0, ${regions}, 1`;
    const source = [fontTable, font, textTable, 'PowerOnMacro:\n#ZF 9\n#AF 9', way.replace('TEXT', text.join(''))].join(
      '\n',
    );
    const { output, errors, warnings } = await compileInMemory(source, { files: { 'dots.bdf': face }, cache });
    if (!output) return expect(errors).toMatchObject([{ message: expect.stringContaining('has no code for') }]);
    const entry = (kind) => output.program.entries.findLast((each) => each.kind === kind)?.data;
    const codes = (entry('string') ?? entry('powerOnMacro')).subarray(-1 - text.length, -1);
    const glyphs = decodeFont(entry('font'));
    const shown = Array.from(codes, (code) =>
      String.fromCodePoint(Number.parseInt(glyphs.get(code)?.pixels.join('') ?? '0', 2)),
    );
    const isRight = shown.join('') === text.join('');
    outcomes[isRight ? 'right' : 'warned']++;
    expect(warnings.some(({ name }) => /^(wrong|missing)-character$/.test(name))).toBe(!isRight);
  };
  await fc.assert(
    fc.asyncProperty(project, async (each) => void (await holds(each))),
    { seed: 12, numRuns: 400 },
  );
  expect(Math.min(outcomes.right, outcomes.warned)).toBeGreaterThan(50);
});

test("our own table of CP437 is iconv-lite's", () => {
  const codes = Buffer.from([...Array(256).keys()]);
  expect(decodeAs(codes, 'cp437')).toBe(iconv.decode(codes, 'cp437'));
});
