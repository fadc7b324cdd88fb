import { PAGES } from '../../../displays/kinds.js';
import { splitAtStringCode } from '../../../displays/rules/text-layout.js';
import { drawsText } from '../../../displays/rules/text-placement.js';
import { beforeNul, concat } from '../../../support/bytes.js';
import { sum } from '../../../support/numbers.js';
import type { Text } from '../../code-tables/typed.js';
import type { Place } from '../../diagnostics/diagnostics.js';
import type { Definition, Definitions, PlacedInstruction } from '../../program/definitions.js';
import type { CommandRun } from './macro-follower.js';

/** A text as the display gets it, with the strings of one page in place of their numbers. */
export interface ExpandedText {
  bytes: Uint8Array;
  /** For each byte, what stood in the source: a number, or a character with the place of its quotes. */
  typed: Text;
  /** The command that draws it. A string that only the host shows has none. */
  instruction?: PlacedInstruction;
  /** The place of that command or string. */
  place: Place;
  /** The page of its strings. For a text without strings, the page of its macro. */
  page: number;
  /** Where the strings begin in `bytes`, if the text has the string code. */
  stringsAt?: number;
  /** The strings that it shows, in order. */
  strings: Definition[];
  /** The numbers of strings that neither this page nor page 0 has. */
  missingStrings: number[];
}

/** Bounds the time that the checks spend on a program that draws long strings again and again. */
const MAX_TEXT_BYTES = 8_000_000;

function withoutStrings(instruction: PlacedInstruction, page: number): ExpandedText {
  const { data, text, place } = instruction;
  return { bytes: data, typed: text, instruction, place, page, strings: [], missingStrings: [] };
}

function textOfString(string: Definition): ExpandedText {
  const { data, text = [], place, page } = string;
  const bytes = beforeNul(data);
  return { bytes, typed: text.slice(0, bytes.length), place, page, strings: [string], missingStrings: [] };
}

/** Puts the stored strings into the texts of commands, and remembers each different result. */
export class TextExpander {
  /** The results for each command, by string code and page. The key 0 is for the text without strings. */
  private readonly expansions = new Map<PlacedInstruction, Map<number, ExpandedText>>();
  private readonly shownStrings = new Map<Definition, ExpandedText>();
  private bytesLeft = MAX_TEXT_BYTES;

  /** `stringCodes` are the codes that the program's #ST commands set. */
  constructor(
    private readonly definitions: Definitions,
    private readonly stringCodes: readonly number[],
  ) {}

  /** Undefined if the command draws no text, or if we cannot tell what it draws. */
  textOf(run: CommandRun): ExpandedText | undefined {
    return drawsText(run.instruction) ? this.expand(run) : undefined;
  }

  /** The same for what a command writes to the terminal. */
  terminalTextOf(run: CommandRun): ExpandedText | undefined {
    return run.instruction.command.letters === 'ZT' ? this.expand(run) : undefined;
  }

  private expand({ macro, instruction, settings, page }: CommandRun): ExpandedText | undefined {
    if (this.bytesLeft < 0) return undefined;
    const { data } = instruction;
    // Where the string code is unknown, a control character that some #ST sets is surely meant as that code.
    const code = settings.ST?.[0] ?? data.find((byte) => byte > 0 && byte < 32 && this.stringCodes.includes(byte));
    // Any other control character may be a string code that the host has set.
    if (code === undefined && data.some((byte) => byte < 32)) return undefined;
    const hasStrings = code !== undefined && code > 0 && data.includes(code);
    const key = hasStrings ? code * PAGES + page : 0;
    const known = this.expansions.get(instruction) ?? new Map<number, ExpandedText>();
    const text =
      known.get(key) ??
      (hasStrings ? this.withStrings(instruction, code, page) : withoutStrings(instruction, macro.page));
    this.bytesLeft -= Math.max(data.length, text?.bytes.length ?? 0);
    if (text) this.expansions.set(instruction, known.set(key, text));
    return text;
  }

  /** Undefined if the result would be longer than what is left of `MAX_TEXT_BYTES`. */
  private withStrings(instruction: PlacedInstruction, code: number, page: number): ExpandedText | undefined {
    const { plain, numbers } = splitAtStringCode(instruction.data, code);
    const found = numbers.map((number) => this.definitions.visible('string', number, page));
    const strings = found.filter((string) => string !== undefined);
    if (sum(strings.map(({ data }) => data.length)) > this.bytesLeft) return undefined;
    const parts = strings.map((string) => this.showString(string));
    return {
      bytes: concat([plain, ...parts.map(({ bytes }) => bytes)]),
      typed: instruction.text.slice(0, plain.length).concat(...parts.map(({ typed }) => typed)),
      instruction,
      place: instruction.place,
      page,
      stringsAt: plain.length,
      strings,
      missingStrings: numbers.filter((_, index) => !found[index]),
    };
  }

  private showString(string: Definition): ExpandedText {
    const text = this.shownStrings.get(string) ?? textOfString(string);
    this.shownStrings.set(string, text);
    return text;
  }

  /** All results so far in source order, and with them each text and string that is in no result, as it was typed. */
  allTexts(): ExpandedText[] {
    return this.definitions.all.flatMap((definition) => {
      if (definition.text) return this.shownStrings.has(definition) ? [] : [textOfString(definition)];
      return (definition.macro?.instructions ?? [])
        .filter(drawsText)
        .flatMap((each) => [...(this.expansions.get(each)?.values() ?? [withoutStrings(each, definition.page)])]);
    });
  }
}
