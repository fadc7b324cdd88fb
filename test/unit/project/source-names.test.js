import { expect, test } from 'vitest';
import { liveProject, translatorFor } from '../../../src/project/for-simulator.ts';
import { simulate } from '../../../src/project/simulate.ts';
import { sourceNames } from '../../../src/project/source-names.ts';
import { findChanges } from '../../../src/simulator/changes/find-changes.ts';
import { outlines } from '../../../src/simulator/live/inspect.ts';
import { LiveDisplay } from '../../../src/simulator/live/live-display.ts';
import { perform } from '../../../src/simulator/live/page-server.ts';
import { allScreens } from '../../../src/simulator/script/all-screens.ts';
import { runScript } from '../../../src/simulator/script/run-script.ts';
import { screenSheets } from '../../../src/simulator/script/screen-sheets.ts';
import { fixture, folderWith, KIT, MONO, outputOf, programOf } from '../../helpers/project.js';

// Most of these share a number, so that a name which is found by its value alone comes out wrong.
const CONSTANTS =
  'Width = 1\nKeyA = 1\nKeyOther = 1\nKeyCopy = KeyA\nBarA = 1\nMnNext = 1\nGerman = 1\nKeyB = 2\nLast = 1\n';
const KEY = '#AT 10,10,50,50,KeyA,KeyB,""';
const sourceWith = (lines, target) =>
  `${CONSTANTS}${target === KIT ? 'Macro: 0' : 'PowerOnMacro:'}\n${lines.replaceAll(' / ', '\n')}`;

async function run(lines, steps, { target = MONO, isImage } = {}) {
  const output = await outputOf(sourceWith(lines, target), { target });
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const translator = translatorFor(isImage ? undefined : output, onWarning);
  const { answers } = runScript(programOf(output.image), steps, { translator, onWarning, keepsAnswers: true });
  return [...answers, ...warnings];
}
const touch = (key) => ({ type: 'touch', key });

test.each([
  ['the down code', KEY, 'keya', ['key 1', 'key 2']],
  ['the up code', KEY, 'KeyB', ['key 1', 'key 2']],
  ['a copy of the constant', KEY, 'KeyCopy', ['key 1', 'key 2']],
  ['a code that was typed as a number', '#AT 10,10,50,50,1,0,""', 'KeyA', ['key 1']],
  ['a switch', '#AK 10,10,50,50,KeyA,KeyB,""', 'KeyA', ['key 1']],
  ['a turned screen', `#DO 1 / ${KEY}`, 'KeyA', ['key 1', 'key 2'], 'eDIP128-6'],
  ['a key that is partly covered', `${KEY} / #AT 12,0,60,60,9,0,""`, 'KeyA', ['key 1', 'key 2']],
  ['two keys with one code', `Bytes: {20} / ${KEY} / #AT 60,10,90,50,KeyOther,7,""`, 'KeyA', ['key 1', 'key 2']],
  ["the KIT's key", '#TH 34,37,KeyB,2,"x"', 'KeyB', ['bytes 02 "."'], KIT],
  ['an unrelated name', KEY, 'Width', ['key 1', 'key 2', expect.stringMatching(/^Width is 1, but .* is KeyA/)]],
])('a touch by name finds %s', async (_, lines, key, answers, target = MONO) => {
  expect(await run(lines, [touch(key)], { target })).toEqual(answers);
});

test.each([
  ['#AT 10,10,50,50,KeyOther,0,"" / #AT 60,10,80,30,9,0,""', 'KeyB', 'step 1: no key', 'KeyOther or code 9 at 70,20'],
  [KEY, 'Typo', 'no constant Typo', 'KeyA or KeyB'],
  ['#DL', 'KeyA', 'no key', 'has no keys'],
  [`${KEY} / #AT 0,0,60,60,9,0,""`, 'KeyA', 'under other touch areas', '#AL'],
  [KEY, 'KeyA', 'an image does not contain names such as KeyA', 'X,Y, or use the source', true],
])('after %s, a touch on %s is refused', async (lines, key, message, fix, isImage = false) => {
  await expect(run(lines, [touch(key)], { isImage })).rejects.toMatchObject({
    message: expect.stringContaining(message),
    fix: expect.stringContaining(fix),
  });
});

test('a page is chosen by a constant, from power-on', async () => {
  const lines = '#MN 5 / Macro: 5 / #SB 65 / Macro: 5[German] / #SB 66 / Far = 16';
  const onPage = (page) => run(lines, [{ type: 'page', page }], { target: 'eDIPTFT43-A' });
  expect(await onPage('German')).toEqual(['bytes 42 "B"']);
  await expect(onPage('Far')).rejects.toThrow('Far is 16, which is not a page');
});

async function liveWith(lines, target = MONO) {
  const output = await outputOf(sourceWith(lines, target), { target });
  const program = programOf(output.image);
  const live = new LiveDisplay(program.target, liveProject(program.entries, output));
  live.load(program);
  return live;
}

function logAfter(live, ...steps) {
  for (const step of steps)
    if (typeof step === 'string') perform(live, { type: 'commands', text: step });
    else for (const type of ['down', 'up']) perform(live, { type, x: step[0], y: step[1] });
  live.log.flush();
  return live.log.lines.splice(0).map(({ text }) => text);
}

test('the log and the outlines name a code after the key that is on the screen', async () => {
  const live = await liveWith(`${KEY} / Macro: MnNext / #AL 0,0 / #AT 10,10,50,50,KeyOther,2,""`);
  expect(outlines(live).map(({ label }) => label)).toEqual(['KeyA KeyB']);
  expect(logAfter(live, [20, 20], '#MN 1', [20, 20])).toEqual([
    'key KeyA',
    'key KeyB',
    '#MN MnNext',
    'key KeyOther',
    'key 2',
  ]);
  expect(logAfter(live, '#AT 10,10,50,50,1,0,""', [20, 20]).at(-1)).toBe('key 1');
});

test("the log names the KIT's key, but not the same byte from a macro", async () => {
  const live = await liveWith('#TH 1,1,KeyB,2,"x" / Macro: MnNext / #S 2', KIT);
  expect(logAfter(live, [5, 5], '#MN 1')).toEqual(['key KeyB', '#MN MnNext', 'bytes 02 "."']);
});

test('a bar keeps its number if it has two names, or if the host has defined it', async () => {
  const bar = (name) => `#BR ${name},0,0,99,9,0,100,1,1`;
  const live = await liveWith(bar('BarA'));
  expect(logAfter(live, '#BA 1,1', '#BS 1')).toEqual(['#BA BarA,1', '#BS BarA', 'bar BarA = 1']);
  expect(logAfter(live, bar(1), '#BA 1,1')).toEqual([bar(1), '#BA 1,1']);
  expect(logAfter(await liveWith(`${bar('BarA')} / Macro: 2 / ${bar('Width')}`), '#BA 1,1')).toEqual(['#BA 1,1']);
});

test('a counter is the name of nothing', async () => {
  const names = sourceNames(await outputOf('N = 1\nMacro: N\n#DL\nN = 2\nMacro: N\n#DL'));
  expect([1, 2].map((number) => names.ofStored({ kind: 'macro', number, page: 0 }))).toEqual([undefined, undefined]);
});

test('captions name the macro and the page', async () => {
  const build = async (color, macro = 'MnNext') => {
    const output = await outputOf(sourceWith(`#DF 2 / Macro: ${macro}[German] / #DF ${color}`));
    return { program: programOf(output.image), names: sourceNames(output) };
  };
  const [a, b, renamed] = [await build(3), await build(4), await build(4, 'Last')];
  const captions = (other) =>
    findChanges(a.program, other.program, () => {}, [a.names, other.names]).map(({ caption }) => caption);
  expect(captions(b)).toEqual(['screen after MnNext in page German: changed']);
  expect(captions(renamed)).toEqual(['screen after macro 1 in page German: changed']);

  const screens = allScreens(a.program, { onWarning: () => {} });
  const pixels = (list, names) => Buffer.from(screenSheets(list, a.program.target, 1, names)[0].draw().rgba);
  const labelled = screens.map(({ macro, ...screen }) => (macro ? { ...screen, label: 'MnNext' } : screen));
  expect(pixels(screens, a.names).equals(pixels(labelled, a.names))).toBe(true);
  expect(pixels(labelled, a.names).equals(pixels(labelled))).toBe(false);
});

test('the library touches a picture switch by name, on a page that it names', async () => {
  const steps = [{ page: 'LANG_DE' }, { touch: 'KeyLampOn' }, { hold: 'KeyLampOff' }];
  expect((await simulate(fixture('demos/greenhouse/main.kmc'), steps)).answers).toEqual(['key 20', 'key 21']);
});

test.each(['Zurück', 'Öffnen', '_Back'])('a step takes every name that a source can have: %s', async (name) => {
  const source = `eDIPTFT43-A\n${name} = 3\nMacro: ${name}[${name}]\n#AT 10,10,50,50,${name},0,""\n`;
  const steps = [{ page: name }, { macro: name }, { touch: name }];
  expect((await simulate(`${folderWith({ 'main.kmc': source })}/main.kmc`, steps)).answers).toEqual(['key 3']);
});
