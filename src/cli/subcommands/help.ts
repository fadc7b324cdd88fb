import { type Command, Help } from 'commander';
import { findDirective, type HelpTexts, type HelpTopic, loadHelpTexts } from '../../compiler/index.js';
import { type CommandDescription, describeCommand, describeForms } from '../../displays/commands/describe-command.js';
import { commandNameOf, findCommands, functionNameOf } from '../../displays/commands/find-commands.js';
import { TARGETS } from '../../displays/targets/index.js';
import type { Command as DisplayCommand } from '../../displays/targets/target.js';
import { didYouMean, listOf } from '../../support/words.js';
import { printResult, table, UsageError } from '../terminal/output.js';

const LINE_WIDTH = 100;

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

/** Breaks a text into lines. The first line starts with `lead`, and the others are indented as far. */
function wrap(lead: string, text: string): string {
  return lead + new Help().boxWrap(text, LINE_WIDTH - lead.length).replaceAll('\n', `\n${' '.repeat(lead.length)}`);
}

function explainTopic(topic: HelpTopic, texts: HelpTexts): string {
  const { form, summary, details = '', operands, example } = topic;
  const width = Math.max(...operands.map(([name]) => name.length));
  return [
    `${texts.displaysOf(topic)}:`,
    `  ${form}`,
    wrap('  ', `${summary}. ${details}`.trim()),
    ...operands.map((operand) => wrap(`    ${operand[0].padEnd(width)}  `, texts.valuesOf(operand))),
    '  Example:',
    ...example.map((line) => `    ${line}`),
  ].join('\n');
}

function listTopics(topics: readonly HelpTopic[]): string[] {
  const lists = [...new Set(topics.map(({ group }) => group))].map((group) => {
    const rows = topics.filter((topic) => topic.group === group).map(({ name, summary }) => [name, summary]);
    return `${group}:\n${table(rows, 'll')}`;
  });
  return [...lists, `To see the operands and an example, give the name: edipc help ${topics[0].name}`];
}

/** The paragraphs on the directive or function that the query names. Undefined if it names none. */
function helpOnLanguage(query: string, texts: HelpTexts): string[] | undefined {
  // The name may be copied from a source, as in `WinFont:` or `!STR()!`.
  const name = query.replace(/^!|[:(!].*$/g, '').trim();
  if (/^directives?$/i.test(name)) return listTopics(texts.DIRECTIVE_TOPICS);
  if (/^functions?$/i.test(name)) return listTopics(texts.FUNCTION_TOPICS);
  const topic = texts.topicNamed(findDirective(name)?.name ?? name);
  if (!topic) return undefined;
  // "font" is also a word to search for. In lower case, "WinFont" is one word, and does not find "window" and "font".
  const commands = name.length > 2 ? findCommands(name.toLowerCase().replaceAll('_', ''), everyCommand()) : [];
  const list = commands.length > 0 ? [`Commands with this word:\n${listCommands(commands)}`] : [];
  return [explainTopic(topic, texts), ...list];
}

function suggestion(query: string, letters: string, subcommands: string[], texts: HelpTexts): string {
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
    didYouMean(
      query,
      [...texts.DIRECTIVE_TOPICS, ...texts.FUNCTION_TOPICS].map(({ name }) => name),
    ) ??
    (letters.length > 2 ? didYouMean(letters, known, '#') : undefined) ??
    "give the letters of a display's command (edipc help AT), a word to search for (edipc help bar), a directive (edipc help directives lists them), or a subcommand (edipc help lists them)"
  );
}

/** Explains a display's command, a directive or a function. `subcommands` are suggested for a mistyped name. */
function helpOnSource(words: string[], subcommands: string[], texts: HelpTexts): void {
  const letters = words[0].replace(/^#/, '').trim().toUpperCase();
  const query = words.join(' ');
  const meanings = describeCommand(letters, TARGETS);
  // One or two characters are meant as a command's letters. As the start of a word, they would find far too much.
  const found = letters.length > 2 ? search(query) : [];
  const paragraphs = meanings.length > 0 ? explain(meanings) : (helpOnLanguage(query, texts) ?? found);
  if (paragraphs.length === 0)
    throw new UsageError(`there is no command "${query}"`, suggestion(query, letters, subcommands, texts));
  printResult(paragraphs.join('\n\n'));
}

/** Works like commander's own `help`, which ignores extra words, and also explains the displays' commands. */
async function help(program: Command, [name, ...more]: string[]): Promise<void> {
  if (!name || name.startsWith('-')) program.help();
  // Both calls of help() print the text and do not return.
  program.commands.find((each) => each.name() === name)?.help();
  const subcommands = program.commands.map((each) => each.name());
  helpOnSource([name, ...more.filter((word) => !word.startsWith('-'))], subcommands, await loadHelpTexts());
}

export function register(program: Command): void {
  program
    .command('help')
    .description(
      'explain a subcommand (build), a command of the display (AT) or a directive (WinFont), or search for a word (bar)',
    )
    .argument('[command...]', 'a name, or words to search for. "directives" and "functions" list all of that kind')
    .helpOption(false)
    .allowUnknownOption()
    .action((words: string[]) => help(program, words));
}
