import { Command, Help } from 'commander';
import { addPortOptions } from '../../src/cli/options/port.ts';
import { addCompileOptions } from '../../src/cli/options/source.ts';
import { defineProgram } from '../../src/cli/program.ts';
import { listOf } from '../../src/support/words.ts';
import { code, codeBlock, fromPlainText, linkTo, page, paragraph, table } from './markdown.js';

const help = new Help();

/** The options that several subcommands take. The page lists them once. */
const SHARED = [
  {
    title: 'Options for a source',
    purpose: 'These options say how edipc compiles a source.',
    options: addCompileOptions(new Command()).options,
  },
  {
    title: 'Options for a port',
    purpose: 'These options say how edipc reaches a display. [Flashing](../guide/flashing.md) explains them.',
    options: addPortOptions(new Command()).options,
  },
];

const INTRODUCTION = `This page lists every subcommand of edipc with its options. \`edipc build --help\` prints the same facts for one
subcommand, and \`edipc --version\` prints the version. If you are new to edipc, start with the
[tutorial](../guide/tutorial.md).

${codeBlock('edipc build main.kmc -o panel.df -D VARIANT=2')}

Here \`build\` is the subcommand, \`main.kmc\` is its argument, and \`-o\` and \`-D\` are options. On this page, \`<name>\` stands
for a value that you must give, and \`[name]\` for one that you may leave out. [Messages](messages.md) explains the exit
status.`;

const capitalized = (text) => text.replace(/^(?!edipc)[a-z]/, (letter) => letter.toUpperCase());
const described = (text) => fromPlainText(capitalized(text.replace(/\s+/g, ' ')));
const sentence = (text) => described(text).replace(/\.?$/, '.');
const isAmong = (options, { flags, description }) =>
  options.some((other) => other.flags === flags && other.description === description);

function optionTable(options) {
  const rows = options.map((option) => [code(option.flags), described(help.optionDescription(option))]);
  return table(['Option', 'Meaning'], rows);
}

/** The text that `--help` prints after the options, such as examples. */
function closingText(command) {
  let text = '';
  command.configureHelp({ formatHelp: () => '' });
  command.configureOutput({ writeOut: (part) => (text += part) }).outputHelp();
  return text.trim();
}

function sharedSentence({ title, options }, given) {
  const lacking = options.filter((option) => !isAmong(given, option)).map(({ long, short }) => code(long ?? short));
  const except = lacking.length > 0 ? `, except ${listOf(lacking)}` : '';
  return `It takes the ${linkTo(title, title.toLowerCase())}${except}.`;
}

function section(command) {
  const options = command.options.filter(({ hidden }) => !hidden);
  // A subcommand that has only one or two options of a set, such as --layout, lists them as its own.
  const shared = SHARED.filter((set) => set.options.filter((option) => isAmong(options, option)).length > 2);
  const own = options.filter((option) => !shared.some((set) => isAmong(set.options, option)));
  const headings = [...new Set(own.map(({ helpGroupHeading }) => helpGroupHeading))];
  const argumentRows = command.registeredArguments
    .filter(({ description }) => description)
    .map((argument) => [code(argument.name()), described(help.argumentDescription(argument))]);
  const closing = closingText(command);
  return [
    `## ${command.name()}`,
    codeBlock(help.commandUsage(command)),
    paragraph([sentence(command.description()), ...shared.map((set) => sharedSentence(set, options))].join(' ')),
    table(['Argument', 'Meaning'], argumentRows),
    headings.map((heading) => [
      heading && paragraph(described(heading)),
      optionTable(own.filter(({ helpGroupHeading }) => helpGroupHeading === heading)),
    ]),
    closing && codeBlock(closing),
  ];
}

export async function commandLinePage() {
  const { commands } = await defineProgram();
  const overview = commands.map((command) => [
    linkTo(command.name(), code(command.name())),
    described(help.subcommandDescription(command)),
  ]);
  const text = page('The command line', 'the definitions in src/cli', [
    INTRODUCTION,
    table(['Subcommand', 'What it does'], overview),
    commands.map(section),
    SHARED.map(({ title, purpose, options }) => [`## ${title}`, purpose, optionTable(options)]),
  ]);
  return [['docs/reference/command-line.md', text]];
}
