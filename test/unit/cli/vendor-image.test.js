import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { isOwnImage, keptCopiesOf } from '../../../src/cli/files/vendor-image.ts';
import { edipc } from '../../helpers/in-process.js';
import { compileInMemory, folderWith } from '../../helpers/project.js';

const sourceOf = (title, head = '') => `eDIP240-7 "${title}"\n${head}\nMacro: 0\n#DL\n`;

async function imageOf(title) {
  const { output } = await compileInMemory(sourceOf(title), { target: null });
  return Buffer.from(output.image);
}

const [VENDOR, LATER] = [await imageOf('vendor'), await imageOf('later')];

function project(files, head) {
  const cwd = folderWith({ 'main.kmc': '', ...files });
  const at = (name) => path.join(cwd, name);
  const build = (title, ...args) => {
    writeFileSync(at('main.kmc'), sourceOf(title, head));
    return edipc(['build', 'main.kmc', ...args], { cwd });
  };
  const copies = (image = 'main.EEP') => keptCopiesOf(at(image)).map((file) => readFileSync(file));
  return { at, build, copies };
}

test("KitEditor's image is kept once, with no log beside it", async () => {
  const { build, copies } = project({ 'main.EEP': VENDOR });
  expect((await build('one')).stderr).toContain('edipc adopt main.kmc main.kiteditor.EEP');
  for (const title of ['two', 'three']) expect((await build(title)).stdout).toContain('main.EEP');
  expect(copies()).toEqual([VENDOR]);
});

test("edipc's own images are not kept, even in a clone whose Git changed the line ends", async () => {
  const first = project();
  await first.build('one');
  const { at, build, copies } = project();
  cpSync(first.at('.'), at('.'), { recursive: true });
  writeFileSync(at('.main.EEP.edipc'), readFileSync(at('.main.EEP.edipc'), 'utf8').replaceAll('\n', '\r\n'));
  await build('two');
  expect(copies()).toEqual([]);
});

test('each new image from KitEditor is kept, and one that is kept already is not kept again', async () => {
  const { at, build, copies } = project();
  for (const image of [VENDOR, LATER, VENDOR]) {
    writeFileSync(at('main.EEP'), image);
    await build('one');
  }
  expect(copies()).toEqual([VENDOR, LATER]);
  rmSync(at('main.kiteditor.EEP'));
  writeFileSync(at('main.EEP'), VENDOR);
  await build('one');
  expect(copies()).toEqual([LATER, VENDOR]);
});

test('an image that the build reproduces is kept when an edit first changes it', async () => {
  const { build, copies } = project({ 'main.EEP': VENDOR });
  await build('vendor');
  expect(copies()).toEqual([]);
  await build('edited');
  expect(copies()).toEqual([VENDOR]);
});

test.each([
  ['at the Destination', 'Out/Panel.eep', {}, 'Destination <out\\panel.EEP>', []],
  ['when -o names the default', 'main.EEP', {}, '', ['-o', './main.EEP', '--force']],
  ['when C code replaces it', 'main.EEP', {}, '', ['-o', 'main.EEP', '--format', 'c']],
  ['when -o names an image with a log', 'old/ui.eep', { 'old/UI.log': '' }, '', ['-o', 'old/ui.eep']],
  ['when -o names a kept copy', 'main.kiteditor.EEP', {}, '', ['-o', 'main.kiteditor.EEP']],
])('the image is kept %s', async (_, image, files, head, args) => {
  const { build, copies } = project({ [image]: VENDOR, ...files }, head);
  for (const title of ['one', 'two']) await build(title, ...args);
  expect(copies(image)).toEqual([VENDOR]);
});

test('any other -o writes the image alone', async () => {
  const { at, build } = project();
  for (const title of ['one', 'two']) await build(title, '-o', 'ui.eep');
  expect(readdirSync(at('.')).sort()).toEqual(['main.kmc', 'ui.eep']);
});

test("an image counts as edipc's own unless KitEditor gave the same bytes", async () => {
  const { at, build } = project({ 'main.EEP': VENDOR });
  const answers = [isOwnImage(at('main.EEP'))];
  for (const title of ['one', 'vendor']) {
    await build(title);
    answers.push(isOwnImage(at('main.EEP')));
  }
  expect(answers).toEqual([false, true, false]);
});

test('an image of the same length as the recorded one is kept', async () => {
  const { at, build, copies } = project();
  await build('vendos');
  expect(readFileSync(at('main.EEP'))).toHaveLength(VENDOR.length);
  writeFileSync(at('main.EEP'), VENDOR);
  await build('one');
  expect(copies()).toEqual([VENDOR]);
});
