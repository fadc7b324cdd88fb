import { EmbeddedActionsParser, type IOrAlt, type IToken, tokenMatcher } from 'chevrotain';
import {
  applyInfixes,
  applyPrefixes,
  hexNode,
  lettersOf,
  Malformed,
  numberNode,
  spanOf,
  stepNode,
} from './build-tree.js';
import { type Argument, type Expression, FUNCTIONS, type ParsedLine, type Statement } from './syntax.js';
import * as t from './tokens.js';

const FUNCTION_NAMES = new Set<string>(FUNCTIONS);

type WithArguments = Statement & { args: Argument[] };

/** The grammar of one line. Commas and colons only separate, as in the vendor's compiler: any number will do. */
export class LineParser extends EmbeddedActionsParser {
  /** The statement so far. It grows as the line is read, so it is there after a syntax error too. */
  private statement?: Statement;
  /** The operators of the outermost expression. They are counted, because their number is limited. */
  private operators: IToken[] = [];
  // Kept between calls, as Chevrotain advises, so that the alternatives are not built again for each operand.
  private argumentForms?: IOrAlt<Argument | undefined>[];
  private primaryForms?: IOrAlt<Expression>[];

  constructor(validate = false) {
    super(t.TOKENS, { maxLookahead: 1, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  /** Misplaced tokens are left in `errors`. */
  parse(tokens: IToken[]): ParsedLine {
    this.input = tokens;
    this.statement = undefined;
    try {
      this.line();
      return { statement: this.statement };
    } catch (error) {
      if (error instanceof Malformed) return { statement: this.statement, problem: error.problem };
      throw error;
    }
  }

  private readonly line = this.RULE('line', (): void => {
    this.OR([
      { ALT: () => this.command() },
      { ALT: () => this.display() },
      { ALT: () => this.stringConstant() },
      { ALT: () => this.codeMapping() },
      // Directives are no reserved words: what follows the name decides.
      { GATE: () => !this.changesConstant(), ALT: () => this.directive(), IGNORE_AMBIGUITIES: true },
      { GATE: () => this.changesConstant(), ALT: () => this.assignment(), IGNORE_AMBIGUITIES: true },
    ]);
  });

  private changesConstant(): boolean {
    const [first, second] = [this.LA(1), this.LA(2)];
    if (tokenMatcher(first, t.Step)) return true;
    const assigns = tokenMatcher(second, t.Infix) && second.image.endsWith('=');
    return tokenMatcher(first, t.Identifier) && (assigns || tokenMatcher(second, t.Step));
  }

  private command(): void {
    const token = this.CONSUME(t.Command);
    const statement: WithArguments = { type: 'command', letters: lettersOf(token), args: [], ...spanOf(token) };
    this.SUBRULE1(this.argumentList, { ARGS: [statement] });
  }

  private display(): void {
    const name = this.CONSUME(t.Display);
    const statement: WithArguments = { type: 'target', name: name.image, args: [], ...spanOf(name) };
    this.SUBRULE2(this.argumentList, { ARGS: [statement] });
  }

  private stringConstant(): void {
    const open = this.CONSUME1(t.Bang);
    const name = this.CONSUME1(t.Identifier).image;
    const span = spanOf(open, this.CONSUME2(t.Bang));
    this.CONSUME1(t.Equals);
    this.SUBRULE3(this.argumentList, { ARGS: [{ type: 'stringConstant', name, args: [], ...span }] });
  }

  private codeMapping(): void {
    const quoted = this.CONSUME(t.Quoted);
    this.CONSUME2(t.Equals);
    const characters = quoted.image.slice(1, -1);
    this.SUBRULE4(this.argumentList, { ARGS: [{ type: 'codeMapping', characters, args: [], ...spanOf(quoted) }] });
  }

  private directive(): void {
    const name = this.CONSUME2(t.Identifier);
    this.SUBRULE5(this.argumentList, { ARGS: [{ type: 'directive', name: name.image, args: [], ...spanOf(name) }] });
  }

  private assignment(): void {
    const reached = (expression: Expression): void => {
      this.statement = { type: 'expression', expression, start: expression.start, end: expression.end };
    };
    this.ACTION(() => {
      const first = this.LA(1);
      if (tokenMatcher(first, t.Identifier)) reached({ type: 'name', name: first.image, ...spanOf(first) });
    });
    this.operators = [];
    reached(this.SUBRULE(this.expression));
  }

  private readonly argumentList = this.RULE('argumentList', (statement: WithArguments): void => {
    this.statement = statement;
    this.MANY(() => {
      this.operators = [];
      this.argumentForms ??= [
        { ALT: () => void this.CONSUME(t.Separator) },
        { ALT: () => this.SUBRULE(this.expression) },
        { ALT: () => this.path() },
        { ALT: () => this.page() },
      ];
      const argument = this.OR(this.argumentForms);
      this.ACTION(() => argument && statement.args.push(argument));
    });
  });

  private path(): Argument {
    const path = this.CONSUME(t.Path);
    return { type: 'path', path: path.image.slice(1, -1).trim(), ...spanOf(path) };
  }

  private page(): Argument {
    const open = this.CONSUME(t.OpenSquare);
    const page = this.SUBRULE2(this.expression);
    return { type: 'page', page, ...spanOf(open, this.CONSUME(t.CloseSquare)) };
  }

  private readonly expression = this.RULE('expression', (): Expression => {
    const operands = [this.SUBRULE(this.operand)];
    const operators: IToken[] = [];
    this.MANY(() => {
      operators.push(this.counted(this.CONSUME(t.Infix)));
      operands.push(this.SUBRULE2(this.operand));
    });
    if (this.operators.length === 0) return operands[0];
    return this.ACTION(() => applyInfixes(operands, operators, this.operators));
  });

  private counted(operator: IToken): IToken {
    this.operators.push(operator);
    return operator;
  }

  private readonly operand = this.RULE('operand', (): Expression => {
    const prefixes: IToken[] = [];
    this.MANY(() => prefixes.push(this.counted(this.CONSUME(t.Prefix))));
    this.primaryForms ??= [
      { ALT: () => this.literal(this.CONSUME(t.NumberLiteral), numberNode) },
      { ALT: () => this.nameOrCall() },
      { ALT: () => this.quoted() },
      { ALT: () => this.literal(this.CONSUME(t.HexText), hexNode) },
      { ALT: () => this.group() },
      { ALT: () => this.stringValue() },
    ];
    const primary = this.OR(this.primaryForms);
    const step = this.OPTION(() => this.CONSUME(t.Step));
    return this.ACTION(() => applyPrefixes(prefixes, step ? stepNode(step, primary, false) : primary));
  });

  private literal(token: IToken, build: (token: IToken) => Expression): Expression {
    return this.ACTION(() => build(token));
  }

  private quoted(): Expression {
    const quoted = this.CONSUME(t.Quoted);
    return { type: 'quoted', text: quoted.image.slice(1, -1), ...spanOf(quoted) };
  }

  private group(): Expression {
    const open = this.CONSUME(t.OpenRound);
    const inner = this.SUBRULE(this.expression);
    return { type: 'group', inner, ...spanOf(open, this.CONSUME(t.CloseRound)) };
  }

  private nameOrCall(): Expression {
    const name = this.CONSUME1(t.Identifier);
    const { start, end } = spanOf(name);
    const call = this.OPTION1({
      // With commas optional, `x (1+2)` is two operands.
      GATE: () => this.LA(1).startOffset === end || FUNCTION_NAMES.has(name.image.toUpperCase()),
      DEF: () => this.SUBRULE1(this.callArguments),
    });
    if (call) return { type: 'call', name: name.image, args: call.args, start, end: call.end };
    return { type: 'name', name: name.image, start, end };
  }

  private stringValue(): Expression {
    const open = this.CONSUME1(t.Bang);
    const name = this.CONSUME2(t.Identifier).image;
    const call = this.OPTION2(() => this.SUBRULE2(this.callArguments));
    const span = spanOf(open, this.CONSUME2(t.Bang));
    return call ? { type: 'stringCall', name, args: call.args, ...span } : { type: 'stringName', name, ...span };
  }

  private readonly callArguments = this.RULE('callArguments', (): { args: Expression[]; end: number } => {
    const args: Expression[] = [];
    this.CONSUME(t.OpenRound);
    this.MANY_SEP({ SEP: t.Comma, DEF: () => args.push(this.SUBRULE(this.expression)) });
    return { args, end: spanOf(this.CONSUME(t.CloseRound)).end };
  });
}
