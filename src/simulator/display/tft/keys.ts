import { boxBetween } from '../../../displays/rules/boxes.js';
import { keyBox, keyLabels } from '../../../displays/rules/text-placement.js';
import { parseG16 } from '../../../formats/g16.js';
import type { Box } from '../../../formats/picture.js';
import type { KeyFace, Keys } from '../common/keys.js';
import { type Behaviours, stores } from '../family.js';
import { bitmapSettings, type Graphics, storesColors } from './graphics.js';
import { coloredText } from './text.js';

/** An operand of #AO: 8 is added to move left or up. */
const offsetOf = (value: number): number => (value & 8 ? -(value & 7) : value);
/** The operands of #AC that the simulator assumes after a reset. */
const FIRST_BUTTON = [1, 0, 1, 1];

export function keyBehaviours(graphics: Graphics, keys: Keys): Behaviours {
  const { core, settings } = graphics;
  // Each list has the colours of the released key, and then those of the pressed key.
  const labelColors = [8, 1];
  const borderColors = [8, 1, 2, 8, 1, 7];
  const buttonColors = [8, 1, 8, 1];
  const pressedShift = { x: 0, y: 0 };

  /** State 0 is the released key, and state 1 the pressed key. */
  const face = (box: Box, bytes: Uint8Array, drawBody: (state: number) => void): KeyFace => {
    const labels = keyLabels(core.target, settings, box, graphics.withStrings(bytes));
    const texts = [0, 1].map((state) => {
      const label = labels[state] ?? labels[0];
      return label.text.length > 0 ? coloredText(graphics, label, [labelColors[state], 0]) : undefined;
    });
    const [dx, dy] = [pressedShift.x, pressedShift.y].map(offsetOf);
    // Without this copy, a shifted or changed label on a transparent key would leave a trace.
    const behind = core.screen.copy(box);
    const draw = (pressed: boolean): void => {
      core.screen.paste(behind, behind.x, behind.y);
      drawBody(Number(pressed));
      const text = texts[Number(pressed)];
      text?.draw(pressed ? { ...text.box, x: text.box.x + dx, y: text.box.y + dy } : text.box);
    };
    return { box, draw };
  };
  const bordered = (corners: number[], bytes: Uint8Array): KeyFace => {
    const box = keyBox(core.target, settings, corners);
    const [border, angle] = settings.AE ?? [];
    const colors = [borderColors.slice(0, 3), borderColors.slice(3)];
    return face(box, bytes, (state) => graphics.drawBorder(border, box, angle, colors[state], state));
  };
  const pictured = ([x, y]: number[], bytes: Uint8Array): KeyFace | undefined => {
    const [number, angle, zoomX, zoomY] = settings.AC ?? FIRST_BUTTON;
    const g16 = core.open('button', number, parseG16);
    if (!g16) return undefined;
    const colors = [buttonColors.slice(0, 2), buttonColors.slice(2)];
    const looks = colors.map((pair) => ({ ...bitmapSettings(pair), angle, zoomX, zoomY }));
    return face(graphics.boxOf(g16, x, y, looks[0]), bytes, (state) =>
      graphics.drawFrame(g16, g16.entries[state] ? state : 0, x, y, looks[state]),
    );
  };

  return {
    ...keys.behaviours(),
    FA: storesColors(labelColors),
    FE: storesColors(borderColors),
    FC: storesColors(buttonColors),
    AO: stores(pressedShift, 'x', 'y'),
    AT: (values, bytes) => keys.define(bordered(values, bytes), values.slice(4), false),
    AK: (values, bytes) => keys.define(bordered(values, bytes), values.slice(4), true),
    AU: (values, bytes) => keys.define(pictured(values, bytes), values.slice(2), false),
    AJ: (values, bytes) => keys.define(pictured(values, bytes), values.slice(2), true),
    AD: (values) => keys.defineDrawingArea(boxBetween(values), values[4], graphics.colors.ink(values[5])),
  };
}
