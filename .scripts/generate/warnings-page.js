import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { NOTES, WARNINGS } from '../../src/compiler/index.ts';
import { code, codeBlock, fromPlainText, linkTo, page, paragraph, table } from './markdown.js';

const CASES = 'test/cases/warnings';

const INTRODUCTION = `This page explains each warning and note that edipc can print, with a small source that causes it and the exact
message. The name of a warning stands in square brackets at the end of its message, such as \`[off-screen]\`.

A warning means that the display will probably not do what you intended. A note tells you about a choice that edipc
made for you. Neither stops the build. If the source is as you want it, switch the message off by its name:

${codeBlock('edipc build main.kmc -Wno-off-screen')}

The first line of each example says what is wrong, and the \`fix:\` line of the message says what to do.
[Messages](messages.md) explains how to turn warnings into errors, and what the checks cannot see.`;

const ADOPTING = '[Moving from KitEditor](../guide/moving-from-kiteditor.md) explains pins and the `.adopted` folder.';

/** What to do about the messages that a source alone cannot cause, and that therefore have no case. */
const FIXES = {
  'depfile-path':
    'Rename the file or its folder. Until you do, make does not build the image again when that file changes.',
  'header-name':
    'Rename the constant, or pass an option such as `--prefix UI_`, which puts that text before every name in the header.',
  'kept-copy':
    'If the copy is from KitEditor, run the `edipc adopt` line that the message gives, so that later builds match it. Otherwise you can delete the copy.',
  'orphaned-folder': `If you renamed the source, rename the folder to match. If you do not need the folder, delete it. ${ADOPTING}`,
  'pin-dropped': `If you meant to change the object, there is nothing to do. Otherwise undo the change, and edipc uses the pin again. ${ADOPTING}`,
  'pin-unused': `If you removed or changed the object on purpose, remove its pin with the \`edipc adopt --drop\` line that the message gives. ${ADOPTING}`,
  'pinned-file-missing': `The image is complete, so there is nothing to do. To change the object, you need its file again. ${ADOPTING}`,
  'svg-text': 'Convert the text to paths in your drawing program, and save the SVG again.',
};

/** The case of `encoding` mixes two encodings on purpose, so each line is decoded by itself. */
function readSource(file) {
  const lines = readFileSync(file, 'latin1').split('\n');
  const bytes = lines.map((line) => Buffer.from(line, 'latin1'));
  return bytes.map((line) => line.toString(isUtf8(line) ? 'utf8' : 'latin1')).join('\n');
}

function example(name) {
  const file = `${CASES}/${name}`;
  if (existsSync(`${file}.kmc`))
    return [codeBlock(readSource(`${file}.kmc`)), codeBlock(readFileSync(`${file}.txt`, 'utf8'))];
  if (!FIXES[name]) throw new Error(`${name} needs a case in ${CASES}, or an entry in FIXES`);
  return paragraph(FIXES[name]);
}

function section(title, meanings) {
  const names = Object.keys(meanings).sort();
  const meaningOf = (name) => fromPlainText(meanings[name]);
  const overview = names.map((name) => [linkTo(name, code(name)), meaningOf(name)]);
  return [
    `## ${title}`,
    table(['Name', 'Meaning'], overview),
    names.map((name) => [`### ${name}`, paragraph(`${meaningOf(name)}.`), example(name)]),
  ];
}

export function warningsPage() {
  const origin = `src/compiler/diagnostics/diagnostics.ts and ${CASES}`;
  const blocks = [INTRODUCTION, section('Warnings', WARNINGS), section('Notes', NOTES)];
  return [['docs/reference/warnings.md', page('Warnings and notes', origin, blocks)]];
}
