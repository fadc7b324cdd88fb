import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { decodeFont } from '../../../src/assets/fonts/font-file.ts';
import { constantsAsHeader } from '../../../src/compiler/index.ts';
import { AUTO, charactersFrom, PAGED, RUSSIAN, stored, stringOn } from '../../helpers/automatic-codes.js';
import { edipc } from '../../helpers/in-process.js';
import { start } from '../../helpers/process.js';
import { compileText, folderWith, MONO, outputOf } from '../../helpers/project.js';
import { hasFile, hasTool } from '../../helpers/tools.js';

const CHINESE_FONT = '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc';

/** The glyphs of a text from a font that has its characters by Unicode, with no table, at the size that `all` gives. */
async function expectedGlyphs(face, height, text, all) {
  const points = [...new Set([...text, ...all])].map((character) => character.codePointAt(0));
  const font = decodeFont(
    stored(await outputOf(`WinFont: 1, ${face}, -1, 0, ${points.join(' + ')}, ${height}`), 'font', 1, 0),
  );
  return [...text].map((character) => font.get(1 + points.indexOf(character.codePointAt(0))));
}

test.runIf(hasFile(CHINESE_FONT))('100 Chinese characters are each drawn as themselves', async () => {
  const text = [...charactersFrom(0x4e00, 3000)].filter((_, n) => n % 30 === 0).join('');
  const face = `<${CHINESE_FONT}>`;
  const strings = `String: 1 "${RUSSIAN}"\nString: 1[1] "${text}"`;
  const { output, warnings } = await compileText(`${AUTO}WinFont: 1, ${face}, 0, 0, 65 + 128-255, 20\n${strings}`);
  expect(warnings).toEqual([]);
  const glyphs = stringOn(output, 1, 1);
  expect(new Set(glyphs.map(({ pixels }) => pixels.join(''))).size).toBe(100);
  expect(glyphs).toEqual(await expectedGlyphs(face, 20, text, `ЙДруШ${charactersFrom(0xa1, 95)}`));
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
  const cwd = folderWith({ 'ui.h': constantsAsHeader('ui.h', output, undefined, () => {}), 'main.c': program });
  const { stdout, stderr } = await start('sh', ['-c', 'cc -Wall -Werror main.c && ./a.out'], { cwd }).done;
  expect(stdout + stderr).toBe('4 410 411 151');
});

test('an image with codes for each page is inspected, and decompiles to the same bytes', async () => {
  const cwd = folderWith({ 'ui.df': (await outputOf(PAGED)).image });
  expect((await edipc(['inspect', 'ui.df'], { cwd })).stdout).toContain('font 1[2]');
  expect((await edipc(['decompile', 'ui.df', '-o', 'back'], { cwd })).stdout).toContain('the same bytes');
});

test.each(['eDIPTFT32-A', MONO])('what a newcomer types into a new project for the %s is right', async (target) => {
  const cwd = folderWith();
  await edipc(['init', '.', '--target', target], { cwd });
  const source = readFileSync(path.join(cwd, 'main.kmc'), 'utf8')
    .replace('Thank you', 'Größe Ключ')
    .replace('Touch me', 'Język λ');
  const { errors, warnings } = await compileText(source, { target, warnings: ['no-unconfirmed-layout'] });
  expect([errors, warnings]).toEqual([[], []]);
});
