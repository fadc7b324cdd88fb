import { expect, test } from 'vitest';
import { compileCommands } from '../../../src/compiler/index.ts';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { commandsOf, hex, KIT, MONO, outputOf, TFT } from '../../helpers/project.js';

const bare = (text, target = TFT, options) => hex(compileCommands(text, requireTarget(target), undefined, options));
const FONT = 'WinFont: 1, "DejaVu Sans", 0, 0, 32-255, 16\n';
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="12" height="7"><rect width="12" height="7"/></svg>';

async function project(source, options) {
  const output = await outputOf(source, options);
  return (text) => hex(compileCommands(text, output.program.target, output));
}

test('needs no project', () => {
  expect(bare('#BA 1,50')).toBe('1B 42 41 01 32');
  expect(bare('#GP 300,2 ; a dot\r\n\n#DL')).toBe('1B 47 50 2C 01 02 00 1B 44 4C');
  expect(bare('#GP 200,2', MONO)).toBe('1B 47 50 C8 02');
  expect(bare('#S 1,2', KIT)).toBe('1B 53 02 01 02');
  expect(bare('Bytes: 12, "a"')).toBe('0C 61');
});

test('doubles # in the text of #ZT, as a host must', () => {
  expect(bare('#ZT "#1"')).toBe('1B 5A 54 23 23 31 00');
});

test("knows the project's constants, defaults, pictures and last code table", async () => {
  const source = 'include <default_constant.kmi>\nBar = 2\n!Hi! = "hi"\nPicture: 1 <a.svg>\nCodeTable: "cp437"\n';
  const send = await project(source, { files: { 'a.svg': SVG } });
  expect(send('#BA bar, PICTURE_W(1)')).toBe('1B 42 41 02 0C');
  expect(send('#SB !Hi!, "ä", RED')).toBe('1B 53 42 04 68 69 84 03');
  expect(() => send('#BA Foo, 1')).toThrow(
    expect.objectContaining({ fix: 'write its value, or define it in the source' }),
  );
  expect(() => send('#SB !Ho!')).toThrow('the source has no string constant Ho');
  expect(() => send('#BA Bar++, 1')).toThrow('only the source can change a constant');
});

test('takes the codes that "auto" gave out, and no others', async () => {
  const head = `CodeTable: "auto"\n${FONT}!Word! = "Жя"\n`;
  const send = await project(head);
  expect(send('#SB "яЖ"')).toBe(await commandsOf(`${head}#SB "яЖ"`));
  expect(() => send('#SB "Ю"')).toThrow('gave no code to Ю (U+042E)');
});

test.each([
  ['#BA 1', '#BA 1: #BA takes 2 operands, but has 1'],
  ['#DL\n#BA X,1', '#BA X,1: the name X is not known, because no source was given'],
  ['#BA 1,300', 'does not fit'],
  ['#ZL 1,1,"open', '#ZL 1,1,"open: '],
  ['Macro: 1', 'this is not a command'],
  ['#BA 1,PICTURE_W(3)', 'picture 3 has not been defined'],
])('%j is refused with a cause and a fix', (text, cause) => {
  expect(() => bare(text)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringContaining(cause), fix: expect.any(String) }),
  );
});

test('warns as the compiler does', () => {
  const warnings = [];
  bare('#GP 900,1', TFT, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/^#GP 900,1: .* lies off/)]);
  bare('#ZL 1,1,"ä"', TFT, { onWarning: (message) => warnings.push(message) });
  expect(warnings[1]).toContain('CP1252');
  expect(() => bare('#GP 900,1', TFT, { warnings: ['error'] })).toThrow('lies off');
});
