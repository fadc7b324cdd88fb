import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { signatureOf } from '../../src/commands/instruction.ts';
import { NOTES, WARNINGS } from '../../src/compiler/diagnostics.ts';
import { listOf } from '../../src/support/words.ts';
import { findTarget, TARGETS } from '../../src/targets/index.ts';
import { directiveOf, isMacroKind } from '../../src/targets/kinds.ts';
import { ROOT } from '../helpers/process.js';

function rangeOf({ name, spans }) {
  const text = spans?.map(([low, high]) => (low === high ? low : `${low}..${high}`)).join(', ');
  return text && text !== '0..255' ? [`${name} ${text}`] : [];
}

const TFTS = TARGETS.filter(({ family }) => family === 'tft');
const pageOf = (...names) => ({ file: `${names[0]}.md`, targets: names.map(findTarget) });
const PAGES = [
  { file: 'eDIPTFT.md', targets: TFTS },
  pageOf('eDIP240-7'),
  pageOf('eDIP160-7', 'eDIP128-6'),
  pageOf('KIT240-7'),
];

const namesOf = (targets, conjunction) =>
  listOf(
    targets.map(({ name }) => name),
    conjunction,
  );

/** Each text that any of the displays gives, once, with a mark if some of them do not give it. */
function marked(targets, textsOf) {
  const lists = targets.map(textsOf);
  return [...new Set(lists.toSorted((a, b) => b.length - a.length).flat())].map((text) => {
    const lacking = targets.filter((_, index) => !lists[index].includes(text));
    return { text, mark: lacking.length > 0 ? ` **(not on the ${namesOf(lacking, 'or')})**` : '' };
  });
}

function coordinates(targets) {
  const [{ width, height, coordinateBytes }] = targets;
  const stored = `stored in ${coordinateBytes === 1 ? 'one byte' : 'two bytes'} each`;
  if (targets.length === 1) return `x is 0..${width - 1} and y is 0..${height - 1}, ${stored}.`;
  const rows = targets.map((target) => `| ${target.name} | 0..${target.width - 1} | 0..${target.height - 1} |\n`);
  return `The displays differ in their coordinates, and where a command is marked in bold.

| Display | x | y |
|---|---|---|
${rows.join('')}
x and y are ${stored}.`;
}

function section(targets, group) {
  const row = (command) =>
    `| \`${signatureOf(command)}\` | ${command.summary.replaceAll('|', '\\|')}{mark} | ${command.operands.flatMap(rangeOf).join('; ')} |\n`;
  const rows = marked(targets, ({ commands }) =>
    [...commands.values()].filter((command) => command.group === group).map(row),
  );
  return `\n## ${group}\n\n| Command | Effect | Ranges |\n|---|---|---|\n${rows.map(({ text, mark }) => text.replace('{mark}', mark)).join('')}`;
}

function reference(targets) {
  const kinds = marked(targets, (target) => target.kinds.filter(isMacroKind).map(directiveOf));
  const groups = new Set(targets.flatMap(({ commands }) => [...commands.values()].map(({ group }) => group)));
  return `# Commands of the ${namesOf(targets)}

<!-- Generated from src/targets by npm run generate. -->

${coordinates(targets)} Any other number without a range is 0..255.
The compiler adds the NUL after a text, and the count before a list that needs one.

Macro kinds: ${kinds.map(({ text, mark }) => `\`${text}\`${mark}`).join(', ')}.
${[...groups].map((group) => section(targets, group)).join('')}`;
}

test.each(PAGES)('the command reference $file is current', ({ file, targets }) =>
  expect(reference(targets)).toMatchFileSnapshot(`${ROOT}docs/commands/${file}`),
);

test('the command reference has every display, and no page left over', () => {
  expect(PAGES.flatMap(({ targets }) => targets)).toEqual(TARGETS);
  const files = PAGES.map(({ file }) => file);
  expect(readdirSync(`${ROOT}docs/commands`).filter((file) => !files.includes(file))).toEqual([]);
});

test('the docs list every warning and note', () => {
  const docs = readFileSync(`${ROOT}docs/diagnostics.md`, 'utf8');
  const rows = Object.entries({ ...WARNINGS, ...NOTES }).map(([name, meaning]) => `| \`${name}\` | ${meaning} |`);
  expect(rows.filter((row) => !docs.includes(row))).toEqual([]);
});
