// Compiles each NAME.kmc under this folder, and compares its messages with NAME.txt. README.md says how to add a case.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { expect, test } from 'vitest';
import { renderDiagnostics } from '../../src/cli/terminal/diagnostics.ts';
import { NOTES, WARNINGS } from '../../src/compiler/index.ts';
import { ROOT } from '../helpers/process.js';
import { compileInMemory, filesIn } from '../helpers/project.js';

/** The warnings and notes that a source alone cannot produce, and why. */
const WITHOUT_A_CASE = {
  'svg-text': 'needs the WebAssembly build of sharp',
  'depfile-path': 'is given when edipc build writes a depfile',
  'header-name': 'is given when edipc build writes a header',
  'kept-copy': "is given when edipc build replaces KitEditor's image",
  'pin-unused': 'needs the folder that edipc adopt writes',
  'orphaned-folder': 'needs the folder that edipc adopt writes',
  'pinned-file-missing': 'needs the folder that edipc adopt writes',
  'pin-dropped': 'needs the folder that edipc adopt writes',
};

const FOLDER = `${ROOT}test/cases`;
const SHARED_FILES = filesIn(`${FOLDER}/files`);
/** Messages name this file by its path, which depends on where edipc is installed. */
const DEJAVU = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
const FLAGS = { target: { type: 'string' }, W: { type: 'string', short: 'W', multiple: true } };

const ALL_FILES = readdirSync(FOLDER, { recursive: true }).map((file) => file.replaceAll(path.sep, '/'));
const namesEndingIn = (extension) =>
  ALL_FILES.filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length))
    .sort();
const CASES = namesEndingIn('.kmc');
const casesIn = (folder) => CASES.filter((name) => name.startsWith(`${folder}/`));

/** "text-overflow" for "warnings/text/text-overflow.zoomed". */
const subjectOf = (name) => path.basename(name).split('.')[0];

async function check(name) {
  const source = readFileSync(`${FOLDER}/${name}.kmc`);
  expect(String(source), 'a case opens with a comment that explains it').toMatch(/^; (?!flags:)\S/);
  const args = /^; flags: (.*)$/m.exec(source)?.[1].split(' ') ?? [];
  const { target = null, W: warnings } = parseArgs({ args, options: FLAGS }).values;
  const sourceName = `${path.basename(name)}.kmc`;
  const result = await compileInMemory(source, { sourceName, files: SHARED_FILES, target, warnings });
  // Most sources get a note or two, which would only distract from the subject of the case.
  const shown = result.diagnostics.filter(({ severity }) => severity !== 'note' || subjectOf(name) in NOTES);
  const printed = `${renderDiagnostics(shown)}\n`.replaceAll(path.dirname(DEJAVU), 'node_modules/dejavu-fonts-ttf/ttf');
  return { ...result, shown, printed };
}

function expectFixes({ errors, warnings }) {
  expect([...errors, ...warnings].filter(({ fix }) => !fix)).toEqual([]);
}

test.each(casesIn('warnings'))('%s', async (name) => {
  const result = await check(name);
  await expect(result.printed).toMatchFileSnapshot(`${name}.txt`);
  expect(result.shown.map((diagnostic) => diagnostic.name)).toContain(subjectOf(name));
  expect(result.errors).toEqual([]);
  expect(result.output).toBeDefined();
  expectFixes(result);
});

test.each(casesIn('errors'))('%s', async (name) => {
  const result = await check(name);
  await expect(result.printed).toMatchFileSnapshot(`${name}.txt`);
  expect(result.errors).not.toEqual([]);
  expect(result.output).toBeUndefined();
  expectFixes(result);
});

// These have no expected file, so that an update cannot accept a false alarm.
test.each(casesIn('silent'))('%s', async (name) => {
  const { printed, output } = await check(name);
  expect(printed.trim()).toBe('');
  expect(output).toBeDefined();
});

test('every warning and note has an example, or a reason for having none', () => {
  const examples = casesIn('warnings')
    .filter((name) => name === `warnings/${subjectOf(name)}`)
    .map(subjectOf);
  expect([...examples, ...Object.keys(WITHOUT_A_CASE)].sort()).toEqual(Object.keys({ ...WARNINGS, ...NOTES }).sort());
});

// Where CI is set, vitest itself fails a case whose expected file is missing.
test('every source is run, and every expected file has its source', () => {
  const withOutput = [...casesIn('errors'), ...casesIn('warnings')];
  expect(CASES).toEqual([...withOutput, ...casesIn('silent')].sort());
  expect(namesEndingIn('.txt').filter((name) => !withOutput.includes(name))).toEqual([]);
});
