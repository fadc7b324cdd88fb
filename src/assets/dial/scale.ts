import { InputError } from '../../support/errors.js';
import { range } from '../../support/numbers.js';

export interface Interval {
  low: number;
  high: number;
}

export interface Tick {
  value: number;
  /** Only main ticks have a label. */
  label?: string;
}

/** In order of preference. */
const ROUND_STEPS = [1, 2, 5, 10, 20, 2.5, 3, 4, 6, 9];
const MAX_TICKS = 360;
/** The largest value that `#IA` accepts. */
const MAX_VALUE = 254;

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;

function decimalsOf(value: number): number {
  return range(0, 6).find((decimals) => Math.abs(Number(value.toFixed(decimals)) - value) < 1e-9) ?? 6;
}

/** A round step that gives at most `most` parts, and if possible meets both ends. */
export function roundStep({ low, high }: Interval, most: number): number {
  const span = high - low;
  const power = 10 ** Math.floor(Math.log10(span / most));
  const steps = ROUND_STEPS.map((each) => each * power).filter((step) => span / step <= most + 1e-6);
  const meetsEnds = (step: number): boolean => span / step >= most / 2.5 && isWhole(low / step) && isWhole(high / step);
  return steps.find(meetsEnds) ?? steps[0];
}

/** Into how many round parts a step is cut, at most `most`. */
export function roundParts(step: number, most: number): number {
  const digits = Number(step.toExponential(5).replace(/\.|0*e.*/g, ''));
  const divided = digits <= 2 ? digits * 10 : digits;
  return (digits === 2 ? [4, 2] : [5, 4, 3, 2]).find((parts) => parts <= most && divided % parts === 0) ?? 1;
}

/**
 * If whole steps lead from the low end to the high end, main ticks start at the low end. Otherwise they lie on the
 * multiples of the step.
 */
export function ticksOf({ low, high }: Interval, step: number, parts: number): Tick[] {
  const origin = isWhole((high - low) / step) ? low : 0;
  const small = step / parts;
  const [first, last] = [Math.ceil((low - origin) / small - 1e-6), Math.floor((high - origin) / small + 1e-6)];
  if (last - first > MAX_TICKS)
    throw new InputError(
      `${last - first + 1} ticks would be too close together to tell apart`,
      'raise --step, or lower --minor',
    );
  if (step > high - low + 1e-9) throw new InputError(`the step ${step} is larger than the range`, 'lower --step');
  const decimals = Math.max(decimalsOf(step), decimalsOf(origin));
  return range(first, last).map((index) => {
    const value = Number((origin + index * small).toFixed(9)) + 0;
    return index % parts === 0 ? { value, label: value.toFixed(decimals) } : { value };
  });
}

/**
 * The values for `#IA` at both ends of the scale. A scale of 0..100 keeps its own values. A scale that does not suit
 * `#IA`, such as 0..5000, is divided into a round number of parts, counted from 0.
 */
export function valuesOf(scale: Interval): Interval {
  const { low, high } = scale;
  const span = high - low;
  if (isWhole(low) && isWhole(high) && span >= 20 && span <= MAX_VALUE)
    return low >= 0 && high <= MAX_VALUE ? scale : { low: 0, high: span };
  const power = 10 ** Math.floor(Math.log10(span / 100));
  const counts = [1, 2, 5, 10].map((each) => span / (each * power));
  return { low: 0, high: Math.round(counts.find((count) => count <= 160 && isWhole(count)) ?? 100) };
}
