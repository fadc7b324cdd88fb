import { DIRECTIVE_TOPICS, FUNCTION_TOPICS } from '../../src/compiler/statements/directive-help.ts';
import { TARGETS } from '../../src/displays/targets/index.ts';
import { listOf } from '../../src/support/words.ts';
import { code, codeBlock, fromPlainText, linkTo, page, paragraph, table } from './markdown.js';

const INTRODUCTION = `This page describes every directive and every built-in function. A directive is a line of a source that tells edipc
what to put into the image, such as \`Picture: 1 <logo.png>\`. A function computes a value while edipc compiles, such as
\`PICTURE_W(1)\`. [The source language](language.md) explains how a source is written, and lists the pages of the
display commands, which start with \`#\`.

In the forms below, you replace each word in lower case with a value, and you may leave out a part in square brackets.
A page number keeps its brackets, as in \`String: 100[1] "Hallo"\`, and a file name keeps its \`<\` and \`>\`. A directive
applies to all displays, unless its entry says otherwise. \`edipc help WinFont\` prints one entry in the terminal.`;

function operandTable(operands) {
  const hasDefaults = operands.some(([, , byDefault]) => byDefault !== undefined);
  const rows = operands.map(([name, values, byDefault = '']) => [
    code(name),
    ...(hasDefaults ? [values, byDefault] : [values]).map(fromPlainText),
  ]);
  return table(['Operand', 'Values', ...(hasDefaults ? ['Default'] : [])], rows);
}

function entry({ name, form, summary, details, operands, displays, example }) {
  const only = displays.length < TARGETS.length && `Only for the ${listOf(displays)}.`;
  return [
    `### ${name}`,
    code(form),
    paragraph(fromPlainText([`${summary}.`, details, only].filter(Boolean).join(' '))),
    operandTable(operands),
    codeBlock(example.join('\n')),
  ];
}

export function directivesPage() {
  const topics = [...DIRECTIVE_TOPICS, ...FUNCTION_TOPICS];
  const groups = [...new Set(topics.map(({ group }) => group))];
  const topicsOf = (group) => topics.filter((topic) => topic.group === group);
  const links = (group) => topicsOf(group).map(({ name }) => linkTo(name, code(name)));
  const overview = groups.map((group) => [group, links(group).join(', ')]);
  const text = page('Directives and functions', 'src/compiler/statements/directive-help.ts', [
    INTRODUCTION,
    table(['Subject', 'Entries'], overview),
    groups.map((group) => [`## ${group}`, topicsOf(group).map(entry)]),
  ]);
  return [['docs/reference/directives.md', text]];
}
