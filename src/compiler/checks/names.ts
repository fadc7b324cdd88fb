/**
 * Checks the constants that are typed as operands. A display sees only numbers, and each kind of macro or object counts
 * from its own 0. So `#MN TmRoast` compiles, but runs the normal macro that has the touch macro's number.
 */
import { directiveOf, isMacroKind, type Kind, type MacroKind, nounOf } from '../../displays/kinds.js';
import { splitLines, splitMenuKey } from '../../displays/rules/text-layout.js';
import type { Operand, Target } from '../../displays/targets/target.js';
import { groupBy } from '../../support/numbers.js';
import { fileAndLine, type Place } from '../diagnostics/diagnostics.js';
import type { CheckContext, Pass } from '../pass.js';
import type { Definition, PlacedInstruction } from '../program/definitions.js';
import type { ExpandedText } from './walk/expanded-text.js';

/** A constant as it was typed in a command. */
interface Use {
  name: string;
  number: number;
  place: Place;
}

/** Besides the codes of an eDIP's keys, these operands run a macro if there is one. By command and operand. */
const OTHER_CODES: Readonly<Record<string, MacroKind>> = {
  'TH code': 'touchMacro',
  'TV code': 'touchMacro',
  'AM menuCode': 'menuMacro',
  'YD bitMacro': 'bitMacro',
  'YX matrixMacro': 'matrixMacro',
  'VM analogMacro': 'analogMacro',
};

function kindRunBy(target: Target, letters: string, { name, mayRun }: Operand): MacroKind | undefined {
  // A display without menu macros runs normal macros from its menus.
  if (letters === 'NM') return target.kinds.includes('menuMacro') ? 'menuMacro' : 'macro';
  return mayRun ?? OTHER_CODES[`${letters} ${name}`];
}

function useAt({ names, place }: PlacedInstruction, index: number, number: number): Use | undefined {
  const typed = names?.[index];
  return typed && { name: typed.name, number, place: { line: place.line, span: typed } };
}

export class NameCheck {
  /** What each constant has given its number to, by its name in upper case. */
  private readonly byName: Map<string | undefined, Definition[]>;
  /** The stored definitions of each kind and number, on all pages. */
  private readonly byNumber: Map<string, Definition[]>;
  /** The constants, in upper case, that are the first code of a menu. */
  private readonly menuStarts: Set<string | undefined>;

  constructor(
    private readonly build: CheckContext & Pick<Pass, 'symbols'>,
    private readonly target: Target,
    instructions: readonly PlacedInstruction[],
  ) {
    const { all } = build.definitions;
    const withNames = all.filter(({ constant }) => constant);
    const stored = all.filter(({ data }) => data.length > 0);
    this.byName = groupBy(withNames, ({ constant }) => constant?.toUpperCase());
    this.byNumber = groupBy(stored, ({ kind, number }) => `${kind} ${number}`);
    // A constant that numbers one thing after another is a counter, and is the name of none of them.
    for (const [name, named] of this.byName)
      if (named.some(({ number }) => number !== named[0].number)) this.byName.delete(name);
    const menus = instructions.filter(({ command }) => command.letters === 'AM');
    this.menuStarts = new Set(menus.map(({ names, values }) => names?.[values.length - 1]?.name.toUpperCase()));
  }

  checkOperands(instruction: PlacedInstruction): void {
    const { command, values, names } = instruction;
    if (!names) return;
    command.operands.forEach((operand, index) => {
      const use = index < values.length && values[index] !== operand.none && useAt(instruction, index, values[index]);
      if (!use) return;
      const runs = kindRunBy(this.target, command.letters, operand);
      if (operand.refers) this.checkKind(use, operand.refers, `#${command.letters}`);
      else if (runs) this.checkCode(use, runs, `#${command.letters}`);
      if (operand.name === 'menuCode') this.checkLaterItems(use, instruction);
    });
  }

  /** After the string code, each constant at the end of the line is one byte: the number of a string. */
  checkStrings({ instruction, stringsAt }: ExpandedText): void {
    if (!instruction?.names || stringsAt === undefined) return;
    const { names, data } = instruction;
    for (let back = 1; data.length - back > stringsAt; back++) {
      const use = useAt(instruction, names.length - back, data[data.length - back]);
      if (!use) return;
      this.checkKind(use, 'string', 'this text');
    }
  }

  /** Whether the user has given a definition this name, directly or by copying one constant to another. */
  private isCalled({ constant }: Definition, name: string): boolean {
    return constant !== undefined && this.build.symbols.areAliases(constant, name);
  }

  /** The definition that a constant names, if it names nothing of the wanted kind. */
  private otherKind({ name, number }: Use, wanted: Kind): Definition | undefined {
    const named = this.byName.get(name.toUpperCase()) ?? [];
    if (named.some(({ kind }) => kind === wanted)) return undefined;
    if (this.byNumber.get(`${wanted} ${number}`)?.some((each) => this.isCalled(each, name))) return undefined;
    return named.find((each) => each.number === number);
  }

  private checkKind(use: Use, wanted: Kind, user: string): void {
    const named = this.otherKind(use, wanted);
    if (!named) return;
    const taken = this.byNumber.get(`${wanted} ${use.number}`)?.[0]?.constant;
    const takes = `${nounOf(wanted)} ${use.number}${taken ? ` (${taken})` : ''}`;
    const message = `${use.name} names the ${nounOf(named.kind)} at ${fileAndLine(named.place.line)}, but ${user} takes it as ${takes}`;
    const call = isMacroKind(wanted) && [...this.target.commands.values()].find(({ calls }) => calls === named.kind);
    const other = call ? `, or write #${call.letters} ${use.name} to run the ${nounOf(named.kind)}` : '';
    this.build.reporter.warn(
      'wrong-kind',
      use.place,
      message,
      `use a name from a ${directiveOf(wanted)}: line${other}`,
    );
  }

  private checkCode(use: Use, kind: MacroKind, user: string): void {
    const named = this.otherKind(use, kind);
    // A key's code often numbers its picture or its label too, so only the name of another macro is a mistake.
    if (named && isMacroKind(named.kind)) {
      this.checkKind(use, kind, user);
      return;
    }
    const macros = this.byNumber.get(`${kind} ${use.number}`) ?? [];
    const isOther = (macro: Definition): boolean => this.hasName(macro) && !this.isCalled(macro, use.name);
    if (macros.length === 0 || !macros.every(isOther)) return;
    const fix = `give ${use.name} a number that no ${nounOf(kind)} has, or write ${macros[0].constant} if you mean that macro`;
    this.reportTaken(use.place, `${use.name} is ${use.number}`, macros[0], fix);
  }

  /** The items of a menu have consecutive codes, which may run into those of the next menu. */
  private checkLaterItems({ name, number, place }: Use, { data }: PlacedInstruction): void {
    const items = splitLines(splitMenuKey(data).items, this.target.markup).length;
    for (let item = 1; item < items; item++) {
      const macro = this.byNumber.get(`menuMacro ${number + item}`)?.[0];
      if (!macro?.constant || !this.menuStarts.has(macro.constant.toUpperCase())) continue;
      const fix = `leave ${items} codes free for this menu, starting at ${name}, because ${macro.constant} starts another menu`;
      this.reportTaken(place, `item ${item + 1} of this menu has the code ${number + item}`, macro, fix);
      return;
    }
  }

  private hasName({ constant }: Definition): boolean {
    return constant !== undefined && this.byName.has(constant.toUpperCase());
  }

  private reportTaken(place: Place, subject: string, macro: Definition, fix: string): void {
    const message = `${subject}, so the ${nounOf(macro.kind)} ${macro.constant} at ${fileAndLine(macro.place.line)} runs and the code is not sent to the host`;
    this.build.reporter.warn('code-not-sent', place, message, fix);
  }
}
