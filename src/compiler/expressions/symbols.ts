import type { Span } from '../../../grammar/syntax.js';
import { clamp, seededRandom } from '../../support/numbers.js';
import { nearest } from '../../support/words.js';
import type { Text } from '../code-tables/typed.js';
import { FollowOn, type Place, unknownWord } from '../diagnostics/diagnostics.js';

interface Constant<T> {
  /** The name as it was first written. */
  name: string;
  /** Undefined after an assignment that failed. */
  value?: T;
  /** Set with -D. The value is kept at the source's first assignment. */
  overrides?: boolean;
  /** Defined by one of our default includes, and not by the user. */
  builtIn?: boolean;
  /** The first assignment in the source. */
  place?: Place;
}

/** Named values of one type. Names ignore letter case. */
class Constants<T> {
  private readonly table = new Map<string, Constant<T>>();
  /** A table of translations could not be read, so an unknown name may be one of its names. */
  isIncomplete = false;

  /** `mark` surrounds a name in the source, as the ! does in !TITLE!. */
  constructor(
    private readonly mark = '',
    /** Where to look for a name that was written without its marks. */
    private readonly texts?: Constants<Text>,
  ) {}

  get(name: string, span: Span): T {
    const constant = this.table.get(name.toUpperCase());
    if (constant?.value !== undefined) return constant.value;
    if (constant || this.isIncomplete) throw new FollowOn();
    const marked = (each: string): string => this.mark + each + this.mark;
    const guess = this.texts?.peek(name) ? `!${name}!` : nearest(marked(name), this.names.map(marked));
    const fix = `define it before this line, as in ${marked(name)} = ${this.mark ? '"text"' : 1}`;
    throw unknownWord(span, `unknown name ${marked(name)}`, guess, fix);
  }

  /** The value, if there is one. */
  peek(name: string): T | undefined {
    return this.table.get(name.toUpperCase())?.value;
  }

  placeOf(name: string): Place | undefined {
    return this.table.get(name.toUpperCase())?.place;
  }

  /** Every name as first written, built-in ones too. */
  get names(): string[] {
    return [...this.table.values()].map(({ name }) => name);
  }

  /** Assigns with `=`. Returns the constant's value, which is not `value` if -D overrides it. */
  set(name: string, value: T, place?: Place): T {
    const known = this.table.get(name.toUpperCase());
    const kept = known?.overrides ? (known.value ?? value) : value;
    this.table.set(name.toUpperCase(), {
      name: known?.name ?? name,
      value: kept,
      builtIn: place?.line.builtIn,
      place: known?.builtIn ? place : (known?.place ?? place),
    });
    return kept;
  }

  /** Assigns with `+=`, `++` and the like. Unlike `=`, these change a value from -D. */
  update(name: string, value: T): T {
    const known = this.table.get(name.toUpperCase());
    this.table.set(name.toUpperCase(), {
      name: known?.name ?? name,
      value,
      place: known?.builtIn ? undefined : known?.place,
    });
    return value;
  }

  override(name: string, value: T): void {
    this.table.set(name.toUpperCase(), { name, value, overrides: true });
  }

  /** Marks a name whose assignment failed, so that its uses are not reported as errors too. */
  markFailed(name: string): void {
    if (!this.table.has(name.toUpperCase())) this.table.set(name.toUpperCase(), { name });
  }

  /** The user's own constants, with their last values. */
  own(): Map<string, T> {
    const own = new Map<string, T>();
    for (const { name, value, builtIn } of this.table.values())
      if (!builtIn && value !== undefined) own.set(name, value);
    return own;
  }
}

/** The state that expressions read and change: constants and the sequence of RANDOM. */
export class Symbols {
  readonly texts = new Constants<Text>('!');
  readonly numbers = new Constants<number>('', this.texts);
  /** After `KeyBack = TmHome`, KEYBACK leads to TMHOME. Both names are in upper case. */
  readonly copiedFrom = new Map<string, string>();
  private readonly nextRandom = seededRandom(1);
  private lastRandom?: number;

  /** Whether two names are the same, or one was copied from the other, directly or through other constants. */
  areAliases(one: string, other: string): boolean {
    return this.withOrigins(one).has(other.toUpperCase()) || this.withOrigins(other).has(one.toUpperCase());
  }

  /** The name in upper case, and those that it was copied from. */
  private withOrigins(name: string): Set<string> {
    const names = new Set([name.toUpperCase()]);
    for (const each of names) names.add(this.copiedFrom.get(each) ?? each);
    return names;
  }

  /** While this is set, unknown names are not reported. Returns the setting before. */
  setIncomplete(isIncomplete: boolean): boolean {
    const before = this.numbers.isIncomplete;
    this.numbers.isIncomplete = isIncomplete;
    this.texts.isIncomplete = isIncomplete;
    return before;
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
