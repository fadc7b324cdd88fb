import { expect, test } from 'vitest';
import { simulate } from '../../../src/project/simulate.ts';
import { count, fixture, folderWith, imageOf, KIT, MONO, TFT } from '../../helpers/project.js';

const run = (source, steps, options) =>
  simulate(`${folderWith({ 'main.kmc': source })}/main.kmc`, steps, { target: TFT, ...options });
const answersOf = async (...args) => (await run(...args)).answers;
const KEY = 'Include <default_font.kmi>\nInclude <default_border.kmi>\nPowerOnMacro:\n#TA\n#AT 0,0,50,50,5,6,""\n';

test('a command from the host draws what it draws in a macro', async () => {
  const source = 'Level = 50\nPowerOnMacro:\n#TA\n#BR 1,0,0,99,9,0,100,1\nMacro: 1\n#BA 1,Level';
  const [before, sent, stored] = await Promise.all(
    [[], [{ send: '#BA 1,Level' }], [{ macro: 1 }]].map(async (steps) =>
      Buffer.from((await run(source, steps)).screen.rgba),
    ),
  );
  expect([sent.equals(stored), sent.equals(before)]).toEqual([true, false]);
});

test('each thing that was sent gets one line, from power-on', async () => {
  const steps = [{ touch: [9, 9] }, { send: '#SB "b"\n#SB 27,"V",9' }, { hold: [9, 9] }, { send: '#SB 10' }];
  expect(await answersOf(`${KEY}#SB "a"`, steps)).toEqual([
    'bytes 61 "a"',
    'key 5',
    'key 6',
    'bytes 62 "b"',
    'bytes 1B 56 09 ".V."',
    'key 5',
    'bytes 0A "."',
  ]);
});

test('no bytes are left out', async () => {
  const [line] = await answersOf(KEY, [{ send: `#SB ${count(100)}` }]);
  expect(line).toContain('61 62 63 "');
});

test.each([TFT, MONO])('a hard copy of the %s is one line', async (target) => {
  expect(await answersOf('Macro: 0\n#DL', [{ send: '#UH 0,0,7,7' }], { target })).toEqual([
    expect.stringMatching(/^hard copy at 0,0/),
  ]);
});

test("the KIT240's answers are bare bytes", async () => {
  const steps = [{ touch: [5, 5] }, { send: '#S 27,"A",1,5' }];
  expect(await answersOf('Macro: 0\n#TH 1,2,"K",2,""', steps, { target: KIT })).toEqual([
    'bytes 4B "K"',
    'bytes 1B 41 01 05 ".A.."',
  ]);
});

test('a command waits for the pause before it, and time passes in seconds', async () => {
  const source = `${KEY}Macro: 1\n#SB 1`;
  expect(await answersOf(source, [{ send: '#X 10\n#SB 2' }])).toEqual(['bytes 02 "."']);
  expect(await answersOf(source, [{ send: '#MG 1,20' }, { wait: 1.9 }])).toEqual([]);
  expect(await answersOf(source, [{ send: '#MG 1,20' }, { wait: 2.1 }])).toEqual(['bytes 01 "."']);
});

test('a text gets the codes of the page that the display is on', async () => {
  const letters = (first) => String.fromCodePoint(...count(100).map((n) => first + n));
  const source = `CodeTable: "auto"\nWinFont: 1, "DejaVu Sans", 0, 0, 32-255, 10
Macro: 1\n#SB "${letters(0x100)}"\nMacro: 1[1]\n#SB "${letters(0x400)}"`;
  const send = `#SB "${letters(0x400)}"`;
  const [sent, stored] = await answersOf(source, [{ send: `#MK 1\n${send}` }, { macro: 1 }]);
  expect(sent).toBe(stored);
  await expect(run(source, [{ send }])).rejects.toThrow('gave no code');
});

test('a touch on a panel that is switched off hits nothing', async () => {
  const steps = [{ send: '#AA 0' }, { touch: [9, 9] }];
  expect((await run(KEY, steps)).warnings).toContainEqual(expect.stringContaining('switched off'));
  await expect(run(KEY, steps, { warnings: ['error'] })).rejects.toThrow('switched off');
});

test('an image does without its source, as bytes or as a path', async () => {
  const image = await imageOf('demos/c-host/main.kmc');
  for (const input of [image, `${folderWith({ 'ui.df': image })}/ui.df`]) {
    const { answers, screen, png } = await simulate(input, [{ send: '#BA 1,3\n#BS 1' }]);
    expect([answers, screen.width, screen.height]).toEqual([['bar 1 = 3'], 480, 272]);
    expect(String(Buffer.from(await png()).subarray(1, 4))).toBe('PNG');
    await expect(simulate(input, [{ send: '#BA BarCount,3' }])).rejects.toThrow(
      'the name BarCount is not known, because no source was given',
    );
  }
});

test.each([
  [{ tuch: [1, 2] }, 'step 1: { tuch: [ 1, 2 ] } is not a step'],
  [{ touch: [1, 2], wait: 1 }, 'is not a step'],
  [null, 'is not a step'],
  [{ touch: [-1, 2] }, '-1 is not a valid value'],
  [{ touch: [480, 2] }, 'off the screen'],
  [{ wait: '1s' }, 'cannot wait'],
  [{ macro: 256 }, 'is not a macro number or name'],
  [{ macro: 'touch:9' }, 'touch macro 9 is not in the image'],
  [{ send: ' ' }, 'nothing to send'],
])('the step %j is refused with a fix', async (step, cause) => {
  await expect(simulate(fixture('demos/c-host/main.kmc'), [step])).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(cause),
    fix: expect.any(String),
  });
});

test('a mistake in the source is refused with its place', async () => {
  await expect(run('Macro: 0\n#BA 1')).rejects.toThrow('main.kmc:2: #BA takes 2 operands');
});
