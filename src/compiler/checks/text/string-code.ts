/** Finds texts that hold the number of a stored string where the display takes that number as a character. */
import { parseLine } from '../../../../grammar/parse-line.js';
import type { Argument } from '../../../../grammar/syntax.js';
import type { Target } from '../../../displays/targets/target.js';
import { groupBy } from '../../../support/numbers.js';
import { isTyped } from '../../code-tables/typed.js';
import type { Place } from '../../diagnostics/diagnostics.js';
import type { CheckContext } from '../../pass.js';
import type { Definition, PlacedInstruction } from '../../program/definitions.js';
import { isCharacterOfAnyFont } from '../command-data.js';
import type { ExpandedText } from '../walk/expanded-text.js';
import type { Visit } from '../walk/walk.js';

/** BS, LF, FF and CR move the terminal's cursor. */
const TERMINAL_CONTROLS = [8, 10, 12, 13];

/** The arguments of a line as they were spelt, without blanks and in lower case. Plain numbers are left empty. */
function namedArguments(target: Target, { line }: Place): string[] {
  const { statement } = parseLine(line.text, (letters) => target.commands.has(letters));
  const spell = ({ type, start, end }: Argument): string =>
    type === 'number' || type === 'quoted' ? '' : line.text.slice(start, end).replace(/\s/g, '').toLowerCase();
  return statement && 'args' in statement ? statement.args.map(spell) : [];
}

class StringCodeCheck {
  /** The definitions of each string number, one for each page. */
  private readonly strings: Map<number, Definition[]>;
  private readonly stringCodes: Set<number>;

  constructor(
    private readonly build: CheckContext,
    private readonly target: Target,
    visits: readonly Visit[],
  ) {
    const strings = build.definitions.all.filter(({ kind }) => kind === 'string');
    this.strings = groupBy(strings, ({ number }) => number);
    const settings = visits.filter(({ instruction }) => instruction.command.letters === 'ST');
    this.stringCodes = new Set(settings.map(({ instruction }) => instruction.values[0]).filter((code) => code > 0));
  }

  /** `inForce` is the string code of the display when it draws the text, or 0 for none. */
  check(instruction: PlacedInstruction, { stringsAt }: ExpandedText, inForce: number | undefined): void {
    const isTerminal = instruction.command.letters === 'ZT';
    const plain = instruction.text.slice(0, stringsAt);
    for (const [index, unit] of plain.entries()) {
      if (isTyped(unit) || unit === 0 || (isTerminal && TERMINAL_CONTROLS.includes(unit))) continue;
      const next = plain[index + 1];
      const leadsString = typeof next === 'number' && this.strings.has(next);
      if (leadsString && inForce !== undefined && this.looksLikeStringCode(unit, inForce)) {
        this.reportCodeNotInForce(instruction, unit, next, inForce);
        return;
      }
      if (this.looksLikeStringNumber(instruction, unit, index)) {
        this.reportMissingCode(instruction, unit, inForce);
        return;
      }
    }
  }

  private drawsNothing(code: number): boolean {
    return code < 32 && !isCharacterOfAnyFont(this.build.definitions, code);
  }

  private looksLikeStringCode(code: number, inForce: number): boolean {
    // Where a string code is in force, two small numbers are more likely two strings.
    return this.stringCodes.has(code) || (this.drawsNothing(code) && (inForce === 0 || !this.strings.has(code)));
  }

  /** A number may also be meant as a character. So it counts only if it draws nothing, or has the string's name. */
  private looksLikeStringNumber(
    { command, place, leadingNumber }: PlacedInstruction,
    code: number,
    index: number,
  ): boolean {
    const strings = this.strings.get(code);
    if (!strings) return false;
    // A small number just before the quotes is reported as a surplus operand.
    if (this.drawsNothing(code)) return index > 0 || !leadingNumber || command.letters === 'ZT';
    const names = namedArguments(this.target, place)
      .slice(command.operands.length - 1)
      .filter(Boolean);
    const nameOf = ({ constant, place }: Definition): string =>
      constant?.toLowerCase() ?? namedArguments(this.target, place)[0];
    return names.length > 0 && strings.some((string) => names.includes(nameOf(string)));
  }

  private reportCodeNotInForce({ place }: PlacedInstruction, code: number, number: number, inForce: number): void {
    const cause = inForce === 0 ? 'no string code is set here' : `the string code is ${inForce} here`;
    const message = `${cause}, so ${code} and ${number} are taken as characters, and string ${number} is not shown`;
    const fix =
      inForce === 0
        ? `put #ST ${code} before this command, or into each start-up macro`
        : `write ${inForce} in place of ${code}, or put #ST ${code} before this command`;
    this.build.reporter.warn('no-string-code', place, message, fix);
  }

  private reportMissingCode({ place }: PlacedInstruction, number: number, inForce: number | undefined): void {
    const message = `there is no string code before ${number}, so it is taken as a character, and string ${number} is not shown`;
    const code = inForce || ([...this.stringCodes].at(0) ?? 1);
    const setting = inForce ? '' : `, and #ST ${code} before this command`;
    const fix = `put the string code ${code} before the string's number${setting}`;
    this.build.reporter.warn('no-string-code', place, message, fix);
  }
}

export function checkStringCodes(build: CheckContext, target: Target, visits: readonly Visit[]): void {
  if (!build.definitions.all.some(({ kind }) => kind === 'string')) return;
  const check = new StringCodeCheck(build, target, visits);
  // The page does not matter here, so each command is checked once for each string code.
  const checked = new Map<PlacedInstruction, Set<number | undefined>>();
  for (const { instruction, settings, terminalText, text = terminalText } of visits) {
    const inForce = settings.ST?.[0];
    if (!text || checked.get(instruction)?.has(inForce)) continue;
    checked.set(instruction, (checked.get(instruction) ?? new Set<number | undefined>()).add(inForce));
    check.check(instruction, text, inForce);
  }
}
