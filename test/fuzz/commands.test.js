import { expect, test } from 'vitest';
import { starterProject } from '../../src/cli/templates/starter-project.ts';
import { commandBytes, isSingle } from '../../src/displays/commands/instruction.ts';
import { TARGETS } from '../../src/displays/targets/index.ts';
import { VirtualDisplay } from '../../src/simulator/display/display.ts';
import { seededRandom } from '../../src/support/numbers.ts';
import { count, outputOf, programOf } from '../helpers/project.js';
import { switchedOn } from '../helpers/screen.js';

test.each(TARGETS.slice(1, 2).concat(TARGETS.slice(4)))(
  'the $name still answers after commands with any operands',
  async (target) => {
    const { file } = programOf(
      (await outputOf(starterProject(target).essentials.get('main.kmc'), { target: null })).image,
    );
    const display = new VirtualDisplay(target, { memory: file.memory }).powerOn();
    const random = seededRandom(7);
    const commands = [...target.commands.values()].filter(({ letters }) => !['UL', 'E', 'KD', 'PD'].includes(letters));
    for (const _ of count(3000)) {
      const { letters, operands } = commands[Math.floor(random() * commands.length)];
      const values = operands.filter(isSingle).map(() => Math.floor(random() * (random() < 0.7 ? 5 : 256)));
      display.receive(commandBytes(target, letters, values, Buffer.from('UCa|b')));
      for (const action of ['down', 'drag', 'up']) display.touch(action, values[0] ?? 0, values[1] ?? 0);
      display.finishMacros().advance(50);
    }
    display.render();
    display.takeSent();
    display.receive(commandBytes(target, target.family === 'kit' ? 'S' : 'SB', [], Buffer.from('ok')));
    expect(Buffer.from(display.finishMacros().takeSent()).includes('ok')).toBe(true);
  },
);

test('macros nest seven levels deep, and no further', async () => {
  const display = await switchedOn(
    `#MN 1 / ${count(8)
      .map((n) => `Macro: ${n + 1} / #MN ${n + 2} / #SB ${n + 1}`)
      .join(' / ')}`,
  );
  expect(display.said()).toBe('06 05 04 03 02 01');
  expect(display.warnings).toEqual([expect.stringMatching(/macro 7.*7 levels/)]);
});
