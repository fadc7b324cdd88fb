import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as library from '../../dist/index.js';
import { edipc } from '../helpers/in-process.js';
import { ROOT, startEdipc, startSimulator } from '../helpers/process.js';
import { fixture, folderWith, hex, TFT } from '../helpers/project.js';
import { hideSystemFonts, NO_SYSTEM_FONTS } from '../helpers/system-fonts.js';

hideSystemFonts();

const RELEASES = readdirSync(fixture('releases')).filter((name) => name !== 'README.md');
const FONT = `${ROOT}node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf`;

function commandLinesOf(release) {
  const text = readFileSync(fixture(`releases/${release}/command-lines.txt`), 'utf8');
  return Array.from(text.matchAll(/^(\d+|-) (.+)$/gm), ([, status, line]) => [line, status]);
}

const ALL_LINES = RELEASES.flatMap(commandLinesOf).map(([line]) => line);
const subcommandOf = (line) => line.split(' ')[0];

/** The first line of each subcommand starts the built program. The others run in this process, which is quicker. */
const needsProcess = (line) => line === ALL_LINES.find((each) => subcommandOf(each) === subcommandOf(line));

async function simulatedPort() {
  const display = await startSimulator(['--target', TFT]);
  onTestFinished(() => display.stop());
  return display.port;
}

describe.each(RELEASES)('release %s', (release) => {
  const cwd = fixture(`releases/${release}`);
  const inRelease = (name) => name && path.join(cwd, name);
  const read = (name) => readFileSync(inRelease(name));
  const { images, exports, adopted = [] } = JSON.parse(read('release.json'));

  describe.each(images)('$image, with the layout $layout', ({ source, layout, image, description }) => {
    const layoutFlag = layout ? ['--layout', layout] : [];

    test('is what its source builds to', async () => {
      const built = await library.compile(inRelease(source), { layout: inRelease(layout) });
      expect(built.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
      expect(hex(built.image)).toBe(hex(read(image)));
      expect(built.dependencies).toContain(inRelease(source));
    });

    test('is described as it was', async () => {
      const expected = JSON.parse(read(description));
      const { stdout } = await edipc(['inspect', image, '--json', ...layoutFlag], { cwd });
      expect(JSON.parse(stdout)).toMatchObject(expected);
      expect(library.readImage(read(image), { layout: inRelease(layout) })).toMatchObject(expected);
    });

    test('decompiles with nothing lost', async () => {
      const folder = folderWith();
      expect(await edipc(['decompile', image, '-o', folder, ...layoutFlag], { cwd })).toMatchObject({ status: 0 });
      const rebuilt = await library.compile(path.join(folder, 'main.kmc'), { layout: inRelease(layout) });
      expect(hex(rebuilt.image)).toBe(hex(read(image)));
    });
  });

  test.each(adopted)('the adopted project $source still uses every pin', async ({ source, image }) => {
    const { image: built, diagnostics } = await library.compile(inRelease(source));
    expect(diagnostics.filter(({ name }) => name === 'pin-dropped')).toEqual([]);
    expect(hex(built)).toBe(hex(read(image)));
  });

  test('no diagnostic is lost or changed in JSON', async () => {
    const { stderr } = await edipc(['check', 'sources/mistakes.kmc', '--diagnostics', 'json'], { cwd });
    for (const diagnostic of JSON.parse(read('diagnostics.json')))
      expect(JSON.parse(stderr).find(({ message }) => message === diagnostic.message)).toMatchObject(diagnostic);
  });

  test('the library has the same exports, and flash gives the same fields', async () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(exports));
    const image = read(`images/${TFT}.DF`);
    expect(await library.flash(image, { port: await simulatedPort() })).toMatchObject({
      display: expect.stringContaining(TFT),
      verified: true,
      partial: false,
      attempts: 1,
      sentBytes: image.length,
      doubtfulPackets: 0,
    });
  });

  test.each(commandLinesOf(release))('edipc %s', async (line, status) => {
    const copy = folderWith();
    cpSync(cwd, copy, { recursive: true });
    const port = line.includes('PORT') && (await simulatedPort());
    const args = line.split(' ').map((word) => (word === 'PORT' ? port : word === 'FONT' ? FONT : word));
    if (status !== '-' && !needsProcess(line)) {
      expect(await edipc(args, { cwd: copy })).toMatchObject({ status: Number(status) });
      return;
    }
    const running = startEdipc(args, { cwd: copy, env: NO_SYSTEM_FONTS });
    onTestFinished(() => running.stop());
    if (status === '-') await expect(running.until(/^(Watching|Page: )/m)).resolves.toBeTruthy();
    else expect(await running.done).toMatchObject({ status: Number(status) });
  });
});
