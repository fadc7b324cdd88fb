import type { Box } from '../../../assets/pixels/geometry.js';
import { latin1Bytes, latin1Text } from '../../../support/bytes.js';
import type { FontSettings } from '../text.js';
import type { Graphics } from './graphics.js';

/** Turns a value into text by a format such as "0=-12,00;100=12,00": two points of a straight line. */
export function scaler(format: Uint8Array): (value: number) => string {
  const number = String.raw`\s*(\d+)\s*=\s*([-+]?\d*(?:[.,]\d*)?)\s*`;
  const [, from, low, to, high] = new RegExp(`^${number};${number}`).exec(latin1Text(format)) ?? [];
  if (from === undefined || from === to) return String;
  const decimals = Math.min(4, Math.max(...[low, high].map((text) => text.split(/[.,]/)[1]?.length ?? 0)));
  const [start, end] = [low, high].map((text) => Number(text.replace(',', '.')) || 0);
  return (value) => {
    const scaled = start + ((value - Number(from)) * (end - start)) / (Number(to) - Number(from));
    const text = scaled.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
    return `${low}${high}`.includes(',') ? text.replace('.', ',') : text;
  };
}

/** Draws a changing text that ends at x, and wipes what a longer one left. */
export function valueWriter(
  graphics: Graphics,
): (value: string, x: number, y: number, settings: FontSettings, colors: number[]) => void {
  const previous = new Map<string, Box>();
  return (value, x, y, settings, colors): void => {
    const { screen } = graphics.core;
    const text = graphics.text(latin1Bytes(value), settings, colors);
    if (!text) return;
    const box = text.block.boxAt(x, y, 2);
    screen.fill(previous.get(`${x} ${y}`) ?? box, graphics.colors.ink(colors[1]));
    previous.set(`${x} ${y}`, box);
    text.block.draw(screen, box, 2, text.ink);
  };
}
