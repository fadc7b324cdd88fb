import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { EDIPC, ROOT } from '../../test/helpers/process.js';
import {
  DEJAVU,
  extendedProject,
  FONT_RANGES,
  fontProject,
  macroProject,
  photoProject,
  plainProject,
  seriesProject,
} from './projects.js';
import { measureRebuilds } from './rebuild.js';
import { measureUploads } from './upload.js';

const ROUNDS = 15;
const cwd = mkdtempSync(path.join(tmpdir(), 'edipc-bench-'));
const node = (...args) => [process.execPath, ...args];
const build = (source) => node(EDIPC, 'build', source, '--quiet', '-Wno-no-fonts', '-Wno-duplicate');

/** Without NODE_* settings: a certificate file, for one, slows every start and would flatter the ratios. */
function run([command, ...args]) {
  const started = performance.now();
  const result = spawnSync(command, args, { cwd, env: { PATH: process.env.PATH }, encoding: 'utf8' });
  // 4,096 macros cannot fit a display, which is the last thing that a build finds out.
  if (!result.error && result.status !== 0 && !/memory overflow/.test(result.stderr)) throw new Error(result.stderr);
  return { ...result, ms: result.error ? Number.NaN : performance.now() - started };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The times of every job in each round. They take turns, so that a busy moment hits them all. */
function timeAll(jobs) {
  const round = () => Object.fromEntries(Object.entries(jobs).map(([name, job]) => [name, run(job).ms]));
  return Array.from({ length: ROUNDS }, round);
}

function peakMegabytes([command, ...args]) {
  const report = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  return Number(run([command, '--import', report, ...args]).stdout) / 1024;
}

/** Without a goal, the figure is only reported. */
function show(what, value, detail, goal = '', holds = true) {
  console.log(
    `${!goal ? '    ' : holds ? 'ok  ' : 'MISS'}  ${what.padEnd(52)}${value.padStart(8)}  ${goal.padEnd(14)}${detail}`,
  );
  if (!holds) process.exitCode = 1;
}

const mogrify = (names) => ['mogrify', '-format', 'bmp', '-define', 'bmp:subtype=RGB565', ...names];
const times = (ratio) => (Number.isNaN(ratio) ? '' : `${ratio.toFixed(2)}x`);
const percent = (share) => `${(share * 100).toFixed(1)}%`;

try {
  const [photos, series] = [await photoProject(cwd, 15), await seriesProject(cwd)];
  const small = plainProject(cwd, 2, 2, 30);
  const defaults = ['constant', 'font', 'pattern', 'border'].map((name) => `Include <default_${name}.kmi>`);
  const lvFontConv = `${ROOT}node_modules/lv_font_conv/lv_font_conv.js`;
  const fontFlags = '--size 24 --bpp 1 --format bin --no-kerning -o font.bin'.split(' ');
  const rounds = timeAll({
    node: node('-e', '0'),
    small: build(small),
    large: build(plainProject(cwd, 8, 12, 100)),
    defaults: build(extendedProject(cwd, small, 'defaults.kmc', defaults)),
    few: build(macroProject(cwd, 400)),
    many: build(macroProject(cwd, 4096)),
    font: build(fontProject(cwd)),
    fontPeer: node(lvFontConv, '--font', DEJAVU, '-r', FONT_RANGES.join(), ...fontFlags),
    photos: build(photos.source),
    photosPeer: mogrify(photos.names),
    series: build(series.source),
    seriesPeer: mogrify(series.names),
  });
  const time = (name) => {
    const ms = median(rounds.map((each) => each[name]));
    return Number.isNaN(ms) ? 'not installed' : `${ms.toFixed(0)} ms`;
  };
  console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0].model}; medians of ${ROUNDS}`);

  for (const [name, what, most] of [
    ['series', '500 PNGs of 180x180, against mogrify', 1.3],
    ['font', 'One TrueType font, against lv_font_conv', 0.67],
    ['photos', 'Fifteen photographs, against mogrify'],
  ]) {
    // A shared machine changes its pace from second to second, so a ratio is taken within each round.
    const ratio = median(rounds.map((each) => each[name] / each[`${name}Peer`]));
    const detail = `${time(name)} against ${time(`${name}Peer`)}`;
    show(what, times(ratio), detail, most && `at most ${most}`, !most || ratio <= most);
  }
  show('node -e 0', time('node'), '');
  show('2 fonts, 2 BMPs, 30 macros', time('small'), '');
  show('The same with all stand-ins', time('defaults'), '');
  show('8 fonts, 12 BMPs, 100 macros', time('large'), '');
  show('1 font, 400 macros', time('few'), '');
  show('1 font, 4,096 macros', time('many'), '');
  show('The 500 PNGs, peak memory', `${peakMegabytes(build(series.source)).toFixed(0)} MB`, '');
  show('The photographs, peak memory', `${peakMegabytes(build(photos.source)).toFixed(0)} MB`, '');

  const { firstMs, againMs } = await measureRebuilds(cwd, series);
  const rebuild = median(againMs);
  show(
    'The 500 PNGs under --watch, after a macro edit',
    `${rebuild.toFixed(0)} ms`,
    `first build: ${firstMs.toFixed(0)} ms`,
  );

  const { lineShare, pacedBytes, sinceShare, sinceBytes } = await measureUploads(cwd);
  show("Upload at 115,200 baud, of the line's rate", percent(lineShare), `${pacedBytes} bytes, verified`);
  show('--since after a one-letter change, bytes sent', percent(sinceShare), `of ${sinceBytes} bytes`);
} finally {
  rmSync(cwd, { recursive: true });
}
