import type { Argument, Statement } from '../../../grammar/syntax.js';
import { didYouMean } from '../../support/words.js';
import { findTarget, TARGET_NAMES } from '../../targets/index.js';
import type { Build } from '../build.js';
import { SourceError } from '../diagnostics.js';
import { Arguments, type Directive } from './arguments.js';
import { FONT_DIRECTIVES } from './fonts.js';
import { GENERAL_DIRECTIVES, nameTarget, serialPort } from './general.js';
import { MACRO_DIRECTIVES, openUnnamedMacro } from './macros.js';
import { OPTION_DIRECTIVES } from './picture-options.js';
import { PICTURE_DIRECTIVES } from './pictures.js';
import { WIN_FONT_DIRECTIVES } from './win-font.js';

let directives: Map<string, Directive & { name: string }> | undefined;

/** Built on first use, because Include leads back here and the modules load in a circle. */
function allDirectives(): NonNullable<typeof directives> {
  if (directives) return directives;
  const groups = [
    GENERAL_DIRECTIVES,
    MACRO_DIRECTIVES,
    OPTION_DIRECTIVES,
    PICTURE_DIRECTIVES,
    FONT_DIRECTIVES,
    WIN_FONT_DIRECTIVES,
  ];
  directives = new Map(
    groups
      .flatMap((group) => Object.entries(group))
      .map(([name, directive]) => [name.toLowerCase(), { ...directive, name }]),
  );
  return directives;
}

/** The German spellings, and the slips that the vendor's compiler takes. */
function inEnglish(name: string): string {
  return name
    .toLowerCase()
    .replace(/ma(?:kro|rco|rko)$/, 'macro')
    .replace(/^men(?:ue|ü)/, 'menu')
    .replace(/^analogu?e/, 'analog')
    .replace(/^prozess/, 'process');
}

function unknownDirective(build: Build, statement: Statement & { name: string }): SourceError {
  const { name } = statement;
  const guess = didYouMean(name, [...[...allDirectives().values()].map((each) => each.name), ...TARGET_NAMES]);
  if (/macro\?$/i.test(guess ?? '')) openUnnamedMacro(build);
  const isCommand = build.target?.commands.has(name.toUpperCase());
  const fix = isCommand
    ? `did you mean #${name}?`
    : (guess ?? `a constant is set with ${name} = value, and a comment starts with ;`);
  return new SourceError(statement, `unknown directive ${name}`, fix);
}

export function runDirective(
  build: Build,
  statement: Statement & { name: string; args: Argument[] },
): void | Promise<void> {
  const { name } = statement;
  const directive =
    allDirectives().get(name.toLowerCase()) ??
    allDirectives().get(inEnglish(name)) ??
    (/^com\d+$/i.test(name) ? { ...serialPort(name), name } : undefined);
  if (!directive && findTarget(name)) return nameTarget(build, statement);
  if (!directive) throw unknownDirective(build, statement);
  const args = new Arguments(build, statement, `${directive.name}: ${directive.usage}`.trim());
  const pending = directive.run(build, args);
  return pending ? pending.then(() => args.end()) : args.end();
}
