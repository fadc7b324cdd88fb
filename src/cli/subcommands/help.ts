import type { Command } from 'commander';
import { type CommandDescription, describeCommand, describeForms } from '../../displays/commands/describe-command.js';
import { commandNameOf, findCommands, functionNameOf } from '../../displays/commands/find-commands.js';
import { TARGETS } from '../../displays/targets/index.js';
import type { Command as DisplayCommand } from '../../displays/targets/target.js';
import { didYouMean, listOf } from '../../support/words.js';
import { printResult, table, UsageError } from '../terminal/output.js';

function everyCommand(): DisplayCommand[] {
  return TARGETS.flatMap(({ commands }) => [...commands.values()]);
}

function render(description: CommandDescription): string {
  const { displays, signature, summary, operands, bytes } = description;
  const rows = operands.map(([name, values]) => [`  ${name}`, values]);
  return [
    `${listOf(displays)}:`,
    `  ${signature}`,
    `  ${summary}`,
    ...(rows.length > 0 ? [table(rows, 'll')] : []),
    `  C function: ${functionNameOf(description)}`,
    `  Bytes (hex): ${bytes}`,
  ].join('\n');
}

/** The paragraphs that explain one command on all displays. */
function explain(meanings: CommandDescription[]): string[] {
  const having = meanings.flatMap(({ displays }) => displays);
  const lacking = TARGETS.map(({ name }) => name).filter((name) => !having.includes(name));
  return [
    ...meanings.map(render),
    ...(meanings.some(({ bytes }) => bytes.includes('[2]')) ? ['[2] means two bytes, the low byte first.'] : []),
    ...(lacking.length > 0 ? [`Not on the ${listOf(lacking, 'or')}.`] : []),
  ];
}

/** One line for each name, with the letters that the command has on any display. */
function listCommands(commands: DisplayCommand[]): string {
  const rows = [...new Set(commands.map(({ name }) => name))].map((name) => {
    const forms = commands.filter((command) => command.name === name);
    return [name, [...new Set(forms.map(({ letters }) => `#${letters}`))].join(' '), forms[0].summary];
  });
  return table(rows, 'lll');
}

/** Explains the command that the words name, and lists the others that have these words. Empty if there are none. */
function search(query: string): string[] {
  const name = commandNameOf(query);
  const found = findCommands(query, everyCommand());
  const named = describeForms(({ commands }) => [...commands.values()].find((each) => each.name === name), TARGETS);
  const others = found.filter((command) => command.name !== name);
  if (named.length > 0)
    return [
      ...explain(named),
      ...(others.length > 0 ? [`Other commands with these words:\n${listCommands(others)}`] : []),
    ];
  if (others.length === 0) return [];
  return [
    listCommands(others),
    `To see a command's displays, operands and bytes, name it: edipc help ${others[0].name}`,
  ];
}

function suggestion(query: string, letters: string, subcommands: string[]): string {
  const commands = everyCommand();
  const known = [...new Set(commands.map((command) => command.letters))].sort();
  const names = commands.map(({ name }) => name);
  // Dozens of commands differ from two given letters by one typo. Those with the same first letter are more useful.
  const alike = letters.length <= 2 ? known.filter((each) => each[0] === letters[0]).map((each) => `#${each}`) : [];
  if (alike.length > 0) return `did you mean ${listOf(alike, 'or')}?`;
  return (
    didYouMean(query, subcommands) ??
    didYouMean(commandNameOf(query), [
      ...names,
      ...names.flatMap((name) => name.split('_')).filter((word) => word.length > 2),
    ]) ??
    (letters.length > 2 ? didYouMean(letters, known, '#') : undefined) ??
    "give the letters of a display's command (edipc help AT), a word to search for (edipc help bar), or a command that edipc help lists"
  );
}

/** Prints what a display's command means on each display. `subcommands` are suggested for a mistyped name. */
function helpOnDisplayCommand(words: string[], subcommands: string[]): void {
  const letters = words[0].replace(/^#/, '').trim().toUpperCase();
  const query = words.join(' ');
  const meanings = describeCommand(letters, TARGETS);
  // One or two characters are meant as a command's letters. As the start of a word, they would find far too much.
  const paragraphs = meanings.length > 0 ? explain(meanings) : letters.length > 2 ? search(query) : [];
  if (paragraphs.length === 0)
    throw new UsageError(`there is no command "${query}"`, suggestion(query, letters, subcommands));
  printResult(paragraphs.join('\n\n'));
}

/** Works like commander's own `help`, which ignores extra words, and also explains the displays' commands. */
function help(program: Command, [name, ...more]: string[]): void {
  if (!name || name.startsWith('-')) program.help();
  // Both calls of help() print the text and do not return.
  program.commands.find((each) => each.name() === name)?.help();
  const subcommands = program.commands.map((each) => each.name());
  helpOnDisplayCommand([name, ...more.filter((word) => !word.startsWith('-'))], subcommands);
}

export function register(program: Command): void {
  program
    .command('help')
    .description("display help for a command, or for a display's, such as AT or bar")
    .argument('[command...]')
    .helpOption(false)
    .allowUnknownOption()
    .action((words: string[]) => help(program, words));
}
