import type { Argument, Span, Statement } from '../../../grammar/syntax.js';
import { type Address, isSystemMacro, type Kind, type KnownKind, nounOf, PAGES } from '../../displays/kinds.js';
import { whyUnplaced } from '../../displays/layout/layout.js';
import { targetsWith } from '../../displays/targets/index.js';
import { numbersOf } from '../../displays/targets/target.js';
import { type Place, SourceError } from '../diagnostics/diagnostics.js';
import { evaluateWithin } from '../expressions/evaluate.js';
import type { Pass, Scope } from '../pass.js';
import type { PathArgument } from '../source/project-files.js';

export interface Directive {
  /** What follows the name, for messages. */
  usage: string;
  run(pass: Pass, args: Arguments): void | Promise<void>;
}

/** Takes a directive's arguments in order. */
export class Arguments {
  private readonly left: Argument[];
  /** The whole directive. */
  readonly span: Span;
  readonly place: Place;

  constructor(
    private readonly scope: Scope,
    statement: Statement & { args: Argument[] },
    private readonly usage: string,
  ) {
    this.left = [...statement.args];
    this.span = { start: statement.start, end: statement.args.at(-1)?.end ?? statement.end };
    this.place = scope.sources.place(this.span);
  }

  error(span: Span, message: string): SourceError {
    return new SourceError(span, message, `write ${this.usage}`);
  }

  peek(): Argument | undefined {
    return this.left[0];
  }

  get count(): number {
    return this.left.length;
  }

  next(what: string): Argument {
    const argument = this.left.shift();
    if (argument) return argument;
    throw this.error({ start: this.span.end, end: this.span.end + 1 }, `${what} is missing`);
  }

  rest(): Argument[] {
    return this.left.splice(0);
  }

  end(): void {
    if (this.left.length > 0) throw this.error(this.left[0], 'there are too many arguments');
  }

  number(what: string, low: number, high: number): number {
    return evaluateWithin(this.scope, this.next(what), what, low, high);
  }

  quoted(what: string): string {
    const argument = this.next(what);
    if (argument.type !== 'quoted') throw this.error(argument, `${what} must be in quotes`);
    return argument.text.replaceAll('\u00a0', ' ');
  }

  path(): PathArgument {
    const argument = this.next('the file name');
    if (argument.type !== 'path') throw this.error(argument, 'expected a file name between < and >');
    return argument;
  }

  /** Reads one file name or more. All remaining arguments must be file names, unless `othersFollow` is set. */
  paths(othersFollow = false): PathArgument[] {
    const paths = [this.path()];
    while (othersFollow ? this.peek()?.type === 'path' : this.peek()) paths.push(this.path());
    return paths;
  }

  /**
   * Reads `number[page]`. Throws if the target has no such kind, or if its place in the target's memory is not known.
   */
  address(kind: Kind): Address & { constant?: string; pageConstant?: string } {
    const number = this.peek();
    const address = this.numberAndPage(kind);
    const unplaced = whyUnplaced(this.scope.targetChoice.require(this.span), address);
    if (unplaced) throw new SourceError(this.span, unplaced.message, unplaced.fix);
    return number?.type === 'name' ? { ...address, constant: number.name } : address;
  }

  private numberAndPage(kind: Kind): Address & { pageConstant?: string } {
    const target = this.scope.targetChoice.require(this.span);
    if (!target.kinds.includes(kind as KnownKind) && !(kind.startsWith('block') && target.layout.format === 'DF')) {
      const owners = targetsWith((other) => other.kinds.includes(kind as KnownKind));
      const fix =
        target.startsWithMacro0 && kind === 'powerOnMacro'
          ? 'use Macro: 0, which this display runs at power-on'
          : `remove this definition, because ${owners ? `only the ${owners} have them` : 'only the TFTs have blocks'}`;
      throw new SourceError(this.span, `the ${target.name} has no ${nounOf(kind)}s`, fix);
    }
    if (isSystemMacro(kind)) return { kind, number: 0, page: 0 };
    const number = this.number(`the ${nounOf(kind)} number`, ...numbersOf(target, kind));
    const suffix = this.peek();
    if (suffix?.type !== 'page') return { kind, number, page: 0 };
    this.next('the page');
    const page = evaluateWithin(this.scope, suffix.page, 'page', 0, PAGES - 1);
    if (page > 0 && !target.hasPages)
      throw new SourceError(
        suffix,
        `the ${target.name} has no pages`,
        'remove the [page], and use different numbers for each language',
      );
    return suffix.page.type === 'name'
      ? { kind, number, page, pageConstant: suffix.page.name }
      : { kind, number, page };
  }
}

/** A directive of one number. */
export function setting(
  what: string,
  low: number,
  high: number,
  apply: (pass: Pass, value: number, args: Arguments) => void,
): Directive {
  return { usage: `${low}..${high}`, run: (pass, args): void => apply(pass, args.number(what, low, high), args) };
}
