/** The monochrome eDIPs: the eDIP240, eDIP160 and eDIP128. This file joins their groups of commands into one table. */

import { settingsAtReset } from '../../../displays/rules/text-state.js';
import { clamp } from '../../../support/numbers.js';
import { Keys } from '../common/keys.js';
import { Surface } from '../common/surface.js';
import { Terminal } from '../common/terminal.js';
import { romFontOf, settingBehaviours } from '../common/text.js';
import type { Core } from '../core.js';
import { type Family, joined, stores } from '../family.js';
import { barBehaviours, PLAIN_PICTURE, pictureBehaviours, shapeBehaviours, textBehaviours } from './drawing.js';
import { Glass } from './glass.js';
import { BLACK, FLIP, WHITE } from './inks.js';
import { keyBehaviours } from './keys.js';

export function createMono(core: Core): Family {
  const settings = settingsAtReset(core.target);
  const glass = new Glass(core);
  const keys = new Keys(core, glass.erase);
  const pictureSettings = { ...PLAIN_PICTURE };
  // The terminal has a layer of its own, which clearing or hiding the graphics leaves alone.
  const layer = new Surface(core.target, core.board.tracer);
  const terminal = new Terminal(
    layer,
    () => romFontOf(core.target, 0),
    () => [BLACK, WHITE],
  );
  const panel = { contrast: 20, asleep: false, isBlank: false };

  const wake: Family['wake'] = (by) => {
    if (!panel.asleep) return;
    panel.asleep = false;
    panel.isBlank = false;
    core.touch.modal = undefined;
    core.pulse('light', 1);
    core.trigger(by, 0);
  };
  const powerDown = ([mode, byTouch]: number[]): void => {
    Object.assign(panel, { asleep: true, isBlank: mode === 0 });
    if (mode < 2) core.pulse('light', 0);
    core.touch.modal = { box: core.screen.bounds, codes: [], down: () => byTouch && wake('wakeupTouchMacro') };
  };

  return {
    settings,
    terminal,
    wake,
    layerAt: (index) => (terminal.on && layer.pixels[index] ? layer : undefined),
    listens: () => !panel.asleep,
    render: () =>
      glass.render((shown, isSecond) => {
        if (terminal.on) for (let i = 0; i < layer.pixels.length; i++) shown.pixels[i] |= layer.pixels[i];
        if (isSecond && terminal.cursor) shown.fill(terminal.cursor, FLIP);
        if (panel.isBlank) shown.fill(shown.bounds, WHITE);
      }),
    behaviours: joined(
      glass.behaviours(),
      settingBehaviours(settings),
      textBehaviours(core, settings),
      shapeBehaviours(core),
      pictureBehaviours(core, glass, pictureSettings),
      barBehaviours(core, glass, keys),
      keyBehaviours(core, glass, keys, settings, pictureSettings),
      {
        DG: stores(glass, 'grey'),
        DO: ([angle]): void => {
          settings.DO = [angle];
          core.screen.orientation = layer.orientation = angle & 3;
        },
        DK: ([value]): void => {
          const step = { '+': 1, '-': -1 }[String.fromCharCode(value)];
          panel.contrast = clamp(step ? panel.contrast + step : value, 0, 40);
        },
        PD: powerDown,
      },
    ),
  };
}
