import path from 'node:path';
import { expect, test } from 'vitest';
import { EDIPC, start } from '../helpers/process.js';
import { fixture, folderWith } from '../helpers/project.js';

const REPORT = `
  const { scripts } = require(${JSON.stringify(EDIPC)});
  process.on('exit', () => console.log(JSON.stringify({
    bundles: [...scripts].map(([file, script]) => [file, script.cachedDataRejected]),
    modules: Object.keys(require.cache),
  })));`;

/** What a build loads: each bundle with whether its bytecode was taken, and the packages outside the bundles. */
async function loadedBy(lines) {
  const cwd = folderWith({ 'report.cjs': REPORT, 'main.kmc': ['eDIPTFT43-A "Test"', ...lines].join('\n') });
  const { status, stdout, stderr } = await start(process.execPath, ['report.cjs', 'build', 'main.kmc', '-q'], { cwd })
    .done;
  expect(status, stderr).toBe(0);
  const { bundles, modules } = JSON.parse(stdout);
  return {
    cached: Object.fromEntries(bundles.map(([file, rejected]) => [path.parse(file).name, rejected === false])),
    packages: [...new Set(modules.flatMap((file) => /.*node_modules.([^\\/]+)/.exec(file)?.[1] ?? []))],
  };
}

test('fonts, BMPs, macros and the default includes load one bundle, from its bytecode', async () => {
  const includes = ['constant', 'font', 'pattern', 'border'].map((name) => `Include <default_${name}.kmi>`);
  const picture = `Picture: 1 <${fixture('cases/tft/Pics/Many.bmp')}>`;
  expect(await loadedBy([...includes, picture, 'Macro: 0', '#UI (XMAX-PICTURE_W(1))/2, 0, 1'])).toEqual({
    cached: { build: true },
    packages: [],
  });
});

test.each([
  ['x = 1 << 4', 'grammar'],
  ['WinFont: 1, "DejaVu Sans", 0, 0, 65, 12', 'opentype'],
])('%s also loads the %s bundle', async (line, bundle) => {
  expect(await loadedBy([line])).toEqual({ cached: { build: true, [bundle]: true }, packages: [] });
});

test('a PNG loads sharp, and no serial port', async () => {
  const { packages } = await loadedBy([`Picture: 1 <${fixture('cases/tft/Pics/Photo.png')}>`]);
  expect(packages).toContain('sharp');
  expect(packages).not.toContain('serialport');
});
