import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { EDIPC, ROOT } from '../helpers/process.js';
import { DEJAVU, FONT_RANGES, fontProject, macroProject, photoProject, plainProject } from './projects.js';
import { measureUploads } from './upload.js';

const ROUNDS = 21;
const cwd = mkdtempSync(path.join(tmpdir(), 'edipc-bench-'));
const node = (...args) => [process.execPath, ...args];
const build = (source) => node(EDIPC, 'build', source, '--quiet', '-Wno-no-fonts');

/** Without NODE_* settings: a certificate file, for one, slows every start and would flatter the ratios. */
function run([command, ...args]) {
  const started = performance.now();
  const result = spawnSync(command, args, { cwd, env: { PATH: process.env.PATH }, encoding: 'utf8' });
  // 4,096 macros cannot fit a display, which is the last thing that a build finds out.
  if (!result.error && result.status !== 0 && !/memory overflow/.test(result.stderr)) throw new Error(result.stderr);
  return { ...result, ms: result.error ? Number.NaN : performance.now() - started };
}

/** The median time of each job. They take turns, so that a busy moment hits them all. */
function timeAll(jobs) {
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(jobs).map((job) => run(job).ms));
  return Object.fromEntries(
    Object.keys(jobs).map((name, i) => [name, rounds.map((round) => round[i]).sort((a, b) => a - b)[ROUNDS >> 1]]),
  );
}

function peakMegabytes([command, ...args]) {
  const report = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  return Number(run([command, '--import', report, ...args]).stdout) / 1024;
}

function show(what, value, goal, holds, detail) {
  console.log(`${holds ? 'ok  ' : 'MISS'}  ${what.padEnd(48)}${value.padStart(8)}  ${goal.padEnd(14)}${detail}`);
  if (!holds) process.exitCode = 1;
}

try {
  const photos = await photoProject(cwd, 15);
  const ms = timeAll({
    node: node('-e', '0'),
    small: build(plainProject(cwd, 2, 2, 30)),
    large: build(plainProject(cwd, 8, 12, 100)),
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
    few: build(macroProject(cwd, 400)),
    many: build(macroProject(cwd, 4096)),
  });
  const time = (name) => (Number.isNaN(ms[name]) ? 'not installed' : `${ms[name].toFixed(0)} ms`);
  const times = (ratio) => `${ratio.toFixed(2)}x`;
  const percent = (share) => `${(share * 100).toFixed(1)}%`;
  console.log(
    `Node ${process.version} on ${cpus().length} x ${cpus()[0].model}; medians of ${ROUNDS}; node -e 0 takes ${time('node')}`,
  );

  for (const [name, what] of [
    ['small', '2 fonts, 2 BMPs, 30 macros'],
    ['large', '8 fonts, 12 BMPs, 100 macros'],
  ]) {
    const ratio = ms[name] / ms.node;
    show(`${what}, against node -e 0`, times(ratio), 'at most 2.5', ratio <= 2.5, time(name));
  }
  show(
    'One TrueType font, faster than lv_font_conv',
    times(ms.rival / ms.font),
    'at least 1.5',
    ms.rival / ms.font >= 1.5,
    `${time('font')} against ${time('rival')}`,
  );
  const photoBytes = statSync(path.join(cwd, 'photos15.DF')).size;
  show(
    'Fifteen photographs, against node -e 0',
    times(ms.photos / ms.node),
    'at most 8',
    ms.photos / ms.node <= 8,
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
