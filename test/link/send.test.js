import { expect, test } from 'vitest';
import { greet } from '../../src/link/connect.ts';
import { inlineMacro } from '../../src/link/inline-macro.ts';
import { sendCommands } from '../../src/link/send.ts';
import { preview } from '../../src/simulator/preview/preview.ts';
import { TARGETS } from '../../src/targets/index.ts';
import { png } from '../helpers/pictures.js';
import { outputOf, programOf } from '../helpers/project.js';
import { virtualLine } from '../helpers/virtual-line.js';

test.each(TARGETS)('a macro sent to a blank $name draws what the stored one does', async (target) => {
  const isKit = target.family === 'kit';
  const source = `Picture: 1 <p.png>\nMacro: 1\n#${isKit ? 'QC' : 'TC'} 0\n#MN 2\n#RI 0,0,20,20\nMacro: 2\n#${isKit ? 'UE' : 'UI'} 5,5,1`;
  const { program, image } = await outputOf(source, {
    target: target.name,
    files: { 'p.png': await png('kwk', 'wwk') },
  });
  const line = virtualLine(target);
  await sendCommands(await greet(line, { isKit }), target, inlineMacro(program, 'macro', 1).bytes);
  const stored = preview(programOf(image), [{ type: 'macro', kind: 'macro', number: 1 }]);
  expect(Buffer.compare(line.display.render().rgba, stored.rgba)).toBe(0);
  expect(Buffer.compare(stored.rgba, preview(programOf(image), []).rgba)).not.toBe(0);
  expect(line.display.memory[0]).toBe(0xff);
});

test('what cannot be sent inline is named', async () => {
  const { program } = await outputOf('Font: 1 <6x8.fxt>\nMacro: 1\n#ZF 1');
  expect(inlineMacro(program, 'macro', 1).needs.join()).toMatch(/font 1/);
  expect(() => inlineMacro(program, 'macro', 2)).toThrow(/macro 2/);
});
