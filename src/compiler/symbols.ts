import { clamp, seededRandom } from '../support/numbers.js';
import { Constants } from './constants.js';

/** The state that expressions read and change: constants, code tables and the sequence of RANDOM. */
export class Symbols {
  readonly numbers = new Constants<number>();
  readonly texts = new Constants<Uint8Array>('!');
  private readonly codeTables = new Map<number, Map<string, number>>();
  private codeTableNumber = 0;
  private readonly nextRandom = seededRandom(1);
  private lastRandom?: number;

  get codeTable(): Map<string, number> | undefined {
    return this.codeTables.get(this.codeTableNumber);
  }

  /** 0 is none. */
  selectCodeTable(number: number): void {
    if (number > 0 && !this.codeTables.has(number)) this.codeTables.set(number, new Map());
    this.codeTableNumber = number;
  }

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
