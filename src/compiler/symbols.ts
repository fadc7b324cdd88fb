import { clamp, seededRandom } from '../support/numbers.js';
import type { Text } from './characters/typed.js';
import { Constants } from './constants.js';

/** The state that expressions read and change: constants and the sequence of RANDOM. */
export class Symbols {
  readonly numbers = new Constants<number>();
  readonly texts = new Constants<Text>('!');
  private readonly nextRandom = seededRandom(1);
  private lastRandom?: number;

  /** With `delta`, the result lies at most that far from the one before. */
  random(from: number, to: number, delta?: number): number {
    let [low, high] = [Math.min(from, to), Math.max(from, to)];
    if (delta !== undefined && this.lastRandom !== undefined) {
      const centre = clamp(this.lastRandom, low, high);
      [low, high] = [Math.max(low, centre - Math.abs(delta)), Math.min(high, centre + Math.abs(delta))];
    }
    this.lastRandom = low + Math.floor(this.nextRandom() * (high - low + 1));
    return this.lastRandom;
  }
}
