import { InvalidArgumentError } from 'commander';
import type { Zone } from '../../dial/draw.js';
import type { Interval } from '../../dial/scale.js';

const NUMBER = /^[-+]?\d{1,7}(?:\.\d{1,4})?$/;
const COLORS = new Map(
  Object.entries({
    red: 'ef4938',
    orange: 'ff9a29',
    yellow: 'f7cf31',
    green: '39be7b',
    blue: '429ef7',
    black: '000000',
    white: 'ffffff',
  }),
);

export function positive(text: string): number {
  if (NUMBER.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, such as 10 or 0.5.');
}

export function interval(text: string): Interval {
  const ends = text.split('..');
  const [low, high] = ends.map(Number);
  if (ends.length === 2 && ends.every((end) => NUMBER.test(end)) && low < high) return { low, high };
  throw new InvalidArgumentError('Write it as LOW..HIGH, the lower first, such as -20..60 or 0..2.5.');
}

export function color(text: string): string {
  const digits = COLORS.get(text.toLowerCase()) ?? /^[#$]?([\da-f]{6})$/i.exec(text)?.[1];
  if (digits) return `#${digits}`;
  throw new InvalidArgumentError(
    `Give six hexadecimal digits, such as FF8000, or one of ${[...COLORS.keys()].join(', ')}.`,
  );
}

export function zone(text: string): Zone {
  const parts = text.split(':');
  if (parts.length !== 2) throw new InvalidArgumentError('Write it as LOW..HIGH:COLOR, such as 80..100:red.');
  return { ...interval(parts[0]), color: color(parts[1]) };
}
