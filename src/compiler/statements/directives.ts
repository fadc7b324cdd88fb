import type { Argument, Statement } from '../../../grammar/syntax.js';
import { findTarget, TARGET_NAMES, unsupportedTarget } from '../../displays/targets/index.js';
import { nearest } from '../../support/words.js';
import { type SourceError, unknownWord } from '../diagnostics/diagnostics.js';
import type { Pass } from '../pass.js';
import { Arguments, type Directive } from './arguments.js';
import { FONT_DIRECTIVES } from './fonts.js';
import { GENERAL_DIRECTIVES, nameTarget, serialPort } from './general.js';
import { MACRO_DIRECTIVES } from './macros.js';
import { OPTION_DIRECTIVES } from './picture-options.js';
import { PICTURE_DIRECTIVES } from './pictures.js';
import { WIN_FONT_DIRECTIVES } from './win-font.js';

const GROUPS = [
  GENERAL_DIRECTIVES,
  MACRO_DIRECTIVES,
  OPTION_DIRECTIVES,
  PICTURE_DIRECTIVES,
  FONT_DIRECTIVES,
  WIN_FONT_DIRECTIVES,
];

/** By their names in lower case. */
export const DIRECTIVES = new Map<string, Directive & { name: string }>(
  GROUPS.flatMap((group) => Object.entries(group)).map(([name, directive]) => [
    name.toLowerCase(),
    { ...directive, name },
  ]),
);

/** Accepts the German spellings, and the misspellings that the vendor's compiler accepts. */
function inEnglish(name: string): string {
  return name
    .toLowerCase()
    .replace(/ma(?:kro|rco|rko)$/, 'macro')
    .replace('ü', 'ue')
    .replace(/^menue/, 'menu')
    .replace(/^analogu?e/, 'analog')
    .replace(/^prozess/, 'process');
}

export function findDirective(name: string): (Directive & { name: string }) | undefined {
  return (
    DIRECTIVES.get(name.toLowerCase()) ??
    DIRECTIVES.get(inEnglish(name)) ??
    (/^com\d+$/i.test(name) ? { ...serialPort(name), name } : undefined)
  );
}

function unknownDirective({ definitions, targetChoice }: Pass, statement: Statement & { name: string }): SourceError {
  const { name } = statement;
  const guess = nearest(name, [...[...DIRECTIVES.values()].map((each) => each.name), ...TARGET_NAMES]);
  if (/macro$/i.test(guess ?? '')) definitions.beginMacro();
  const isCommand = targetChoice.target?.commands.has(name.toUpperCase());
  const fix = `a constant is set with ${name} = value, and a comment starts with ;`;
  return unknownWord(statement, `unknown directive ${name}`, isCommand ? `#${name}` : guess, fix);
}

export async function runDirective(
  pass: Pass,
  statement: Statement & { name: string; args: Argument[] },
): Promise<void> {
  const { name } = statement;
  const directive = findDirective(name);
  if (!directive && (findTarget(name) || unsupportedTarget(name))) return nameTarget(pass, statement);
  if (!directive) throw unknownDirective(pass, statement);
  const args = new Arguments(pass, statement, `${directive.name}: ${directive.usage}`.trim());
  await directive.run(pass, args);
  args.end();
}
