import { inset, signed, turnBox, turnedSize, unturnPoint } from '../../../displays/rules/boxes.js';
import { styleOf, type ValueUse, valueSettingsAtReset } from '../../../displays/rules/text-state.js';
import { type G16, parseG16 } from '../../../formats/g16.js';
import { type Box, pixelAt } from '../../../formats/picture.js';
import { barDefinitions, barPart, type Gauge, type Gauges } from '../common/gauges.js';
import type { Keys } from '../common/keys.js';
import { KEEP } from '../common/surface.js';
import { settingBehaviours } from '../common/text.js';
import { type Behaviours, stores } from '../family.js';
import { bitmapSettings, type Graphics, storesColors } from './graphics.js';
import { scaler, valueWriter } from './text.js';

/** The commands that show a gauge's value as text. */
function valueBehaviours(graphics: Graphics, gauges: Gauges, use: ValueUse, colorCommand: string): Behaviours {
  const settings = valueSettingsAtReset(use);
  const colors = [8, 1];
  return {
    ...settingBehaviours(settings),
    [colorCommand]: storesColors(colors),
    [`${use}X`]: ([number, ...point], format): void => {
      const [scale, write] = [scaler(graphics.withStrings(format)), valueWriter(graphics)];
      const [style, inks] = [styleOf(graphics.core.target, settings, use), [...colors]];
      gauges.follow(number, 'text', (value) => write(scale(value), point, style, inks));
    },
  };
}

/** A share is a quotient, so a whole length can come out a little short: 0.29 * 100 is below 29. */
const truncated = (length: number): number => Math.floor(length + 1e-9);

export function barBehaviours(graphics: Graphics, bars: Gauges, keys: Keys): Behaviours {
  const { screen } = graphics.core;
  const current = { colors: [8, 1, 8], pattern: 0, border: 1, markerWidth: 0 };
  // Bit 0 of the type: in a frame. Bit 1: only a marker. Bit 2: drawn with a border.
  const painter = (box: Box, angle: number, [type]: number[]): Gauge['draw'] => {
    const { colors, pattern, border, markerWidth } = structuredClone(current);
    const [ink, paper, frame] = colors;
    const area = type & 1 ? inset(box, 1) : box;
    const { width: length, height: thickness } = turnedSize(area, angle);
    const marker = type & 2 ? markerWidth || Math.max(1, Math.min(thickness >> 1, length >> 3)) : undefined;
    return (share): void => {
      if (type & 1) screen.outline(box, () => graphics.colors.ink(frame));
      screen.fill(area, graphics.colors.ink(paper));
      const part = barPart(area, angle, share, marker, truncated);
      // A bar's border is drawn for a bar that grows upwards.
      if (type & 4) graphics.drawBorder(border, part, (angle + 3) & 3, [frame, paper, ink]);
      else screen.paint(part, graphics.pattern(pattern, [ink, paper], area));
    };
  };
  return {
    ...barDefinitions(bars, painter),
    ...bars.behaviours(['BA', 'BN', 'BS', 'BD', 'AB'], keys, graphics.erase),
    ...valueBehaviours(graphics, bars, 'B', 'FX'),
    FB: storesColors(current.colors),
    BM: stores(current, 'pattern'),
    BE: stores(current, 'border'),
    BB: stores(current, 'markerWidth'),
    YB: ([number]) => bars.tieToBacklight(number),
  };
}

/** The share of the needle that points most nearly at a touch. The dial's own angles are not known for sure. */
function nearestNeedle(graphics: Graphics, g16: G16): (u: number, v: number) => number {
  const [centreX, centreY] = g16.dial ?? [g16.width / 2, g16.height / 2];
  let directions: number[] | undefined;
  const directionOf = (index: number): number => {
    const frame = graphics.frame(g16, index);
    let [x, y] = [0, 0];
    frame?.pixels.forEach((pixel, i) => {
      if (pixel === g16.transparent) return;
      x += (frame.x ?? 0) + (i % frame.width) - centreX;
      y += (frame.y ?? 0) + Math.floor(i / frame.width) - centreY;
    });
    return Math.atan2(y, x);
  };
  return (u, v) => {
    directions ??= g16.entries.slice(1).map((_, index) => directionOf(index + 1));
    const nearness = directions.map((direction) => Math.cos(direction - Math.atan2(v - centreY, u - centreX)));
    return nearness.indexOf(Math.max(...nearness)) / Math.max(1, directions.length - 1);
  };
}

function instrument(graphics: Graphics, g16: G16, [x, y, , turns, start, end]: number[]): Gauge {
  const angle = turns & 3;
  const settings = { ...bitmapSettings(), angle };
  const box = { x: signed(x), y: signed(y), ...turnedSize(g16, angle) };
  const needleAt = nearestNeedle(graphics, g16);
  const { screen } = graphics.core;
  let liftNeedle: (() => void) | undefined;
  const putNeedle = (share: number): void => {
    const needle = graphics.frame(g16, 1 + Math.round(share * (g16.entries.length - 2)));
    if (!needle) return;
    const place = turnBox(box, angle, { ...needle, x: needle.x ?? 0, y: needle.y ?? 0 });
    const covered = screen.copy(place);
    graphics.drawRaster(g16, needle, place.x, place.y, settings);
    liftNeedle = (): void =>
      screen.paint(covered, (px, py) => {
        const isClear = pixelAt(needle, ...unturnPoint(place, angle, px, py)) === g16.transparent;
        return isClear ? KEEP : pixelAt(covered, px - covered.x, py - covered.y);
      });
  };
  return {
    box,
    start,
    end,
    draw(share): void {
      liftNeedle?.();
      graphics.drawFrame(g16, 0, x, y, settings);
      putNeedle(share);
    },
    move(share): void {
      liftNeedle?.();
      putNeedle(share);
    },
    shareAt: (px, py): number => needleAt(...unturnPoint(box, angle, px, py)),
  };
}

export function instrumentBehaviours(graphics: Graphics, instruments: Gauges, keys: Keys): Behaviours {
  return {
    ...instruments.behaviours(['IA', 'IN', 'IS', 'ID', 'A+'], keys, graphics.erase),
    ...valueBehaviours(graphics, instruments, 'I', 'FI'),
    IP: ([number, ...operands]): void => {
      const g16 = graphics.core.open('instrument', operands[2], parseG16);
      if (g16) instruments.define(number, instrument(graphics, g16, operands));
    },
    'Y+': ([number]) => instruments.tieToBacklight(number),
  };
}
