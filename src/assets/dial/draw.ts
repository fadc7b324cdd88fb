// Draws the face and the needle of a round instrument as two SVG files, for `edipc dial`. The origin of both drawings
// is the needle's pivot. scale.ts chooses the ticks.

import { InputError } from '../../support/errors.js';
import { clamp } from '../../support/numbers.js';
import type { TextOutline } from '../fonts/text-outline.js';
import { type Interval, roundParts, roundStep, type Tick, ticksOf } from './scale.js';

export interface Zone extends Interval {
  color: string;
}

export interface Design {
  size: number;
  range: Interval;
  sweep: number;
  step?: number;
  minor?: number;
  zones: Zone[];
  caption?: string;
  colors: { face: string; text: string; needle: string; background?: string };
  outline(text: string, size: number): TextOutline;
}

interface Label {
  text: string;
  /** The position of the label's centre, measured from the pivot. */
  x: number;
  y: number;
  width: number;
  size: number;
}

export const THEMES = {
  dark: { face: '#182029', text: '#eff3f7', needle: '#ff6142' },
  light: { face: '#ffffff', text: '#212c39', needle: '#de3429' },
};

/** The first line of a needle's file. It marks the file as one that edipc may overwrite. */
export const NEEDLE_MARK = '<!-- A needle from edipc dial, which may replace it. Remove this line to keep it. -->\n';

/** Radii, as shares of the dial's. */
const [RIM, SCALE, MINOR_END, MAIN_END, LABELS] = [0.96, 0.88, 0.82, 0.77, 0.72];
/** The height of digits, as a share of the font size. */
const FIGURES = 0.73;
/** A font size, in pixels. */
const MIN_TEXT_SIZE = 8;

const round2 = (value: number): number => Number(value.toFixed(2));

/** A full turn starts at the top, and any other scale is centred on it. */
export function anglesOf(sweep: number): [from: number, to: number] {
  const from = sweep === 360 ? 0 : -(sweep >> 1);
  return [from, from + sweep];
}

function directionOf({ range, sweep }: Design, value: number): [x: number, y: number] {
  const radians = ((anglesOf(sweep)[0] + (sweep * (value - range.low)) / (range.high - range.low)) * Math.PI) / 180;
  return [Math.sin(radians), -Math.cos(radians)];
}

function pointAt(design: Design, value: number, share: number): string {
  return directionOf(design, value)
    .map((part) => round2((part * share * design.size) / 2))
    .join(' ');
}

function svg({ size }: Design, elements: string[]): string {
  const box = `width="${size}" height="${size}" viewBox="${-size / 2} ${-size / 2} ${size} ${size}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${box}>\n${elements.map((each) => `  ${each}\n`).join('')}</svg>\n`;
}

function arc(design: Design, { low, high, color }: Zone): string {
  const share = (SCALE + MINOR_END) / 2;
  const radius = round2((share * design.size) / 2);
  // Drawn in two halves, because one SVG arc cannot make a full circle.
  const halves = [(low + high) / 2, high].map((value) => `A${radius} ${radius} 0 0 1 ${pointAt(design, value, share)}`);
  const width = round2(((SCALE - MINOR_END) * design.size) / 2);
  return `<path d="M${pointAt(design, low, share)}${halves.join('')}" fill="none" stroke="${color}" stroke-width="${width}"/>`;
}

function marks(design: Design, ticks: Tick[], end: number, width: number, opacity: number): string {
  const lines = ticks.map(({ value }) => `M${pointAt(design, value, SCALE)}L${pointAt(design, value, end)}`);
  return `<path d="${lines.join('')}" stroke="${design.colors.text}" stroke-width="${round2(width)}" opacity="${opacity}"/>`;
}

function labelOf(design: Design, { value, label = '' }: Tick, size: number): Label {
  const [x, y] = directionOf(design, value);
  const width = design.outline(label, size).advance;
  if (width > design.size / 2)
    throw new InputError(
      `the number ${label} does not fit on the dial`,
      'raise --size, or use a larger unit in --range',
    );
  const radius = (LABELS * design.size - Math.abs(x) * width - Math.abs(y) * size * FIGURES) / 2;
  return { text: label, x: x * radius, y: y * radius, width, size };
}

function collide(a: Label, b: Label): boolean {
  return Math.abs(a.x - b.x) < (a.width + b.width + a.size * 0.7) / 2 && Math.abs(a.y - b.y) < (a.size + b.size) / 2;
}

/** Crowded figures are first made smaller, and then only every second or third is kept. */
function figuresOf(design: Design, main: Tick[]): Label[] {
  const ticks = main.filter(({ value }) => design.sweep < 360 || value < design.range.high);
  for (let every = 1; ; every++) {
    for (const share of [1, 0.88, 0.76]) {
      const size = Math.max(MIN_TEXT_SIZE, share * (5 + design.size * 0.045));
      const labels = ticks.filter((_, index) => index % every === 0).map((tick) => labelOf(design, tick, size));
      if (!labels.some((a, index) => labels.slice(index + 1).some((b) => collide(a, b)))) return labels;
    }
  }
}

/** Places the caption under the pivot, as large as the figures and the rim allow. */
function captionOf(design: Design, text: string, figures: Label[]): Label {
  for (let size = Math.max(MIN_TEXT_SIZE, 5 + design.size * 0.05); size >= MIN_TEXT_SIZE - 1; size *= 0.95) {
    const width = design.outline(text, size).advance;
    for (const share of design.sweep > 300 ? [0.16] : [0.3, 0.35, 0.16]) {
      const label = { text, x: 0, y: share * design.size, width, size };
      const isInside = Math.hypot(width / 2, label.y + size / 2) < (SCALE * design.size) / 2;
      if (isInside && !figures.some((figure) => collide(label, figure))) return label;
    }
  }
  throw new InputError(`the caption "${text}" does not fit on the dial`, 'shorten the caption, or raise --size');
}

function lettering(design: Design, { text, x, y, width, size }: Label): string {
  // Text is sharper if its baseline lies exactly between two rows of pixels.
  const baseline = Math.round(design.size / 2 + y + (size * FIGURES) / 2) - design.size / 2;
  const place = `translate(${round2(x - width / 2)} ${baseline})`;
  return `<path transform="${place}" fill="${design.colors.text}" d="${design.outline(text, size).path}"/>`;
}

export function drawFace(design: Design): string {
  const { size, range, sweep, colors, caption } = design;
  const radius = size / 2;
  const length = (radius * SCALE * sweep * Math.PI) / 180;
  const step = design.step ?? roundStep(range, clamp(length / Math.max(30, size * 0.19), 2, 12));
  const parts = design.minor ?? roundParts(step, (length * step) / (range.high - range.low) / 5);
  const ticks = ticksOf(range, step, parts);
  const [main, minor] = [ticks.filter(({ label }) => label), ticks.filter(({ label }) => !label)];
  const figures = figuresOf(design, main);
  const labels = caption ? [...figures, captionOf(design, caption, figures)] : figures;
  const rim = `r="${round2((radius * (1 + RIM)) / 2)}" stroke-width="${round2(radius * (1 - RIM))}"`;
  return svg(design, [
    ...(colors.background
      ? [`<rect x="${-radius}" y="${-radius}" width="${size}" height="${size}" fill="${colors.background}"/>`]
      : []),
    `<circle r="${radius}" fill="${colors.face}"/>`,
    `<circle ${rim} fill="none" stroke="${colors.text}" opacity="0.3"/>`,
    ...design.zones.map((zone) => arc(design, zone)),
    marks(design, minor, MINOR_END, Math.max(1, size / 200), 0.6),
    marks(design, main, MAIN_END, Math.max(1.5, size / 90), 1),
    ...labels.map((label) => lettering(design, label)),
  ]);
}

export function drawNeedle(design: Design): string {
  const { face, text, needle } = design.colors;
  const scaled = (share: number): number => round2((share * design.size) / 2);
  const [tip, base] = [Math.max(0.5, scaled(0.008)), Math.max(1.5, scaled(0.036))];
  return (
    NEEDLE_MARK +
    svg(design, [
      `<path d="M${-tip} ${scaled(-MINOR_END)}H${tip}L${base} ${scaled(0.18)}H${-base}Z" fill="${needle}"/>`,
      `<circle r="${scaled(0.09)}" fill="${text}"/>`,
      `<circle r="${scaled(0.035)}" fill="${face}"/>`,
    ])
  );
}
