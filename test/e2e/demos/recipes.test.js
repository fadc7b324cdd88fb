// Runs the sources of docs/guide/recipes.md as the page prints them.
// EDIPC_RENEW_PICTURES=1 draws the page's pictures again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../../src/index.ts';
import { buildFirmware, runFirmware } from '../../helpers/driver.js';
import { edipc } from '../../helpers/in-process.js';
import { pictureInManual } from '../../helpers/pictures.js';
import { ROOT } from '../../helpers/process.js';
import { folderWith, programOf, TFT } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';
import { virtualLine } from '../../helpers/virtual-line.js';

const SECTIONS = readFileSync(`${ROOT}docs/guide/recipes.md`, 'utf8').split(/^## /m).slice(1);
const headingOf = (section) => section.split('\n')[0];
const pixelsOf = (screen) => Buffer.from(screen.rgba);
const looksSame = (one, other) => pixelsOf(one.screen).equals(pixelsOf(other.screen));

/** Saves a section's source in a new folder. `run` takes steps as `edipc preview -Werror` does. */
function openRecipe(section) {
  const block = (language) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'ms').exec(section)[1];
  const folder = folderWith({ 'main.kmc': block('kmc') });
  return {
    folder,
    block,
    run: (...steps) => simulate(`${folder}/main.kmc`, steps, { warnings: ['error'] }),
    async expectPicture({ screen }) {
      const shown = await pictureInManual(/\]\(\.\.\/images\/(.*?)\)/.exec(section)[1], () => screen);
      // The edges of the instrument's SVG depend a little on the build of sharp.
      const differences = shown.filter((byte, at) => Math.abs(byte - screen.rgba[at]) > 32).length;
      expect({ length: shown.length, differences }).toEqual({ length: screen.rgba.length, differences: 0 });
    },
  };
}

const typeNumber = (text) => [{ macro: 'MnClearValue' }, { send: `#ZR ValueX, ValueY, "${text}"` }];

const CHECKS = {
  async 'Switching screens'({ folder, block, run, expectPicture }) {
    expect((await edipc(block('sh').trim().split(' ').slice(1), { cwd: folder })).status).toBe(0);
    await expectPicture(await run({ touch: 'TmValues' }));
    // Without -Werror, so that the run goes on after each thing that is missing.
    const leftovers = [{ send: '#BA BarLevel, 9' }, { send: '#IA DialSpeed, 9' }, { touch: [80, 230] }];
    const back = await simulate(`${folder}/main.kmc`, [{ touch: 'TmValues' }, { touch: 'TmHome' }, ...leftovers]);
    expect(back.warnings).toHaveLength(leftovers.length);
    expect(looksSame(back, await run())).toBe(true);
  },

  async 'Telling the host which screen shows'({ run }) {
    const { answers } = await run({ touch: 'TmSettings' }, { touch: 'TmHome' });
    expect(answers).toEqual(['key 201', 'key 202', 'key 201']);
  },

  async 'A number that changes'({ run }) {
    const short = await run(...typeNumber('9.5'));
    expect(looksSame(short, await run(...typeNumber('100.0'), ...typeNumber('9.5')))).toBe(true);
    expect(looksSame(short, await run())).toBe(false);
  },

  async 'A keypad'({ run }) {
    const { answers } = await run({ touch: [160, 90] }, { touch: [240, 240] }, { touch: 'KeyEnter' });
    expect(answers).toEqual(['key 55', 'key 48', 'key 13']);
  },

  async 'A switch and a radio group'({ run, expectPicture }) {
    const touches = ['KeyLampOn', 'KeyLampOn', 'KeyLampOn', 'KeyFast'].map((touch) => ({ touch }));
    const result = await run(...touches, { send: '#AX KeySlow' });
    expect(result.answers).toEqual(['key 10', 'key 11', 'key 10', 'key 22', 'switch 20 = 0']);
    await expectPicture(result);
  },

  async 'A slider'({ run, expectPicture }) {
    await expectPicture(await run());
    expect((await run({ touch: [339, 130] })).answers).toEqual(['bar 1 = 240']);
  },

  async 'A message box'({ run, expectPicture }) {
    await expectPicture(await run({ touch: 'TmAsk' }));
    await expect(run({ touch: 'TmAsk' }, { touch: 'KeyStart' })).rejects.toThrow('KeyStart');
    const closed = await run(...['TmAsk', 'TmNo', 'TmAsk', 'TmYes', 'KeyStart'].map((touch) => ({ touch })));
    expect(closed.answers).toEqual(['key 21', 'key 20']);
    expect(looksSame(closed, await run())).toBe(true);
  },

  async 'A language menu'({ run, expectPicture }) {
    await expectPicture(await run({ touch: 'TmGerman' }));
    expect(looksSame(await run({ touch: 'TmGerman' }, { touch: 'TmEnglish' }), await run())).toBe(true);
  },

  async 'On a monochrome display'({ folder, run, expectPicture }) {
    await expectPicture(await run({ touch: 'TmInfo' }, { touch: 'TmHome' }));
    expect((await run({ touch: [229, 50] })).answers).toEqual(['bar 1 = 100']);
    const lateValue = await simulate(`${folder}/main.kmc`, [{ touch: 'TmInfo' }, { send: '#BA BarLevel, 9' }]);
    expect(looksSame(lateValue, await run({ touch: 'TmInfo' }))).toBe(true);
  },
};

test.each(SECTIONS.map((section) => [headingOf(section), section]))('the recipe "%s" works', async (name, section) => {
  await CHECKS[name](openRecipe(section));
});

test.skipIf(!hasTool('cc'))("the keypad's firmware collects the digits and draws them", async () => {
  const { folder, block, expectPicture } = openRecipe(SECTIONS.find((section) => headingOf(section) === 'A keypad'));
  const build = ['build', 'main.kmc', '-o', 'ui.df', '--driver', '.', '--header', 'ui.h', '-Werror'];
  expect((await edipc(build, { cwd: folder })).status).toBe(0);

  const keys = { 4: [160, 135], 2: [240, 185], 9: [310, 85], Del: [160, 235], OK: [310, 235] };
  const presses = ['Del', 9, 9, 'Del', 2, 'OK', 4, 2];
  const main = `${block('c')}
#include "harness.h"
int main(void) {
  edip *display = test_display();
  edip_start(display);
  for (int press = 0; press < ${presses.length}; press++) {
    puts("press");
    printf("%ld\\n", poll_keypad(display));
  }
  return 0;
}`;
  const line = virtualLine(TFT, { memory: programOf(readFileSync(`${folder}/ui.df`)).file.memory });
  const { output } = await runFirmware(buildFirmware(folder, main), line, {
    onLine(text, display) {
      if (text !== 'press') return;
      const [x, y] = keys[presses.shift()];
      for (const action of ['down', 'up']) display.touch(action, x, y);
    },
  });
  expect(output.filter((text) => text !== 'press').map(Number)).toEqual([-1, -1, -1, -1, -1, 92, -1, -1]);
  await expectPicture({ screen: line.display.render() });
});
