import { contains, inset } from '../../../displays/rules/boxes.js';
import { kitKeyBox } from '../../../displays/rules/text-placement.js';
import { KIT_FIELDS } from '../../../displays/targets/kit240.js';
import type { Box } from '../../../formats/picture.js';
import { range } from '../../../support/numbers.js';
import { type Behaviour, type Behaviours, stores } from '../behaviour.js';
import type { Core } from '../core.js';
import { drawFrame, ROUNDED } from '../mono/frames.js';
import { FLIP, WHITE } from '../mono/inks.js';
import type { KitText } from './text.js';

/** The KIT240's touch panel, whose keys are made of fixed fields. */
export function kitKeyBehaviours(core: Core, text: KitText): Behaviours {
  const { screen, touch } = core;
  const settings = { inverts: 1, beeps: 1, query: 1 };
  let codeDown = 0;

  const invert = (box: Box): void => screen.fill(inset(box, 1), FLIP);
  const define = (box: Box, code: number): void => {
    touch.remove(
      (area) =>
        contains(box, area.box.x, area.box.y) &&
        contains(box, area.box.x + area.box.width - 1, area.box.y + area.box.height - 1),
    );
    let isInverted = false;
    const down = (): void => {
      if (code === 0 || settings.query === 0) return;
      [codeDown, isInverted] = [code, settings.inverts !== 0];
      if (isInverted) invert(box);
      if (settings.beeps) core.pulse('buzzer', 2);
      if (settings.query === 1 || core.find('touchMacro', code)) core.announce('touchMacro', code, '');
    };
    const up = (): void => {
      if (isInverted) invert(box);
      if (codeDown !== 0) core.trigger('touchMacro', 0);
      [codeDown, isInverted] = [0, false];
    };
    touch.add({ box, codes: [code], down, up });
  };
  const key =
    (letters: string): Behaviour =>
    ([first, last, code, form], label) => {
      const box = kitKeyBox([first, last]);
      if (form > 0) screen.fill(box, WHITE);
      if (form > 1) drawFrame(screen, box, ROUNDED, () => WHITE);
      text.drawLabel(letters, [first, last], label);
      define(box, code);
    };
  const reset = (): unknown => touch.remove(() => true);
  const preset = (): void => {
    reset();
    for (const field of range(1, KIT_FIELDS.columns * KIT_FIELDS.rows)) define(kitKeyBox([field]), field);
  };
  preset();

  return {
    TH: key('TH'),
    TV: key('TV'),
    TP: preset,
    TR: reset,
    TI: stores(settings, 'inverts'),
    TS: stores(settings, 'beeps'),
    TA: stores(settings, 'query'),
    TM: ([code]): void => {
      for (const area of touch.areas) if (area.codes.includes(code)) invert(area.box);
    },
    TW: () => core.board.send([settings.query === 0 ? 0 : codeDown]),
  };
}
