import { EmbeddedActionsParser, type IOrAlt, type IToken, tokenMatcher } from 'chevrotain';
import { applyInfixes, applyPrefixes, hexNode, numberNode, spanOf, stepNode } from './build-tree.js';
import { type Argument, type Expression, FUNCTIONS, type Statement } from './syntax.js';
import * as t from './tokens.js';

const FUNCTION_NAMES = new Set<string>(FUNCTIONS);

/** The grammar of one line. Commas and colons only separate, as in the vendor's compiler: any number will do. */
export class LineParser extends EmbeddedActionsParser {
  private operators: IToken[] = [];
  // Chevrotain would build these arrays anew on every call.
  private statementForms?: IOrAlt<Statement>[];
  private argumentForms?: IOrAlt<Argument | undefined>[];
  private primaryForms?: IOrAlt<Expression>[];

  constructor(validate = false) {
    super(t.TOKENS, { maxLookahead: 1, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  readonly statement = this.RULE('statement', (): Statement => {
    this.statementForms ??= [
      { ALT: (): Statement => this.command() },
      { ALT: (): Statement => this.stringConstant() },
      { ALT: (): Statement => this.codeMapping() },
      // Directives are no reserved words: what follows the name decides.
      {
        GATE: (): boolean => !this.changesConstant(),
        ALT: (): Statement => this.directive(),
        IGNORE_AMBIGUITIES: true,
      },
      {
        GATE: (): boolean => this.changesConstant(),
        ALT: (): Statement => this.assignment(),
        IGNORE_AMBIGUITIES: true,
      },
    ];
    return this.OR(this.statementForms);
  });

  private changesConstant(): boolean {
    const [first, second] = [this.LA(1), this.LA(2)];
    if (tokenMatcher(first, t.Step)) return true;
    const assigns = tokenMatcher(second, t.Infix) && second.image.endsWith('=');
    return tokenMatcher(first, t.Identifier) && (assigns || tokenMatcher(second, t.Step));
  }

  /** The letters are filled in by the caller, who alone knows where they end. */
  private command(): Statement {
    const { startOffset } = this.CONSUME(t.Hash);
    return { type: 'command', letters: '', args: this.SUBRULE1(this.argumentList), start: startOffset, end: 0 };
  }

  private stringConstant(): Statement {
    const open = this.CONSUME1(t.Bang);
    const name = this.CONSUME1(t.Identifier).image;
    const close = this.CONSUME2(t.Bang);
    this.CONSUME1(t.Equals);
    return { type: 'stringConstant', name, args: this.SUBRULE2(this.argumentList), ...spanOf(open, close) };
  }

  private codeMapping(): Statement {
    const quoted = this.CONSUME(t.Quoted);
    this.CONSUME2(t.Equals);
    const args = this.SUBRULE3(this.argumentList);
    return { type: 'codeMapping', characters: quoted.image.slice(1, -1), args, ...spanOf(quoted) };
  }

  private directive(): Statement {
    const name = this.CONSUME2(t.Identifier);
    return { type: 'directive', name: name.image, args: this.SUBRULE4(this.argumentList), ...spanOf(name) };
  }

  private assignment(): Statement {
    this.operators = [];
    const expression = this.SUBRULE(this.expression);
    return { type: 'expression', expression, start: expression.start, end: expression.end };
  }

  private readonly argumentList = this.RULE('argumentList', (): Argument[] => {
    const args: Argument[] = [];
    this.argumentForms ??= [
      { ALT: (): undefined => void this.CONSUME(t.Separator) },
      { ALT: (): Argument => this.SUBRULE(this.expression) },
      { ALT: (): Argument => this.path() },
      { ALT: (): Argument => this.page() },
    ];
    const forms = this.argumentForms;
    this.MANY(() => {
      if (this.operators.length > 0) this.operators = [];
      const argument = this.OR(forms);
      if (argument) args.push(argument);
    });
    return args;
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
      { ALT: (): Expression => this.literal(this.CONSUME(t.NumberLiteral), numberNode) },
      { ALT: (): Expression => this.nameOrCall() },
      { ALT: (): Expression => this.quoted() },
      { ALT: (): Expression => this.literal(this.CONSUME(t.HexText), hexNode) },
      { ALT: (): Expression => this.group() },
      { ALT: (): Expression => this.stringValue() },
    ];
    const primary = this.OR(this.primaryForms);
    const step = this.OPTION(() => this.CONSUME(t.Step));
    if (this.RECORDING_PHASE) return primary;
    const stepped = step ? stepNode(step, primary, false) : primary;
    return prefixes.length === 0 ? stepped : applyPrefixes(prefixes, stepped);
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
