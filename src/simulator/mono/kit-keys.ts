import { range } from '../../support/numbers.js';
import { KIT_FIELDS, kitKeyCorners } from '../../targets/kit240.js';
import { type Behaviour, type Behaviours, stores } from '../behaviour.js';
import type { Core } from '../core.js';
import { contains, inset, type Rect, rectOf } from '../surface.js';
import { drawFrame, ROUNDED } from './frames.js';
import { FLIP, monoInk, SET, WHITE } from './inks.js';
import { KIT_TURN, type KitText } from './kit-text.js';

/** The KIT240's touch panel, whose keys are made of fixed fields. */
export function kitKeyBehaviours(core: Core, text: KitText): Behaviours {
  const { screen, touch } = core;
  const settings = { inverts: 1, beeps: 1, query: 1 };
  let codeDown = 0;

  const fieldsRect = (fields: number[]): Rect => rectOf(kitKeyCorners(fields));
  const invert = (rect: Rect): void => screen.fill(inset(rect, 1), FLIP);
  const define = (rect: Rect, code: number): void => {
    touch.remove(
      (area) =>
        contains(rect, area.rect.x, area.rect.y) &&
        contains(rect, area.rect.x + area.rect.width - 1, area.rect.y + area.rect.height - 1),
    );
    let isInverted = false;
    const down = (): void => {
      if (code === 0 || settings.query === 0) return;
      [codeDown, isInverted] = [code, settings.inverts !== 0];
      if (isInverted) invert(rect);
      if (settings.beeps) core.pulse('buzzer', 2);
      if (settings.query === 1 || core.find('touchMacro', code)) core.announce('touchMacro', code, '');
    };
    const up = (): void => {
      if (isInverted) invert(rect);
      if (codeDown !== 0) core.trigger('touchMacro', 0);
      [codeDown, isInverted] = [0, false];
    };
    touch.add({ rect, codes: [code], down, up });
  };
  const key =
    (angle: number): Behaviour =>
    ([first, last, code, form], label) => {
      const rect = fieldsRect([first, last]);
      if (form > 0) screen.fill(rect, WHITE);
      if (form > 1) drawFrame(screen, rect, ROUNDED, () => WHITE);
      const block = text.block(label, angle);
      block.draw(screen, block.boxIn(rect, 1, 1), 1, (pixel) => monoInk(SET, 0, pixel ?? 0));
      define(rect, code);
    };
  const reset = (): unknown => touch.remove(() => true);
  const preset = (): void => {
    reset();
    for (const field of range(1, KIT_FIELDS.columns * KIT_FIELDS.rows)) define(fieldsRect([field]), field);
  };
  preset();

  return {
    TH: key(0),
    TV: key(KIT_TURN),
    TP: preset,
    TR: reset,
    TI: stores(settings, 'inverts'),
    TS: stores(settings, 'beeps'),
    TA: stores(settings, 'query'),
    TM: ([code]): void => {
      for (const area of touch.areas) if (area.codes.includes(code)) invert(area.rect);
    },
    TW: () => core.board.send([settings.query === 0 ? 0 : codeDown]),
  };
}
