import { parseLine } from '../../grammar/parse-line.js';
import type { Statement } from '../../grammar/syntax.js';
import { nodesOf } from '../../grammar/walk.js';
import { escapedForLine, writeInstruction } from '../displays/commands/instruction.js';
import type { Target } from '../displays/targets/target.js';
import { ByteWriter } from '../support/bytes.js';
import { plainLineEnds } from '../support/encodings.js';
import { InputError, unlessInputError, withErrorSubject } from '../support/errors.js';
import { didYouMean } from '../support/words.js';
import { codesOn } from './code-tables/code-plan.js';
import { CodeTables } from './code-tables/code-tables.js';
import { automaticIn, describeCharacter, type Text } from './code-tables/typed.js';
import type { Output } from './compile.js';
import type { Place, SourceLine } from './diagnostics/diagnostics.js';
import { Reporter } from './diagnostics/reporter.js';
import { Symbols } from './expressions/symbols.js';
import { evaluateText } from './expressions/text.js';
import type { Scope } from './pass.js';
import { Definitions } from './program/definitions.js';
import { TargetChoice } from './program/target-choice.js';
import { compileCommand } from './statements/command.js';

interface CommandOptions {
  /** The display's current page. It matters under `CodeTable: "auto"`, where each page has its own codes. */
  page?: number;
  onWarning?: (message: string) => void;
  /** The values of the -W flags. */
  warnings?: readonly string[];
}

/** The code table of a finished project. Its fonts are drawn already, so no more characters can be added. */
class FinalCodes extends CodeTables {
  constructor(
    project: CodeTables | undefined,
    private readonly page: number,
  ) {
    super(project?.plan);
    this.current = project?.current;
  }

  override bytesOf(text: Text): Uint8Array {
    const codes = codesOn(this.plan ?? new Map(), this.page);
    const lacking = automaticIn(text).find(({ character }) => !codes.has(character));
    if (lacking)
      throw new InputError(
        `CodeTable: "auto" gave no code to ${describeCharacter(lacking.character)}`,
        'put the character into a string constant in the source, so that the fonts contain it',
      );
    return super.bytesOf(text, { page: this.page });
  }
}

function scopeOf(text: string, target: Target, output: Output | undefined, options: CommandOptions): Scope {
  const line: SourceLine = { file: '', number: 1, text, includedFrom: [] };
  const reporter = new Reporter(options.warnings);
  const targetChoice = new TargetChoice();
  targetChoice.choose(target);
  return {
    reporter,
    targetChoice,
    symbols: output?.scope.symbols ?? new Symbols(),
    codes: new FinalCodes(output?.scope.codes, options.page ?? 0),
    definitions: output?.scope.definitions ?? new Definitions(reporter),
    sources: { line, place: (span): Place => ({ line, span }), reportGuess: (): void => {} },
  };
}

/**
 * Reports unknown names. The usual message says to define the name on an earlier line, which is only possible in a
 * source.
 */
function checkNames(statement: Statement, output?: Output): void {
  if (statement.type !== 'command' && statement.type !== 'directive') return;
  for (const node of nodesOf(statement)) {
    // A name directly after the command's letters is more likely a misspelt command.
    if (node.type !== 'stringName' && (node.type !== 'name' || node.start === statement.end)) continue;
    if (!output)
      throw new InputError(
        `the name ${node.name} is not known, because no source was given`,
        'write its value, or give the source',
      );
    const kind = node.type === 'name' ? 'numbers' : 'texts';
    if (unlessInputError(() => output.scope.symbols[kind].get(node.name, node)) === undefined)
      throw new InputError(
        `the source has no ${kind === 'texts' ? 'string ' : ''}constant ${node.name}`,
        didYouMean(node.name, output[kind].keys()) ?? 'write its value, or define it in the source',
      );
  }
}

/** An image does not keep its code table. */
function warnOfGuessedCodes({ reporter, sources }: Scope, statement: Statement): void {
  const node = nodesOf(statement).find((each) => each.type === 'quoted' && /[^\0-\x7f]/.test(each.text));
  if (!node) return;
  const message = 'without the source, non-ASCII characters get their CP1252 codes, but the fonts may use other codes';
  reporter.warn('encoding', sources.place(node), message, 'write their codes as numbers, or give the source');
}

function writeStatement(scope: Scope, target: Target, statement: Statement, out: ByteWriter): void {
  const isBytes = statement.type === 'directive' && statement.name.toLowerCase() === 'bytes';
  if (statement.type !== 'command' && !isBytes)
    throw new InputError(
      'this is not a command',
      "write # and the command's letters, as in #DL, or write Bytes: followed by byte values",
    );
  if (nodesOf(statement).some(({ type }) => type === 'assign' || type === 'step'))
    throw new InputError('only the source can change a constant', 'write the value that you want');
  if (statement.type !== 'command') {
    out.bytes(scope.codes.bytesOf(evaluateText(scope, statement.args), scope.definitions.textUser));
    return;
  }
  // This macro has no number, so it does not become part of the project.
  const { instructions } = scope.definitions.beginMacro();
  compileCommand(scope, statement);
  writeInstruction(target, escapedForLine(instructions[0]), out);
}

/**
 * The bytes that a host sends for commands in source syntax, one on each line. With `output`, they know the project's
 * constants, objects and last code table. A mistake is an InputError that starts with its line.
 */
export function compileCommands(
  text: string,
  target: Target,
  output?: Output,
  options: CommandOptions = {},
): Uint8Array {
  const out = new ByteWriter();
  for (const line of plainLineEnds(text.normalize('NFC')).split('\n')) {
    const scope = scopeOf(line, target, output, options);
    withErrorSubject(line.trim(), () => {
      const { statement, problem } = parseLine(line, (letters) => target.commands.has(letters));
      if (problem) throw new InputError(problem.message, problem.fix);
      if (!statement) return;
      checkNames(statement, output);
      if (!output) warnOfGuessedCodes(scope, statement);
      writeStatement(scope, target, statement, out);
      for (const { severity, message, fix } of scope.reporter.diagnostics) {
        if (severity === 'error') throw new InputError(message, fix);
        options.onWarning?.(`${line.trim()}: ${message}`);
      }
    });
  }
  return out.finish();
}
