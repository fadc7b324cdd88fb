// The tests of pictures and fonts that start a process, a worker thread or a server.

import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Pool } from '../../../src/assets/jobs/pool.ts';
import { runJob } from '../../../src/assets/jobs/run-job.ts';
import { decodePicture } from '../../../src/assets/pictures/files/decode.ts';
import { g16Pictures, parseG16 } from '../../../src/formats/g16.ts';
import { bmp, drawn, lettersOf, solid } from '../../helpers/pictures.js';
import { ROOT, start } from '../../helpers/process.js';
import { compileText, count, fixture, folderWith, hex } from '../../helpers/project.js';

const FILES = Object.fromEntries(
  readdirSync(fixture('pictures')).map((name) => [name, readFileSync(fixture(`pictures/${name}`))]),
);
const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" width="2" height="1">${body}</svg>`;

/** The one object of a source, and the names of the messages about it. */
async function built(source, files = {}) {
  const warnings = ['no-no-fonts', 'no-inferred-layout'];
  const { output, errors, diagnostics } = await compileText(source, {
    files: { ...FILES, ...files },
    warnings,
  });
  expect(errors).toEqual([]);
  const [{ data }] = output.program.entries;
  const frames = g16Pictures(parseG16(data), 255);
  return { frames, names: diagnostics.map(({ name }) => name), message: diagnostics[0]?.message };
}

test('workers give what this thread gives, failures and notes included', async () => {
  const files = [
    bmp({ width: 1, height: 1, bits: 24, data: [0, 0, 255, 0] }),
    await solid('g', 30, 3),
    Buffer.from('no picture'),
  ];
  const jobs = count(12).map((n) => ({
    kind: 'picture',
    files: [{ name: `file ${n}`, bytes: files[n % 3] }],
    screen: { width: 20, height: 20, hasColors: true },
    options: {},
  }));
  const pool = new Pool(2, 0);
  const shown = async (outcome) => ({ ...(await outcome), data: hex((await outcome).data ?? []) });
  const shared = await Promise.all(jobs.map((job) => shown(pool.convert(job))));
  expect(pool.unstartedWorkers).toBe(0);
  expect(shared).toEqual(await Promise.all(jobs.map((job) => shown(runJob(job)))));
  expect(shared[4].findings).toMatchObject([{ note: 'resized' }]);
  expect(shared[2].failure).toMatchObject({
    file: 0,
    message: 'file 2: this is not a picture in a format that edipc knows',
  });
});

test('no link in an SVG is followed, and each is a warning', async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(FILES['red.png'], () => requests++));
  onTestFinished(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const red = fixture('pictures/red.png');
  for (const link of ['red.png', red, pathToFileURL(red), `http://127.0.0.1:${server.address().port}/red.png`]) {
    const files = { 'a.svg': svg(`<image href="${link}" width="2" height="1" preserveAspectRatio="none"/>`) };
    const { frames, names } = await built('Picture: 1 <a.svg>', files);
    expect([lettersOf(frames[0]), names]).toEqual([['..'], ['svg-link']]);
  }
  expect(requests).toBe(0);
  expect((await built('Picture: 1 <linked.svg>')).message).toContain('links to red.png');
});

describe('convert', () => {
  function convert(name, content, ...flags) {
    const cwd = folderWith({ [name]: content });
    const args = [`${ROOT}bin/edipc.js`, 'convert', name, 'out.png', ...flags];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    return { status, stderr, picture: () => decodePicture(readFileSync(path.join(cwd, 'out.png'))) };
  }

  test('reads TIFF and SVGZ', async () => {
    const tiff = await drawn('rgb').tiff({ compression: 'lzw' }).toBuffer();
    expect(lettersOf(await convert('a.tif', tiff).picture())).toEqual(['rgb']);
    const packed = gzipSync(svg('<path d="M0 0h1v1H0z" fill="currentColor"/>'));
    const { picture } = convert('a.svgz', packed, '--svg-size', '4x0', '--svg-color', '0000ff');
    expect(lettersOf(await picture())).toEqual(['bb..', 'bb..']);
  });

  test.each([
    ['a.ico', '\0\0\x01\0\x01\0', 'ICO'],
    ['a.woff2', 'wOF2\0\x01\0\0', 'WOFF2'],
    ['a.bin', '\x07\0\x1b\x02', 'a format that edipc knows'],
  ])('says what %s is', (name, content, word) => {
    expect(convert(name, content)).toMatchObject({ status: 1, stderr: expect.stringContaining(word) });
  });

  test.each([1, 4])('--depth %i holds for a PNG', async (bits) => {
    const { rgba } = await convert('a.png', FILES['ramp.png'], '--depth', `${bits}`).picture();
    expect(new Set(new Uint32Array(Uint8Array.from(rgba).buffer)).size).toBe(1 << bits);
  });
});

// The tag is a digest of V8's version and flags.
test.each([[[]], [['--no-wasm-tier-up']]])("the library leaves V8's flags as they were: %j", async (flags) => {
  const cwd = folderWith({
    'main.kmc': 'eDIPTFT43-A "Test"\nWinFont: 1 "DejaVu Sans", 0, 0, 65, 16',
    'host.mjs': `
      import { cachedDataVersionTag } from 'node:v8';
      import { compile } from '${pathToFileURL(`${ROOT}dist/index.js`)}';
      const before = cachedDataVersionTag();
      const { image } = await compile('main.kmc');
      console.log(image.length > 0, cachedDataVersionTag() === before);`,
  });
  const { stdout, stderr } = await start(process.execPath, [...flags, 'host.mjs'], { cwd }).done;
  expect(stdout + stderr).toBe('true true\n');
});
