import { InvalidArgumentError } from 'commander';
import { InputError } from '../../support/errors.js';

/** Makes an option's parser from a function that throws InputError, so that a wrong value counts as wrong usage. */
export function optionParser<T>(parse: (text: string) => T): (text: string) => T {
  return (text): T => {
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InvalidArgumentError(`${error.message}${error.fix ? `; ${error.fix}` : ''}`);
    }
  };
}

/** Parses a whole number, written as 255, 0xFF or, as in a source, $FF or %11111111. */
export function integer(low: number, high: number): (text: string) => number {
  return (text): number => {
    const value = text.trim() === '' ? Number.NaN : Number(text.replace(/^\$/, '0x').replace(/^%/, '0b'));
    if (Number.isInteger(value) && value >= low && value <= high) return value;
    throw new InvalidArgumentError(`Give a whole number from ${low} to ${high}.`);
  };
}

/** Parses two whole numbers, such as 10,20. `form` shows the user how to write them. */
export function pair(text: string, separator: RegExp, form: string, low = 0, high = 0xffff): [number, number] {
  const parts = text.split(separator);
  if (parts.length !== 2) throw new InvalidArgumentError(`Write it as ${form}.`);
  return [integer(low, high)(parts[0]), integer(low, high)(parts[1])];
}

/** Collects the values of an option that may be given several times. */
export function repeated<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []): T[] => [...earlier, parse(text)];
}
