import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { compileProject, digestOfRecipe } from '../../../src/compiler/index.ts';
import { layOut, writeRegions } from '../../../src/image/write-image.ts';
import { edipc } from '../../helpers/in-process.js';
import { bmp, painted, png } from '../../helpers/pictures.js';
import { blockFont, folderWith, hex, MONO, outputOf, TFT } from '../../helpers/project.js';
import { hideSystemFonts } from '../../helpers/system-fonts.js';

hideSystemFonts();

const dot = (red) => bmp({ width: 1, height: 1, bits: 24, data: [0, 0, red, 0] });
const scene = (width, height, shift = 0) =>
  painted(width, height, (x, y) => [(255 * x) / width, (255 * y) / height, (x / width + shift) % 1 < 0.5 ? 40 : 220]);

const SOURCE = `${TFT} "Panel"
Include <default_pattern.kmi>
Font: 1 <C:\\Vendor\\Fonts\\6x8.FXT>
WinFont: 2, "No Such Sans", 0, 0, 65-67, 16
Picture: 1 <photo.jpg>
Picture: 2 <gone.bmp>
Picture: 3 <dot.bmp>
MaxSize: 24, 24
Picture: 4 <large.png>
PowerOnMacro:
#UI PICTURE_W(2), STRING_W("A", STRING_P(1,1,0,0,0,0), 2), 2
`;

/** A project, and an image such as another compiler makes: from other fonts, and with other decoders. */
async function project({ photoShift = 0, red = 255, text = SOURCE } = {}) {
  const theirs = text.replace(/<C:.*>/, '<small.fxt>').replace(/WinFont.*/, 'Font: 2 <windows.fxt>');
  const files = {
    'small.fxt': blockFont('AB', 6, 8),
    'windows.fxt': blockFont('ABC', 11, 16),
    'photo.jpg': await scene(64, 32, photoShift).png().toBuffer(),
    'gone.bmp': await png('rgbrg'),
    'dot.bmp': dot(red),
    'large.png': await sharp(await scene(96, 96).png().toBuffer())
      .resize(24, 24)
      .png()
      .toBuffer(),
  };
  const { image } = await outputOf(theirs, { files });
  const cwd = folderWith({
    'main.kmc': SOURCE,
    'main.DF': image,
    'photo.jpg': await scene(64, 32).jpeg({ quality: 95, chromaSubsampling: '4:4:4' }).toBuffer(),
    'dot.bmp': dot(255),
    'large.png': await scene(96, 96).png().toBuffer(),
  });
  const file = (name) => path.join(cwd, name);
  return {
    cwd,
    file,
    image,
    adopt: () => edipc(['adopt', 'main.kmc', 'main.DF'], { cwd }),
    build: (options) => compileProject(file('main.kmc'), options),
    pins: () => JSON.parse(readFileSync(file('main.adopted/pins.json'))).pins.filter(({ kind }) => kind !== 'pattern'),
  };
}

let adoptedFiles;

/** A project that has been adopted. The command runs once, and later projects get a copy of what it wrote. */
async function adoptedProject() {
  const made = await project();
  const folder = made.file('main.adopted');
  if (!adoptedFiles) {
    await made.adopt();
    adoptedFiles = readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name))]);
  }
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of adoptedFiles) writeFileSync(path.join(folder, name), content);
  return made;
}

test('what edipc cannot reproduce is pinned, and every later build is the image', async () => {
  const { adopt, build, image, pins, file, cwd } = await project();
  expect(await adopt()).toMatchObject({ status: 0, stdout: expect.stringContaining('byte for byte') });
  expect(pins().map(({ file, why }) => `${file}: ${why}`)).toEqual([
    "font-1.g16: the vendor's default",
    'font-2.g16: WinFont',
    'picture-1.g16: JPEG',
    'picture-2.g16: file missing',
    'picture-4.g16: resized',
  ]);
  const { output, diagnostics, dependencies } = await build();
  expect(hex(output.image)).toBe(hex(image));
  expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  expect(dependencies).toEqual(
    expect.arrayContaining(['pins.json', 'layout.json', 'font-2.g16'].map((name) => file(`main.adopted/${name}`))),
  );
  expect(readFileSync(file('main.kmc'), 'utf8')).toBe(SOURCE);
  for (const name of readdirSync(file('main.adopted')))
    expect(readFileSync(file(`main.adopted/${name}`), 'latin1')).not.toMatch(/Vendor|\/tmp\//);
  expect((await edipc(['check', 'main.kmc', '--no-adopted'], { cwd })).stderr).toContain('cannot find gone.bmp');
});

test.each(
  Object.entries({
    'picture 1': async ({ file }) => writeFileSync(file('photo.jpg'), await scene(64, 32).jpeg().toBuffer()),
    'picture 2': ({ file }) => writeFileSync(file('gone.bmp'), dot(0)),
    'picture 4': ({ file }) => writeFileSync(file('main.kmc'), SOURCE.replace('24, 24', '20, 20')),
    'font 2': ({ file }) => writeFileSync(file('main.kmc'), SOURCE.replace('65-67', '65-68')),
  }),
)('a change to %s builds it afresh, with a note', async (label, change) => {
  const adopted = await adoptedProject();
  await change(adopted);
  const { output, diagnostics } = await adopted.build();
  expect(diagnostics.filter(({ name }) => name === 'pin-dropped')).toMatchObject([
    { message: expect.stringMatching(`^${label} `) },
  ]);
  expect(hex(output.image)).not.toBe(hex(adopted.image));
});

test.each([
  [{ photoShift: 0.1 }, 'picture 1: it does not look like photo.jpg', 'picture-1.g16'],
  [{ red: 247 }, 'picture 3: it does not look like dot.bmp', 'picture-3.g16'],
  [{ text: `${SOURCE}#DL` }, '- #DL', undefined],
])('a stale image %j is reported, and the rest is kept', async (change, report, unpinned) => {
  const { adopt, pins } = await project(change);
  expect(await adopt()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(report),
    stderr: expect.stringContaining('main.DF is out of date'),
  });
  const files = pins().map(({ file }) => file);
  expect(files).toContain('font-2.g16');
  expect(files).not.toContain(unpinned);
});

test('adopting a stale image later loses no pin that still holds', async () => {
  const { adopt, build, file, image } = await adoptedProject();
  writeFileSync(file('main.DF'), (await project({ photoShift: 0.1 })).image);
  expect((await adopt()).status).toBe(1);
  expect(hex((await build()).output.image)).toBe(hex(image));
});

test.each([
  ['font-2.g16', 'x', 'font-2.g16 has changed since it was adopted'],
  ['font-2.g16', undefined, 'font-2.g16 is missing'],
  ['pins.json', '<<<<<<<', 'this is not valid JSON'],
  [
    'pins.json',
    '{"version":1,"pins":[{"kind":"macro","number":0,"page":0,"file":"a"}]}',
    'not a list of pinned objects',
  ],
  ['pins.json', '{"version":2}', 'version 2'],
])('a damaged %s is an error, which adopting again mends', async (name, content, message) => {
  const { adopt, build, file } = await adoptedProject();
  if (content) writeFileSync(file(`main.adopted/${name}`), content);
  else rmSync(file(`main.adopted/${name}`));
  expect((await build()).diagnostics).toMatchObject([{ severity: 'error', message: expect.stringContaining(message) }]);
  expect((await adopt()).status).toBe(0);
});

test("a recipe's digest is part of the format", () => {
  const text = (end) => ({ written: 'F.fxt', path: '/f.fxt', read: () => Buffer.from(`65${end}#`) });
  const digests = ['\n', '\r\n'].map((end) =>
    digestOfRecipe({ operands: { rle: 0, codes: undefined }, files: [text(end), { written: 'a.bmp' }] }),
  );
  expect(digests).toEqual(['8875f392cd6343049cc66e10', '8875f392cd6343049cc66e10']);
});

test('a monochrome button is warned of until it is adopted, in whatever form it is stored', async () => {
  const files = { 'up.png': await png('kw', 'ww'), 'down.png': await png('wk', 'kk'), 'f.fxt': blockFont('a', 2, 2) };
  const source = `${MONO} "t"\nFont: 1 <f.fxt>\nPicture: 1 <up.png>, <down.png>\nMacro: 0\n#DL`;
  const { program } = await outputOf(source, { files, target: MONO });
  // One header, and then the rows of both.
  program.entries[1].data = Uint8Array.of(2, 2, 0x80, 0, 0x40, 0xc0);
  const cwd = folderWith({
    ...files,
    'main.kmc': source,
    'old.eep': writeRegions(program.target, program.title, layOut(program)),
  });
  expect((await edipc(['check', 'main.kmc'], { cwd })).stderr).toContain('[unconfirmed-pair]');
  expect((await edipc(['adopt', 'main.kmc', 'old.eep'], { cwd })).status).toBe(0);
  expect((await edipc(['check', 'main.kmc'], { cwd })).stderr).toBe('');
});

test('a source with errors, or swapped arguments, write nothing', async () => {
  const { adopt, cwd, file } = await project();
  expect((await edipc(['adopt', 'main.DF', 'main.kmc'], { cwd })).status).toBe(2);
  writeFileSync(file('main.kmc'), `${SOURCE}#ZF nothing`);
  expect(await adopt()).toMatchObject({ status: 1, stderr: expect.stringContaining('unknown name nothing') });
  expect(existsSync(file('main.adopted'))).toBe(false);
});
