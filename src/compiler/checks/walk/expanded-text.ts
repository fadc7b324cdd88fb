import { splitAtStringCode } from '../../../assets/fonts/text-layout.js';
import { beforeNul, concat } from '../../../support/bytes.js';
import { sum } from '../../../support/numbers.js';
import { drawsText } from '../../../targets/rules/text-placement.js';
import type { Text } from '../../characters/typed.js';
import type { Definition, Definitions, PlacedInstruction } from '../../definitions.js';
import type { Place } from '../../diagnostics.js';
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
  /** The numbers of strings that neither this page nor page 0 has. */
  missingStrings: number[];
}

/** Bounds the time that the checks spend on a program that draws long strings again and again. */
const MAX_TEXT_BYTES = 8_000_000;

function withoutStrings(instruction: PlacedInstruction, page: number): ExpandedText {
  const { data, text, place } = instruction;
  return { bytes: data, typed: text, instruction, place, page, missingStrings: [] };
}

function textOfString({ data, text = [], place, page }: Definition): ExpandedText {
  const bytes = beforeNul(data);
  return { bytes, typed: text.slice(0, bytes.length), place, page, missingStrings: [] };
}

/** Puts the stored strings into the texts of commands, and remembers each different result. */
export class TextExpander {
  private readonly expansions = new Map<PlacedInstruction, Map<string, ExpandedText>>();
  private readonly shownStrings = new Set<Definition>();
  private bytesLeft = MAX_TEXT_BYTES;

  constructor(private readonly definitions: Definitions) {}

  /** Undefined if the command draws no text, or if we cannot tell what it draws. */
  textOf({ macro, instruction, settings, page }: CommandRun): ExpandedText | undefined {
    if (!drawsText(instruction) || this.bytesLeft < 0) return undefined;
    const { data } = instruction;
    const code = settings.ST?.[0];
    // If the string code is unknown, any control character may be it.
    if (code === undefined && data.some((byte) => byte < 32)) return undefined;
    const { plain, numbers } = splitAtStringCode(data, code ?? 0);
    const hasStrings = plain.length < data.length;
    const key = hasStrings ? `${code} ${page}` : '';
    const known = this.expansions.get(instruction) ?? new Map<string, ExpandedText>();
    const text =
      known.get(key) ??
      (hasStrings ? this.withStrings(instruction, plain, numbers, page) : withoutStrings(instruction, macro.page));
    if (text) this.expansions.set(instruction, known.set(key, text));
    this.bytesLeft -= data.length + (hasStrings ? (text?.bytes.length ?? this.bytesLeft) : 0);
    return text;
  }

  private withStrings(
    instruction: PlacedInstruction,
    plain: Uint8Array,
    numbers: readonly number[],
    page: number,
  ): ExpandedText | undefined {
    const found = numbers.map((number) => this.definitions.visible('string', number, page));
    const strings = found.filter((string) => string !== undefined);
    if (sum(strings.map(({ data }) => data.length)) > this.bytesLeft) return undefined;
    for (const string of strings) this.shownStrings.add(string);
    const parts = [{ bytes: plain, typed: instruction.text.slice(0, plain.length) }, ...strings.map(textOfString)];
    return {
      ...withoutStrings(instruction, page),
      bytes: concat(parts.map(({ bytes }) => bytes)),
      typed: parts.flatMap(({ typed }) => typed),
      stringsAt: plain.length,
      missingStrings: numbers.filter((_, index) => !found[index]),
    };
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
