import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { EDIPC, ROOT } from '../helpers/process.js';
import {
  DEJAVU,
  extendedProject,
  FONT_RANGES,
  fontProject,
  macroProject,
  photoProject,
  plainProject,
} from './projects.js';
import { measureUploads } from './upload.js';

const ROUNDS = 31;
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

/** With an empty goal, the figure is only reported. */
function show(what, value, goal, holds, detail) {
  console.log(
    `${!goal ? '    ' : holds ? 'ok  ' : 'MISS'}  ${what.padEnd(52)}${value.padStart(8)}  ${goal.padEnd(14)}${detail}`,
  );
  if (!holds) process.exitCode = 1;
}

try {
  const photos = await photoProject(cwd, 15);
  const [small, large] = [plainProject(cwd, 2, 2, 30), plainProject(cwd, 8, 12, 100)];
  const defaults = ['constant', 'font', 'pattern', 'border'].map((name) => `Include <default_${name}.kmi>`);
  const rounds = timeAll({
    node: node('-e', '0'),
    small: build(small),
    large: build(large),
    few: build(macroProject(cwd, 400)),
    grammar: build(extendedProject(cwd, large, 'grammar.kmc', ['x += 1'])),
    defaults: build(extendedProject(cwd, small, 'defaults.kmc', defaults)),
    font: build(fontProject(cwd)),
    rival: node(
      `${ROOT}node_modules/lv_font_conv/lv_font_conv.js`,
      '--font',
      DEJAVU,
      '-r',
      FONT_RANGES.join(),
      ...'--size 24 --bpp 1 --format bin --no-kerning -o font.bin'.split(' '),
    ),
    photos: build(photos.source),
    mogrify: ['mogrify', '-format', 'bmp', '-define', 'bmp:subtype=RGB565', ...photos.names],
    startUp: build(macroProject(cwd, 0)),
    many: build(macroProject(cwd, 4096)),
  });
  const ms = Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, median(rounds.map((each) => each[name]))]));
  // A shared machine changes its pace from second to second, so a ratio is taken within each round.
  const ratioOf = (name, base) => median(rounds.map((each) => each[name] / each[base]));
  const time = (name) => (Number.isNaN(ms[name]) ? 'not installed' : `${ms[name].toFixed(0)} ms`);
  const times = (ratio) => `${ratio.toFixed(2)}x`;
  const percent = (share) => `${(share * 100).toFixed(1)}%`;
  console.log(
    `Node ${process.version} on ${cpus().length} x ${cpus()[0].model}; medians of ${ROUNDS}; node -e 0 takes ${time('node')}`,
  );

  for (const [name, what, most] of [
    ['small', '2 fonts, 2 BMPs, 30 macros', 2.5],
    ['large', '8 fonts, 12 BMPs, 100 macros', 2.5],
    ['few', '1 font, 400 macros', 2.5],
    ['grammar', 'The second with Chevrotain'],
    ['defaults', 'The first with all stand-ins'],
  ]) {
    const ratio = ratioOf(name, 'node');
    show(`${what}, against node -e 0`, times(ratio), most ? `at most ${most}` : '', !most || ratio <= most, time(name));
  }
  const lead = ratioOf('rival', 'font');
  show(
    'One TrueType font, faster than lv_font_conv',
    times(lead),
    'at least 1.5',
    lead >= 1.5,
    `${time('font')} against ${time('rival')}`,
  );
  const photoRatio = ratioOf('photos', 'node');
  const photoBytes = statSync(path.join(cwd, 'photos15.DF')).size;
  show(
    'Fifteen photographs, against node -e 0',
    times(photoRatio),
    'at most 8',
    photoRatio <= 8,
    `${time('photos')} for ${photoBytes} bytes; mogrify: ${time('mogrify')}`,
  );
  const peak = peakMegabytes(build(photos.source));
  show('Fifteen photographs, peak memory', `${peak.toFixed(0)} MB`, 'under 300', peak < 300, '');
  const growth = (ms.many - ms.startUp) / (ms.few - ms.startUp);
  show(
    '4,096 macros against 400, above start-up',
    times(growth),
    'at most 12',
    growth <= 12,
    `${time('many')} and ${time('few')}, less ${time('startUp')}`,
  );

  const { lineShare, pacedBytes, sinceShare, sinceBytes } = await measureUploads(cwd);
  show(
    "Upload at 115,200 baud, of the line's rate",
    percent(lineShare),
    'at least 90%',
    lineShare >= 0.9,
    `${pacedBytes} bytes, verified`,
  );
  show(
    '--since after a one-letter change, bytes sent',
    percent(sinceShare),
    'under 2%',
    sinceShare < 0.02,
    `of ${sinceBytes} bytes`,
  );
} finally {
  rmSync(cwd, { recursive: true });
}
