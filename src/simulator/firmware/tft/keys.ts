import { parseLabel } from '../../../assets/fonts/text-layout.js';
import { parseG16 } from '../../../assets/formats/g16.js';
import type { Box } from '../../../assets/pixels/geometry.js';
import { boxBetween } from '../../../targets/rules/boxes.js';
import { type Behaviours, stores } from '../behaviour.js';
import type { KeyFace, Keys } from '../keys.js';
import { fontSettings } from '../text.js';
import { storesColors } from './colors.js';
import { fontBehaviours } from './drawing.js';
import { bitmapSettings, type Graphics } from './graphics.js';

const offsetOf = (value: number): number => (value & 8 ? -(value & 7) : value);

export function keyBehaviours(graphics: Graphics, keys: Keys): Behaviours {
  const { core } = graphics;
  const current = {
    font: fontSettings(5),
    labelColors: [8, 1],
    shiftX: 0,
    shiftY: 0,
    border: 1,
    borderAngle: 0,
    borderColors: [8, 1, 2, 8, 1, 7],
    button: { ...bitmapSettings([8, 1, 8, 1]), number: 1 },
  };

  const face = (box: Box, bytes: Uint8Array, drawBody: (state: number, settings: typeof current) => void): KeyFace => {
    const settings = structuredClone(current);
    const { align, labels } = parseLabel(graphics.withStrings(bytes), true);
    const texts = [0, 1].map((state) => {
      const label = labels[state] ?? labels[0];
      return label.length > 0 ? graphics.text(label, settings.font, [settings.labelColors[state], 0]) : undefined;
    });
    // A shifted or changed label on a see-through key would leave a trace.
    const behind = core.screen.copy(box);
    const draw = (pressed: boolean): void => {
      core.screen.paste(behind, behind.x, behind.y);
      drawBody(Number(pressed), settings);
      const text = texts[Number(pressed)];
      const [dx, dy] = pressed ? [offsetOf(settings.shiftX), offsetOf(settings.shiftY)] : [0, 0];
      text?.block.draw(
        core.screen,
        text.block.boxIn({ ...box, x: box.x + dx, y: box.y + dy }, align, 1),
        align,
        text.ink,
      );
    };
    return { box, draw };
  };
  const bordered = (values: number[], bytes: Uint8Array): KeyFace => {
    // In the vendor's screenshots, a key that reaches past the screen has its whole frame on it.
    const box = core.screen.clip(boxBetween(values));
    return face(box, bytes, (state, { border, borderAngle, borderColors }) =>
      graphics.drawBorder(border, box, borderAngle, borderColors.slice(3 * state, 3 * state + 3), state),
    );
  };
  const pictured = ([x, y]: number[], bytes: Uint8Array): KeyFace | undefined => {
    const g16 = core.open('button', current.button.number, parseG16);
    if (!g16) return undefined;
    return face(graphics.boxOf(g16, x, y, current.button), bytes, (state, { button }) =>
      graphics.drawFrame(g16, g16.entries[state] ? state : 0, x, y, {
        ...button,
        colors: button.colors.slice(2 * state, 2 * state + 2),
      }),
    );
  };

  return {
    ...keys.behaviours(),
    ...fontBehaviours('A', current.font),
    FA: storesColors(current.labelColors),
    FE: storesColors(current.borderColors),
    FC: storesColors(current.button.colors),
    AO: stores(current, 'shiftX', 'shiftY'),
    AE: stores(current, 'border', 'borderAngle'),
    AC: stores(current.button, 'number', 'angle', 'zoomX', 'zoomY'),
    AT: (values, bytes) => keys.define(bordered(values, bytes), values.slice(4), false),
    AK: (values, bytes) => keys.define(bordered(values, bytes), values.slice(4), true),
    AU: (values, bytes) => keys.define(pictured(values, bytes), values.slice(2), false),
    AJ: (values, bytes) => keys.define(pictured(values, bytes), values.slice(2), true),
    AD: (values) => keys.defineDrawingArea(boxBetween(values), values[4], graphics.colors.ink(values[5])),
  };
}
