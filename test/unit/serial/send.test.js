import { expect, test } from 'vitest';
import { TARGETS } from '../../../src/displays/targets/index.ts';
import { simulate } from '../../../src/index.ts';
import { greet } from '../../../src/serial/connect.ts';
import { inlineMacro } from '../../../src/serial/inline-macro.ts';
import { sendCommands } from '../../../src/serial/send.ts';
import { png } from '../../helpers/pictures.js';
import { count, hex, outputOf } from '../../helpers/project.js';
import { virtualLine } from '../../helpers/virtual-line.js';

test.each(TARGETS)('a macro sent to a blank $name draws what the stored one does', async (target) => {
  const isKit = target.family === 'kit';
  const source = `Picture: 1 <p.png>\nMacro: 1\n#${isKit ? 'QC' : 'TC'} 0\n#MN 2\n#RI 0,0,20,20\nMacro: 2\n#${isKit ? 'UE' : 'UI'} 5,5,1`;
  const { program, image } = await outputOf(source, {
    target: target.name,
    files: { 'p.png': await png('kwk', 'wwk') },
  });
  const line = virtualLine(target);
  await sendCommands(await greet(line, { isKit }), target, inlineMacro(program, 'macro', 1).bytes);
  const stored = (await simulate(image, [{ macro: 1 }])).screen;
  expect(Buffer.compare(line.display.render().rgba, stored.rgba)).toBe(0);
  expect(Buffer.compare(stored.rgba, (await simulate(image, [])).screen.rgba)).not.toBe(0);
  expect(line.display.memory[0]).toBe(0xff);
});

test('what cannot be sent inline is named', async () => {
  const { program } = await outputOf('Font: 1 <6x8.fxt>\nMacro: 1\n#ZF 1');
  expect(inlineMacro(program, 'macro', 1).needs.join()).toMatch(/font 1/);
  expect(inlineMacro(program, 'macro', 1).needsFont).toBe(true);
  expect(() => inlineMacro(program, 'macro', 2)).toThrow(/macro 2/);
});

test('calls are written out to 7 levels, and no deeper', async () => {
  const calls = count(7).map((n) => `Macro: ${n}\n#MN ${n + 1}\n`);
  const { program } = await outputOf(`${calls.join('')}Macro: 7\n#DL`);
  expect(hex(inlineMacro(program, 'macro', 1).bytes)).toBe('1B 44 4C');
  expect(() => inlineMacro(program, 'macro', 0)).toThrow(/more than 7 levels/);
});

test('calls follow the page as it is chosen, saved and restored', async () => {
  const pages = ['#DL', '#DS', '#DI'].map((command, page) => `Macro: 2[${page}]\n${command}\n`);
  const { program } = await outputOf(`${pages.join('')}Macro: 1\n#MW\n#MK 2\n#MN 2\n#MR\n#MN 2`);
  expect(hex(inlineMacro(program, 'macro', 1, 1).bytes)).toBe('1B 4D 57 1B 4D 4B 02 1B 44 49 1B 4D 52 1B 44 53');
});

test('a macro that #ML has disabled is left out until #MU enables it', async () => {
  const { program } = await outputOf("Macro: 1\n#DL\nMacro: 2\n#ML 'N',1,1\n#MN 1\n#MU 'A',0,1\n#MN 1");
  expect(hex(inlineMacro(program, 'macro', 2).bytes)).toBe('1B 4D 4C 4E 01 01 1B 4D 55 41 00 01 1B 44 4C');
});
