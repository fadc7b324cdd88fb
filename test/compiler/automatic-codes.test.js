import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { decodeFont } from '../../src/assets/fonts/font-file.ts';
import { constantsAsHeader } from '../../src/compiler/c-source.ts';
import { edipc, start } from '../helpers/process.js';
import { commandsOf, compileText, count, folderWith, hex, KIT, MONO, outputOf } from '../helpers/project.js';
import { hasFile, hasTool } from '../helpers/tools.js';

const AUTO = 'CodeTable: "auto"\n';
const FONT = 'WinFont: 1, "DejaVu Sans", 0, 0, 32-255, 16\n';
const CHINESE_FONT = '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc';
const run = (first, length) => String.fromCodePoint(...count(length).map((n) => first + n));
const [RUSSIAN, GREEK, LATIN] = [run(0x410, 64), run(0x3b1, 25), run(0x100, 100)];

/** What a display on a page would find. */
const stored = ({ program }, kind, number, page) =>
  [page, 0]
    .map((each) =>
      program.entries.find((entry) => entry.kind === kind && entry.number === number && entry.page === each),
    )
    .find(Boolean).data;
const glyphsOf = (output, page, bytes) => {
  const font = decodeFont(stored(output, 'font', 1, page));
  return Array.from(bytes, (code) => font.get(code));
};
const stringOn = (output, number, page) =>
  glyphsOf(output, page, stored(output, 'string', number, page).subarray(0, -1));

/** The glyphs of a text from a font that has its characters by Unicode, with no table, at the size that `all` gives. */
async function expectedGlyphs(face, height, text, all) {
  const points = [...new Set([...text, ...all])].map((character) => character.codePointAt(0));
  const font = decodeFont(
    stored(await outputOf(`WinFont: 1, ${face}, -1, 0, ${points.join(' + ')}, ${height}`), 'font', 1, 0),
  );
  return [...text].map((character) => font.get(1 + points.indexOf(character.codePointAt(0))));
}

test.each([undefined, MONO, KIT])(
  'ASCII and CP1252 keep their codes, and the others take free ones: %s',
  async (target) => {
    expect(await commandsOf(`${AUTO}${FONT}#ZL 0,0,"aЖ€äę"`, { target })).toMatch(/61 82 80 E4 81 00$/);
  },
);

test('a font has only the characters that are used, at the codes that its regions cover', async () => {
  const output = await outputOf(`${AUTO}WinFont: 1, "DejaVu Sans", 204, 0, 65 + 200-255, 16\nString: 1 "A€ä"`);
  expect([...decodeFont(stored(output, 'font', 1, 0)).keys()]).toEqual([65, 200, 228]);
  expect(hex(stored(output, 'string', 1, 0))).toBe('41 C8 E4 00');
});

test('no character gets the string code', async () => {
  expect(await commandsOf(`${AUTO}${FONT}#ST 128\n#ZL 0,0,"€"`)).toMatch(/81 00$/);
});

test('the first accent does not change the size of a face', async () => {
  const [plain, accented] = await Promise.all(['H', 'HÅ'].map((text) => outputOf(`${AUTO}${FONT}String: 1 "${text}"`)));
  expect(stringOn(accented, 1, 0)[0]).toEqual(stringOn(plain, 1, 0)[0]);
});

const PAGED = `${AUTO}${FONT}String: 1 "H${GREEK}"\nString: 1[1] "H${RUSSIAN}"\nString: 1[2] "H${LATIN}"\nString: 2 "Ωя°"\nString: 3[3] "λ"\n`;

test('pages get their own codes and fonts where one set cannot hold them all', async () => {
  const { output, warnings } = await compileText(PAGED);
  expect(warnings).toEqual([]);
  expect(output.program.entries.filter(({ kind }) => kind === 'font').map(({ page }) => page)).toEqual([0, 1, 2]);
  const shared = stringOn(output, 2, 0);
  for (const page of [1, 2, 3]) {
    expect(stringOn(output, 2, page)).toEqual(shared);
    expect(stringOn(output, 1, page)[0]).toEqual(stringOn(output, 1, 0)[0]);
  }
  expect(stringOn(output, 1, 1).at(-1)).toEqual(shared[1]);
  expect(stringOn(output, 3, 3)).toEqual([stringOn(output, 1, 0)[1 + GREEK.indexOf('λ')]]);
});

test('a macro that changes the page is right on the new one', async () => {
  const output = await outputOf(`${PAGED}Macro: 1\n#MK 2\nMacro: 2[1]\n#MN 1\n#ZL 0,0,"Ж"`);
  const code = stored(output, 'macro', 2, 1).subarray(-2, -1);
  expect(glyphsOf(output, 2, code)).toEqual([stringOn(output, 1, 1)[1 + RUSSIAN.indexOf('Ж')]]);
});

test("a page's own font is kept, before or after the shared one", async () => {
  const own = 'WinFont: 1[2], "DejaVu Sans", 0, 0, 32-255, 30\n';
  for (const source of [PAGED + own, PAGED.replace(AUTO, AUTO + own)]) {
    const { output, warnings } = await compileText(source);
    expect([warnings, stringOn(output, 2, 2)[0].height, stringOn(output, 2, 1)[0].height]).toEqual([[], 30, 16]);
  }
});

test('too many characters for a page is an error with the count', async () => {
  const { errors } = await compileText(`${AUTO}${FONT}String: 1 "${RUSSIAN}"\nString: 2[1] "${LATIN}"`);
  expect(errors).toMatchObject([{ message: expect.stringMatching(/^page 1.* needs 164 .* codes for 128$/) }]);
});

test('STRING_W measures with the final codes, also for a line that it feeds', async () => {
  const lines = '!T! = "Жя"\nw = STRING_W(!T!, STRING_P(1,1,0,0,0,0), 1)\nMacro: 0\n#ZL w,0,"λ"\nString: 1 !T! "λ"';
  const output = await outputOf(AUTO + FONT + lines);
  const [first, second] = stringOn(output, 1, 0);
  expect(output.numbers.get('w')).toBe(first.width + second.width);
});

test('a text from -D takes the codes too', async () => {
  expect(await commandsOf(`${AUTO}${FONT}#ZL 0,0,!T!`, { defines: { '!T!': 'äЖ' } })).toMatch(/E4 80 00$/);
});

test('the terminal and the title keep codes of their own', async () => {
  const output = await outputOf(`${AUTO}eDIPTFT43-A "Öl"\nMacro: 0\n#ZT "Öl"`);
  expect([hex(output.program.title), hex(stored(output, 'macro', 0, 0))]).toEqual(['D6 6C', '1B 5A 54 99 6C 00']);
  expect((await compileText(`${AUTO}Macro: 0\n#ZT "Ж"`)).errors).toMatchObject([{ line: 3 }]);
});

test.each([
  [`${FONT}String: 1 "中"`, 'missing-glyph'],
  ['Font: 1 <f.fxt>\nMacro: 0\n#ZF 1\n#ZL 0,0,"Ж"', 'wrong-character'],
  ['Include <default_font.kmi>\nMacro: 0\n#ZF 3\n#ZL 0,0,"Ж"', 'wrong-character'],
])('%j gets %s', async (lines, name) => {
  const { warnings } = await compileText(AUTO + lines, { files: { 'f.fxt': '128\n#' } });
  expect(warnings.map((warning) => warning.name)).toContain(name);
});

test.runIf(hasFile(CHINESE_FONT))('100 Chinese characters are each drawn as themselves', async () => {
  const text = [...run(0x4e00, 3000)].filter((_, n) => n % 30 === 0).join('');
  const face = `<${CHINESE_FONT}>`;
  const strings = `String: 1 "${RUSSIAN}"\nString: 1[1] "${text}"`;
  const { output, warnings } = await compileText(`${AUTO}WinFont: 1, ${face}, 0, 0, 65 + 128-255, 20\n${strings}`);
  expect(warnings).toEqual([]);
  const glyphs = stringOn(output, 1, 1);
  expect(new Set(glyphs.map(({ pixels }) => pixels.join(''))).size).toBe(100);
  expect(glyphs).toEqual(await expectedGlyphs(face, 20, text, `ЙДруШ${run(0xa1, 95)}`));
});

test.runIf(hasTool('cc'))("the header tells the firmware each page's codes", async () => {
  const output = await outputOf(`${PAGED}!Firmware! = "ő"`);
  const program = `#include <stdio.h>
    #include "ui.h"
    static const unsigned long codes[EDIPC_CODE_PAGES][128] = EDIPC_CODES;
    int main(void) {
      const unsigned char text[] = {${stored(output, 'string', 1, 1).subarray(1, 3).join()}};
      printf("%d %lx %lx %lx", EDIPC_CODE_PAGES, codes[1][text[0] - 128], codes[1][text[1] - 128], codes[3][(unsigned char) Firmware[0] - 128]);
    }`;
  const cwd = folderWith({ 'ui.h': constantsAsHeader('ui.h', output), 'main.c': program });
  const { stdout, stderr } = await start('sh', ['-c', 'cc -Wall -Werror main.c && ./a.out'], { cwd }).done;
  expect(stdout + stderr).toBe('4 410 411 151');
});

test('an image with codes for each page is inspected, and decompiles to the same bytes', async () => {
  const cwd = folderWith({ 'ui.df': (await outputOf(PAGED)).image });
  expect((await edipc(['inspect', 'ui.df'], { cwd })).stdout).toContain('font 1[2]');
  expect((await edipc(['decompile', 'ui.df', '-o', 'back'], { cwd })).stdout).toContain('the same bytes');
});

test.each(['eDIPTFT32-A', MONO, 'eDIP160-7', KIT])(
  'what a newcomer types into a new project for the %s is right',
  async (target) => {
    const cwd = folderWith();
    await edipc(['init', '.', '--target', target], { cwd });
    const source = readFileSync(path.join(cwd, 'main.kmc'), 'utf8')
      .replace('Thank you', 'Größe Ключ')
      .replace('Touch me', 'Język λ');
    const { errors, warnings } = await compileText(source, { target, warnings: ['no-unconfirmed-layout'] });
    expect([errors, warnings]).toEqual([[], []]);
  },
);
