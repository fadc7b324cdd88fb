import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EDIPC, edipc, ROOT, start } from '../../helpers/process.js';
import { fixture, folderWith } from '../../helpers/project.js';

const REPORT = `
  const { script } = require(${JSON.stringify(EDIPC)});
  process.on('exit', () => console.log(JSON.stringify({
    cached: script.cachedDataRejected === false,
    modules: Object.keys(require.cache),
    builtIns: process.moduleLoadList,
  })));`;

/** Whether a build took the saved bytecode, and what it loaded from outside the bundle. */
async function loadedBy(lines) {
  const cwd = folderWith({ 'report.cjs': REPORT, 'main.kmc': ['eDIPTFT43-A "Test"', ...lines].join('\n') });
  const { status, stdout, stderr } = await start(process.execPath, ['report.cjs', 'build', 'main.kmc', '-q'], { cwd })
    .done;
  expect(status, stderr).toBe(0);
  const { cached, modules, builtIns } = JSON.parse(stdout);
  return {
    cached,
    slowBuiltIns: ['crypto', 'http', 'worker_threads'].filter((name) => builtIns.includes(`NativeModule ${name}`)),
    packages: [...new Set(modules.flatMap((file) => /.*node_modules.([^\\/]+)/.exec(file)?.[1] ?? []))],
  };
}

test('fonts, BMPs, macros and the default includes load the bundle alone, from its bytecode', async () => {
  const lines = [
    ...['constant', 'font', 'pattern', 'border'].map((name) => `Include <default_${name}.kmi>`),
    `Picture: 1 <${fixture('cases/tft/Pics/Many.bmp')}>`,
    'Macro: 0',
    '#UI (XMAX-PICTURE_W(1))/2, 1 << 4, 1',
    '#ZF FONT7x12',
    '#ZL 0, 0, "Größe"',
  ];
  expect(await loadedBy(lines)).toEqual({ cached: true, slowBuiltIns: [], packages: [] });
});

test.each([
  ['version', 'v20.0.0'],
  ['platform', 'aix'],
  ['arch', 's390x'],
])('with another process.%s, the bytecode is not offered to V8, and edipc still runs', async (property, value) => {
  const launch = `
    Object.defineProperty(process, '${property}', { value: '${value}' });
    console.log(require(${JSON.stringify(EDIPC)}).script.cachedDataRejected);`;
  const cwd = folderWith({ 'launch.cjs': launch });
  const { status, stdout } = await start(process.execPath, ['launch.cjs', 'check', '--help'], { cwd }).done;
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^undefined\nUsage: edipc check/)]);
});

// esbuild escapes other characters everywhere but in regular expressions.
test('the bundle is ASCII, as the launcher assumes', () => {
  expect(isAscii(readFileSync(`${ROOT}dist/cli.cjs`))).toBe(true);
});

test.each(['Schlüssel', 'clé', 'Имя'])('the bundle recognises the table heading %s', async (heading) => {
  const cwd = folderWith({
    'main.kmc': 'eDIPTFT43-A\nTranslations: <texts.csv>\n',
    'texts.csv': `${heading};English;Français;Комментарий\nStGo;Go;Aller;start\n`,
  });
  const { status, stdout, stderr } = await edipc(['strings', 'main.kmc', '-o', '-'], { cwd });
  expect(status, stderr).toBe(0);
  expect(stdout).toBe('\uFEFFname,english,francais,comment\r\nStGo,Go,Aller,\r\n');
});

test('a PNG loads sharp, and no serial port', async () => {
  const { packages } = await loadedBy([`Picture: 1 <${fixture('cases/tft/Pics/Photo.png')}>`]);
  expect(packages).toContain('sharp');
  expect(packages).not.toContain('serialport');
});

test('a WinFont loads opentype.js and FreeType alone', async () => {
  const { packages } = await loadedBy(['WinFont: 1 "DejaVu Sans", 0, 0, 32-255, 16']);
  expect(packages).toEqual(['opentype.js', 'lv_font_conv']);
});
