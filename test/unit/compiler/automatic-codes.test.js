import { expect, test } from 'vitest';
import { decodeFont } from '../../../src/assets/fonts/font-file.ts';
import { AUTO, FONT, GREEK, glyphsOf, LATIN, PAGED, RUSSIAN, stored, stringOn } from '../../helpers/automatic-codes.js';
import { commandsOf, compileInMemory, hex, KIT, MONO, outputOf } from '../../helpers/project.js';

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

test('pages get their own codes and fonts where one set cannot hold them all', async () => {
  const { output, warnings } = await compileInMemory(PAGED);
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
    const { output, warnings } = await compileInMemory(source);
    expect([warnings, stringOn(output, 2, 2)[0].height, stringOn(output, 2, 1)[0].height]).toEqual([[], 30, 16]);
  }
});

test('too many characters for a page is an error with the count', async () => {
  const { errors } = await compileInMemory(`${AUTO}${FONT}String: 1 "${RUSSIAN}"\nString: 2[1] "${LATIN}"`);
  expect(errors).toMatchObject([{ message: expect.stringMatching(/^page 1.* needs 164 .* codes for only 128$/) }]);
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

test('the selector after an emoji is dropped, unless a numbered table gives it a code', async () => {
  const sign = '\u26a0\ufe0f';
  expect(await commandsOf(`${AUTO}${FONT}#ZL 0,0,"a${sign}b"`)).toMatch(/61 80 62 00$/);
  expect(await commandsOf(`${AUTO}${FONT}#ZL 0,0,!T!`, { defines: { '!T!': `a${sign}b` } })).toMatch(/61 80 62 00$/);
  expect(await commandsOf(`CodeTable: 1\n'${sign}' = 200\n#ZL 0,0,"a${sign}b"`)).toMatch(/61 C8 62 00$/);
  expect(await commandsOf(`CodeTable: 1\n'${sign}' = 200, 201\n#ZL 0,0,"a${sign}b"`)).toMatch(/61 C8 C9 62 00$/);
});

test('the terminal and the title keep codes of their own', async () => {
  const output = await outputOf(`${AUTO}eDIPTFT43-A "Öl"\nMacro: 0\n#ZT "Öl"`);
  expect([hex(output.program.title), hex(stored(output, 'macro', 0, 0))]).toEqual(['D6 6C', '1B 5A 54 99 6C 00']);
});
