import { expect, test } from 'vitest';
import { liveProject } from '../../../../src/project/for-simulator.ts';
import { simulate } from '../../../../src/project/simulate.ts';
import { LiveDisplay } from '../../../../src/simulator/live/live-display.ts';
import { perform, stepFromJson } from '../../../../src/simulator/live/page-server.ts';
import { hex, outputOf, programOf } from '../../../helpers/project.js';

const SOURCE = `Start = 6\nBoth = 7\nPowerOnMacro:\n#SB 1\nMacro: 5\n#SB 2\nTouchMacro: 5\n#SB 3
TouchMacro: Start\n#SB 4\nTouchMacro: Both\n#SB 5\nPortMacro: Both\n#SB 6\nMacro: 5[2]\n#SB 7`;

async function load(source, live) {
  const output = await outputOf(source);
  const program = programOf(output.image);
  const project = liveProject(program.entries, output);
  const loaded = Object.assign(live ?? new LiveDisplay(program.target, project), { project });
  loaded.load(program);
  loaded.display.takeSent();
  return loaded;
}

function answerTo(live, json) {
  perform(live, stepFromJson(json));
  return hex(live.display.takeSent());
}

test.each([
  ['5', '02'],
  ['touch:5', '03'],
  [' Touch:$05 ', '03'],
  ['start', '04'],
  ['touch:Start', '04'],
  ['port:Both', '06'],
])('the macro box runs %j', async (text, answer) => {
  expect(answerTo(await load(SOURCE), { type: 'macro', text })).toBe(answer);
});

test('each name in the list runs its own macro, on the live page and in the library', async () => {
  const live = await load(SOURCE);
  const names = [...new Set(live.macros.map(({ name }) => name))];
  expect(Object.fromEntries(names.map((text) => [text, answerTo(live, { type: 'macro', text })]))).toEqual({
    'power-on macro': '01',
    'macro 5': '02',
    'touch macro 5': '03',
    Start: '04',
    'touch:Both': '05',
    'port:Both': '06',
  });
  const { answers } = await simulate((await outputOf(SOURCE)).image, [{ macro: 'touch macro 5' }]);
  expect(answers.at(-1)).toBe('bytes 03 "."');
});

test('an unknown name is refused, and a macro that is missing or gone after a save is logged', async () => {
  const live = await load(SOURCE);
  expect(() => answerTo(live, { type: 'macro', text: 'Strat' })).toThrow('there is no macro Strat');
  for (const text of ['touch:9', 'Start']) answerTo(live, { type: 'macro', text });
  await load('Macro: 1\n#DL', live);
  const warnings = live.log.lines.filter(({ kind }) => kind === 'warning').map(({ text }) => text);
  expect(warnings).toEqual(['touch:9', 'touch:9', 'Start'].map((name) => `there is no macro ${name} on page 0`));
});

test("after an upload, the source's names no longer run macros", async () => {
  const live = Object.assign(await load(SOURCE), { isOverwritten: true });
  expect(() => answerTo(live, { type: 'macro', text: 'Start' })).toThrow('there is no macro Start');
  expect(answerTo(live, { type: 'macro', text: 'touch:6' })).toBe('04');
});

test('choosing a page switches the display on again, and the page survives a save', async () => {
  const live = await load(SOURCE);
  expect(answerTo(live, { type: 'powerOnPage', page: 2 })).toBe('01');
  await load(SOURCE, live);
  expect(answerTo(live, { type: 'macro', text: '5' })).toBe('07');
});

test('a posted number is brought into its range', () => {
  const posted = { type: 'voltage', channel: 0, millivolts: 9999.5 };
  expect(stepFromJson(posted)).toEqual({ type: 'voltage', channel: 1, millivolts: 5000 });
});
