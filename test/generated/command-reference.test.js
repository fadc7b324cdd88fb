import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { signatureOf } from '../../src/commands/instruction.ts';
import { NOTES, WARNINGS } from '../../src/compiler/diagnostics.ts';
import { TARGETS } from '../../src/targets/index.ts';
import { directiveOf, isMacroKind } from '../../src/targets/kinds.ts';
import { ROOT } from '../helpers/process.js';

function rangeOf({ name, spans }) {
  const text = spans?.map(([low, high]) => (low === high ? low : `${low}..${high}`)).join(', ');
  return text && text !== '0..255' ? [`${name} ${text}`] : [];
}

function reference({ name, width, height, coordinateBytes, kinds, commands }) {
  const all = [...commands.values()];
  const row = (command) =>
    `| \`${signatureOf(command)}\` | ${command.summary.replaceAll('|', '\\|')} | ${command.operands.flatMap(rangeOf).join('; ')} |\n`;
  const section = (group) =>
    `\n## ${group}\n\n| Command | Effect | Ranges |\n|---|---|---|\n${all
      .filter((command) => command.group === group)
      .map(row)
      .join('')}`;
  return `# Commands of the ${name}

<!-- Generated from src/targets by npm run generate. -->

x is 0..${width - 1} and y is 0..${height - 1}, stored in ${coordinateBytes === 1 ? 'one byte' : 'two bytes'} each. Any other number without a range is 0..255.
The compiler adds the NUL after a text, and the count before a list that needs one.

Macro kinds: ${kinds
    .filter(isMacroKind)
    .map((kind) => `\`${directiveOf(kind)}\``)
    .join(', ')}.
${[...new Set(all.map(({ group }) => group))].map(section).join('')}`;
}

test.each(TARGETS)('the command reference of the $name is current', (target) =>
  expect(reference(target)).toMatchFileSnapshot(`${ROOT}docs/commands/${target.name}.md`),
);

test('the docs list every warning and note', () => {
  const docs = readFileSync(`${ROOT}docs/diagnostics.md`, 'utf8');
  const rows = Object.entries({ ...WARNINGS, ...NOTES }).map(([name, meaning]) => `| \`${name}\` | ${meaning} |`);
  expect(rows.filter((row) => !docs.includes(row))).toEqual([]);
});
