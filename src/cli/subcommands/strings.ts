// `edipc strings`: writes a project's `String:` lines as a table for a translator.
import path from 'node:path';
import { type Command, Option } from 'commander';
import { loadTableWriter, type StringTable } from '../../compiler/index.js';
import { isImage, LAYOUT_DIAGNOSTICS } from '../../project/open.js';
import { InputError } from '../../support/errors.js';
import { listOf, plural } from '../../support/words.js';
import { type FileKind, isStream, writeOutputs } from '../files/write.js';
import { examples, SOURCE_ARGUMENT } from '../options/help-texts.js';
import { addCompileOptions, openInput, type SourceFlags } from '../options/source.js';
import { printMessage, printStatus, UsageError } from '../terminal/output.js';

const SEPARATORS = { tab: '\t', comma: ',', semicolon: ';' };

interface StringsFlags extends SourceFlags {
  output: string;
  separator?: keyof typeof SEPARATORS;
  force?: boolean;
}

/** A table that differs from the new one may hold a translator's work, so no such file is replaced unasked. */
const SAME_TABLE: FileKind = { noun: 'the same as the new table', recognises: () => false };

function printWarnings({ leftOut, mayMixCodeTables, isGuessed }: StringTable): void {
  for (const { name, place, reason } of leftOut) {
    const message = `${place}: string ${name} is left out of the table, because ${reason}`;
    printMessage('warning', message, 'keep its String: lines in the source');
  }
  if (mayMixCodeTables) {
    const message = 'the source uses several code tables, but a table of translations is read with only one';
    printMessage(
      'warning',
      message,
      'if the strings use more than one code table, put CodeTable: "auto" before the fonts and the Translations: line',
    );
  }
  if (isGuessed) {
    const fix = 'if the table shows wrong letters, name the code page of the source, as in --encoding cp1251';
    printMessage('warning', 'the source is not UTF-8, so its texts were read as CP1252', fix);
  }
}

function nextSteps({ languages, rows, leftOut, files, tables }: StringTable, source: string, file: string): string {
  const relative = path.relative(path.dirname(source), file).replaceAll(path.sep, '/');
  const kept = leftOut.length > 0 ? `, except those of ${listOf(leftOut.map(({ name }) => name))}` : '';
  const replaced = [
    ...(files.length > 0 ? [`the String: lines from ${listOf(files)}${kept}`] : []),
    ...tables.map((table) => `the Translations: line for ${table} (its comments are not copied)`),
  ];
  const steps = [
    `Remove ${replaced.join(', and ')}.`,
    `Put this line in their place, after the same CodeTable: line and the constants:  Translations: <${relative}>`,
    'Keep the constants, so that the strings keep their numbers.',
  ];
  if (languages.some((heading) => heading.startsWith('page ')))
    steps.push('In the first row of the table, replace each heading such as "page 1" by its language, such as de.');
  return [
    `Wrote ${file}: ${plural(rows.length, 'text')} in ${listOf(languages)}. To use it:`,
    ...steps.map((step, index) => `  ${index + 1}. ${step}`),
  ].join('\n');
}

async function writeStrings(source: string, flags: StringsFlags): Promise<void> {
  const file = flags.output;
  if (/\.(xlsx?|ods)$/i.test(file))
    throw new UsageError(`cannot write ${file}: the table is a CSV file`, 'give it a name that ends in .csv');
  if (isImage(source))
    throw new UsageError(
      `${source} is an image, not a source`,
      'name the .kmc file. If you have only the image, edipc decompile creates a source from it',
    );
  const { compilation } = await openInput(source, flags, [...LAYOUT_DIAGNOSTICS, 'no-fonts']);
  if (!compilation?.output) return;
  const { tableOfStrings, encodeTable } = await loadTableWriter();
  const table = tableOfStrings(compilation.output);
  printWarnings(table);
  if (table.rows.length === 0) {
    const fix = 'start a table with the row name,en,de, and read it with a line such as Translations: <texts.csv>';
    throw new InputError(`${source} has no String: lines that a table can hold`, fix);
  }
  const content = encodeTable(table, SEPARATORS[flags.separator ?? (isStream(file) ? 'comma' : 'tab')]);
  writeOutputs([{ file, content, replaces: SAME_TABLE }], { inputs: compilation.dependencies, force: flags.force });
  if (!flags.quiet && !isStream(file)) printStatus(nextSteps(table, source, file));
}

export function register(program: Command): void {
  const separator = new Option(
    '--separator <name>',
    'the character between columns. tab (the default for a file) writes UTF-16, which Excel opens correctly in every country. comma and semicolon write UTF-8',
  );
  const command = program
    .command('strings')
    .description('export the String: lines of a project as a CSV table for a translator')
    .argument('<source>', SOURCE_ARGUMENT)
    .addHelpText('after', examples('edipc strings main.kmc -o texts.csv'))
    .option('-o, --output <file>', 'write the table to this file, or to standard output with -', 'texts.csv')
    .addOption(separator.choices(Object.keys(SEPARATORS)))
    .option('-f, --force', 'overwrite an existing table. Any translations in that table are lost');
  addCompileOptions(command).action(writeStrings);
}
