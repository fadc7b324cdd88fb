import type { Command } from 'commander';
import { type CommandDescription, describeCommand } from '../../displays/commands/describe-command.js';
import { TARGETS } from '../../displays/targets/index.js';
import { didYouMean, listOf } from '../../support/words.js';
import { printResult, table, UsageError } from '../terminal/output.js';

function render({ displays, signature, summary, operands }: CommandDescription): string {
  const rows = operands.map(([name, values]) => [`  ${name}`, values]);
  return [`${listOf(displays)}:`, `  ${signature}`, `  ${summary}`, table(rows, 'll')].join('\n').trimEnd();
}

function suggestion(name: string, letters: string, subcommands: string[]): string {
  const known = [...new Set(TARGETS.flatMap(({ commands }) => [...commands.keys()]))].sort();
  // Dozens of commands differ from two given letters by one typo. Those with the same first letter are more useful.
  const alike = letters.length <= 2 ? known.filter((each) => each[0] === letters[0]).map((each) => `#${each}`) : [];
  if (alike.length > 0) return `did you mean ${listOf(alike, 'or')}?`;
  return (
    didYouMean(name, subcommands) ??
    (letters.length > 2 ? didYouMean(letters, known, '#') : undefined) ??
    "name a display's command, as in edipc help AT, or one that edipc help lists"
  );
}

/** Prints what a display's command means on each display. `subcommands` are suggested for a mistyped name. */
function helpOnDisplayCommand(name: string, subcommands: string[]): void {
  const letters = name.replace(/^#/, '').trim().toUpperCase();
  const meanings = describeCommand(letters, TARGETS);
  if (meanings.length === 0)
    throw new UsageError(`there is no command "${name}"`, suggestion(name, letters, subcommands));
  const lacking = TARGETS.filter(({ commands }) => !commands.has(letters)).map((target) => target.name);
  const absence = lacking.length > 0 ? [`Not on the ${listOf(lacking, 'or')}.`] : [];
  printResult([...meanings.map(render), ...absence].join('\n\n'));
}

/** Works like commander's own `help`, which ignores extra words, and also explains the displays' commands. */
function help(program: Command, name?: string): void {
  if (!name || name.startsWith('-')) program.help();
  // Both calls of help() print the text and do not return.
  program.commands.find((each) => each.name() === name)?.help();
  const subcommands = program.commands.map((each) => each.name());
  helpOnDisplayCommand(name, subcommands);
}

export function register(program: Command): void {
  program
    .command('help')
    .description("display help for a command, or for a display's, such as AT")
    .argument('[command]')
    .helpOption(false)
    .allowUnknownOption()
    .allowExcessArguments()
    .action((name?: string) => help(program, name));
}
