// What happens to pins when a project is edited, moved or adopted again.

import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileProject } from '../../../src/compiler/index.ts';
import { edipc } from '../../helpers/in-process.js';
import { bmp, painted } from '../../helpers/pictures.js';
import { start } from '../../helpers/process.js';
import { blockFont, folderWith, hex, outputOf, TFT } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';

const dot = (red) => bmp({ width: 1, height: 1, bits: 24, data: [0, 0, red, 0] });
/** A grey picture. Blues that lie close together pass as the same picture, rounded differently. */
const grey = (blue) =>
  painted(8, 8, () => [132, 130, blue])
    .png()
    .toBuffer();
const HEAD = `${TFT} "Panel"\n`;
const PHOTO = 'Dithering: 0\nPicture: 1 <a.png>';
const LOGO = 'Picture: 1 <art\\logo.bmp>';
const imageOf = async (body, files) => (await outputOf(HEAD + body, { files })).image;

/** A project in the folder `ui`, beside an image that stands for KitEditor's. */
function project(body, files, image) {
  const all = Object.entries({ 'main.kmc': HEAD + body, 'vendor.df': image, ...files });
  const cwd = path.join(folderWith(Object.fromEntries(all.map(([name, data]) => [path.join('ui', name), data]))), 'ui');
  const at = (name) => path.join(cwd, name);
  const run = (...args) => edipc(args, { cwd });
  return {
    cwd,
    at,
    run,
    image: hex(image),
    write: (name, content) => writeFileSync(at(name), content),
    edit: (...change) => writeFileSync(at('main.kmc'), readFileSync(at('main.kmc'), 'utf8').replace(...change)),
    adopt: (...flags) => run('adopt', 'main.kmc', 'vendor.df', ...flags),
    folder: () => readdirSync(at('main.adopted')).map((name) => [name, hex(readFileSync(at(`main.adopted/${name}`)))]),
    async build(source = 'main.kmc') {
      const { output, diagnostics } = await compileProject(at(source));
      const shown = diagnostics.filter(({ name }) => !name || /pin|orphan/.test(name));
      return {
        image: output && hex(output.image),
        pinned: output?.pinnedObjects,
        said: shown.map(({ name, message }) => name ?? message),
      };
    },
  };
}

async function adopted(...args) {
  const made = project(...args);
  expect(await made.adopt()).toMatchObject({ status: 0 });
  return made;
}

const photo = async (blue = 140) =>
  adopted(PHOTO, { 'a.png': await grey(132) }, await imageOf(PHOTO, { 'a.png': await grey(blue) }));
const logoImage = () => imageOf(LOGO, { 'art/logo.bmp': dot(255) });

/** Makes the folder look as release 1178887 wrote it. */
function asFirstRelease({ at, write }) {
  const { pins } = JSON.parse(readFileSync(at('main.adopted/pins.json')));
  write(
    'main.adopted/pins.json',
    JSON.stringify({ version: 1, pins: pins.map((pin) => ({ ...pin, paths: undefined })) }),
  );
}

describe('adopting the same image again', () => {
  const editPhoto = async ({ write }) => write('a.png', await grey(133));

  test.each([
    ['a pinned picture', photo, editPhoto],
    ['a picture that needed no pin', () => photo(132), async ({ write }) => write('a.png', await grey(140))],
    ['an option', photo, ({ edit }) => edit('Dithering: 0', 'Dithering: 0\nDoRLE: 0')],
    [
      'a picture in a folder of the first release',
      photo,
      (made) => Promise.all([asFirstRelease(made), editPhoto(made)]),
    ],
    [
      'a picture whose pin was dropped',
      photo,
      (made) => editPhoto(made).then(() => made.run('adopt', 'main.kmc', '--drop', 'picture-1')),
    ],
    [
      "a WinFont's weight",
      async () =>
        adopted(
          'WinFont: 2, "DejaVu Sans", 0, 0, 65-67, 16',
          {},
          await imageOf('WinFont: 2, "DejaVu Sans", 0, 0, 65-67, 15'),
        ),
      ({ edit }) => edit('0, 0', '0, 1'),
    ],
  ])('never undoes an edit of %s', async (_, setUp, change) => {
    const made = await setUp();
    await change(made);
    const { image } = await made.build();
    expect(image).not.toBe(made.image);
    for (const flags of [[], ['--force'], []]) {
      expect(await made.adopt(...flags)).toMatchObject({
        status: 1,
        stdout: expect.stringMatching(/have changed since.*If KitEditor did build this image/s),
      });
      expect((await made.build()).image).toBe(image);
    }
  });

  test('changes nothing if nothing was edited, and accepts a renamed file', async () => {
    const { adopt, folder, at, edit } = await photo();
    const before = folder();
    expect((await adopt()).status).toBe(0);
    expect(folder()).toEqual(before);
    renameSync(at('a.png'), at('b.png'));
    edit('a.png', 'b.png');
    expect((await adopt()).status).toBe(0);
  });

  test('accepts a missing file that has turned up, but no edit after that', async () => {
    const { adopt, write } = await adopted(PHOTO, {}, await imageOf(PHOTO, { 'a.png': await grey(140) }));
    write('a.png', await grey(132));
    expect((await adopt()).status).toBe(0);
    write('a.png', await grey(133));
    expect((await adopt()).status).toBe(1);
  });
});

test("another project's image leaves the folder as it was, unless --force is given", async () => {
  const { adopt, write, folder } = await adopted(LOGO, {}, await logoImage());
  const before = folder();
  write('vendor.df', await imageOf(`${LOGO}\nMacro: 0\n#DL`, { 'art/logo.bmp': dot(0) }));
  expect(await adopt()).toMatchObject({ status: 1, stderr: expect.stringContaining('Nothing was written') });
  expect(folder()).toEqual(before);
  expect((await adopt('--force')).status).toBe(1);
  expect(folder()).not.toEqual(before);
});

test('an image that build wrote is refused', async () => {
  const { run, at } = await photo();
  await run('build', 'main.kmc');
  rmSync(at('main.adopted'), { recursive: true });
  expect(await run('adopt', 'main.kmc', 'main.DF')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('written by edipc build'),
  });
  expect(existsSync(at('main.adopted'))).toBe(false);
});

test("a missing file's pin is noted, and belongs to the whole path", async () => {
  const { build, edit, adopt, image } = await adopted(LOGO, {}, await logoImage());
  edit('art\\', './ART/');
  expect(await build()).toEqual({ image, pinned: 1, said: ['pinned-file-missing'] });
  edit('ART', 'arts');
  expect((await adopt()).status).toBe(1);
  expect((await build()).said).toEqual(['cannot find ./arts/logo.bmp']);
});

test('files outside the project are pinned, so a copy builds the same bytes, and an edit still counts', async () => {
  const body = 'Font: 1 <..\\Fonts\\6x8.FXT>\nFont: 2 <..\\Fonts\\own.fxt>\nAnimation: 1 <..\\Fonts\\f_?.bmp>';
  const files = {
    'Fonts/6x8.FXT': blockFont('AB', 6, 8),
    'Fonts/own.fxt': blockFont('C', 4, 4),
    'Fonts/f_1.bmp': dot(0),
    'Fonts/f_2.bmp': dot(255),
  };
  const outside = Object.fromEntries(Object.entries(files).map(([name, data]) => [`../${name}`, data]));
  const { build, at, cwd, write, image } = await adopted(
    body,
    outside,
    await imageOf(body.replaceAll('..\\', ''), files),
  );
  cpSync(cwd, at('../far/ui'), { recursive: true });
  expect(await build('../far/ui/main.kmc')).toMatchObject({ image, pinned: 3 });
  write('../Fonts/6x8.FXT', blockFont('AC', 6, 8));
  expect(await build()).toMatchObject({ pinned: 2, said: ['pin-dropped'] });
});

test('a renumbered object keeps its pin, and a removed one gets a warning until the pin is dropped', async () => {
  const { build, edit, run, folder } = await photo();
  edit('Picture: 1', 'Picture: 7');
  const image = hex(await imageOf(PHOTO.replace('1', '7'), { 'a.png': await grey(140) }));
  expect(await build()).toEqual({ image, pinned: 1, said: [] });
  edit(/Picture.*/, 'Macro: 0\n#DL');
  expect((await build()).said).toEqual(['pin-unused']);
  expect((await run('adopt', 'main.kmc', '--list')).stdout).toMatch(/picture-1 +a\.png .*by likeness/);
  expect((await run('adopt', 'main.kmc', '--drop', 'picture-7')).stderr).toContain('no pin named picture-7');
  expect((await run('adopt', 'main.kmc', '--drop', 'picture-1')).status).toBe(0);
  expect((await build()).said).toEqual([]);
  expect(folder().map(([name]) => name)).not.toContain('picture-1.g16');
});

test("a renamed source's folder gets a warning, but another source's does not", async () => {
  const { build, at } = await photo();
  cpSync(at('main.kmc'), at('panel.KMC'));
  expect((await build('panel.KMC')).said).toEqual([]);
  rmSync(at('main.kmc'));
  expect((await build('panel.KMC')).said).toEqual(['orphaned-folder']);
});

test('a pin by likeness is named, and drawn in a picture that Git ignores and no build needs', async () => {
  const { adopt, at, build, image } = await photo();
  expect((await adopt()).stdout).toMatch(/look like your files:\n +picture 1, from a\.png.*\n.*compare\.png/);
  expect(readFileSync(at('main.adopted/compare.png'), 'latin1')).toMatch(/^.PNG/);
  expect(readFileSync(at('main.adopted/.gitignore'), 'utf8')).toContain('\ncompare*.png\n');
  rmSync(at('main.adopted/compare.png'));
  expect((await build()).image).toBe(image);
});

describe.runIf(hasTool('make'))('make', () => {
  const Makefile = 'ui.df: main.kmc\n\tfalse\n-include ui.d\n';
  const isUpToDate = async ({ cwd }) => (await start('make', ['-q'], { cwd }).done).status === 0;

  /** Builds, and then moves all times back, so that what follows is newer even where the clock is coarse. */
  async function buildInThePast(made) {
    await made.run('build', 'main.kmc', '-o', 'ui.df', '--depfile', 'ui.d');
    expect(await isUpToDate(made)).toBe(true);
    for (const name of ['.', ...readdirSync(made.cwd, { recursive: true })]) utimesSync(made.at(name), 1000, 1000);
  }

  test('rebuilds after adopt', async () => {
    const made = project(
      PHOTO,
      { Makefile, 'a.png': await grey(132) },
      await imageOf(PHOTO, { 'a.png': await grey(140) }),
    );
    await buildInThePast(made);
    await made.adopt();
    expect(await isUpToDate(made)).toBe(false);
  });

  test("notices a missing file's folder, and then the file", async () => {
    const made = await adopted(LOGO, { Makefile }, await logoImage());
    for (const create of [() => mkdirSync(made.at('art')), () => made.write('art/logo.bmp', dot(0))]) {
      await buildInThePast(made);
      expect(readFileSync(made.at('ui.d'), 'utf8')).not.toContain('$(');
      create();
      expect(await isUpToDate(made)).toBe(false);
    }
  });
});

test("edipc's own stand-ins in an image get a warning, and are not pinned as the vendor's", async () => {
  const body = 'Font: 1 <6x8.FXT>';
  const { adopt, build, image } = project(body, {}, await imageOf(body));
  expect(await adopt()).toMatchObject({ status: 0, stderr: expect.stringContaining('own stand-ins for font 1') });
  expect(await build()).toMatchObject({ image, pinned: 0 });
});
