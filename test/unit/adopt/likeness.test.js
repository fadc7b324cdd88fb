// Seeded pictures, converted by ImageMagick in place of KitEditor. Each must be accepted for its own file, and refused
// for a file with one other digit. LIKENESS_RUNS=100 makes a large run and prints its figures; LIKENESS_SEED chooses
// other pictures, and LIKENESS_PHOTOS names a folder of further JPEG photographs.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { couldBeMadeFrom } from '../../../src/adopt/likeness.ts';
import { decodePicture } from '../../../src/assets/pictures/files/decode.ts';
import { colorAt, fromRgb565, putColor, toRgb565 } from '../../../src/formats/picture.ts';
import { dice } from '../../helpers/learn-hidden.js';
import { count, fixture, folderWith } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';

const { LIKENESS_RUNS, LIKENESS_SEED = 1000, LIKENESS_PHOTOS } = process.env;
const RUNS = Number(LIKENESS_RUNS ?? 2);
const [WIDTH, HEIGHT] = [64, 40];
const FONT = fixture('../node_modules/dejavu-fonts-ttf/ttf/DejaVuSans');
const PHOTOS = LIKENESS_PHOTOS ? readdirSync(LIKENESS_PHOTOS).map((name) => `${LIKENESS_PHOTOS}/${name}`) : [];

const FILTERS = ['Lanczos', 'Mitchell', 'Catrom', 'Triangle', 'Box', 'Hermite', 'Gaussian', 'Point'];
const RESIZE = [...FILTERS.map((name) => `-filter ${name} -resize`), '-sample', '-scale'].map(
  (how) => `${how} ${WIDTH}x${HEIGHT}!`,
);
const DITHER = ['+dither', '-dither FloydSteinberg', '-dither Riemersma'];
const MONO = [
  '-threshold 50%',
  '-dither FloydSteinberg -remap pattern:gray50',
  '-ordered-dither o4x4',
  '-ordered-dither o8x8',
].map((how) => `-colorspace Gray ${how}`);

/** For each kind: the depth, and the choices for each of ImageMagick's steps. */
const KINDS = {
  'black and white': { depth: 1, steps: [MONO] },
  '16 colours': { depth: 4, steps: [DITHER, ['-colors 16']] },
  '256 colours': { depth: 8, steps: [DITHER, ['-colors 256']] },
  JPEG: { depth: 16, isJpeg: true, steps: [] },
  resized: { depth: 16, steps: [RESIZE] },
  'resized JPEG, 256 colours': { depth: 8, isJpeg: true, steps: [RESIZE, DITHER, ['-colors 256']] },
  'resized, black and white': { depth: 1, steps: [RESIZE, MONO] },
};

/** ImageMagick's arguments for a photograph or a drawing, and a function that adds a number in digits 8 pixels high. */
function sceneOf({ below, pick }, seed, scale) {
  const [width, height] = [WIDTH, HEIGHT].map((side) => Math.round(side * scale));
  const isDark = below(2) === 0;
  const color = (least, span) => `rgb(${count(3).map(() => least + below(span))})`;
  const place = () => `${below(width)},${below(height)}`;
  const size = ['-size', `${width}x${height}`];
  const photo = () => [
    ...(PHOTOS.length > 0
      ? [
          pick(PHOTOS),
          '-crop',
          `${width * 2}x${height * 2}+${below(100)}+${below(80)}`,
          '+repage',
          '-resize',
          `${width}x${height}!`,
        ]
      : ['-seed', seed, ...size, 'plasma:fractal']),
    ...['+level', isDark ? '0,65%' : '35%,100%'],
  ];
  const ground = () => color(isDark ? 0 : 130, 126);
  const drawing = () => [
    ...size,
    pick([`xc:${isDark ? 'black' : 'white'}`, `xc:${ground()}`, `gradient:${ground()}-${ground()}`]),
    ...count(3).flatMap(() => ['-fill', ground(), '-draw', `rectangle ${place()} ${place()}`]),
    ...count(2).flatMap(() => ['-fill', color(0, 256), '-draw', `line ${place()} ${place()}`]),
  ];
  const scene = seed % 2 ? photo() : drawing();
  const ink = pick([isDark ? 'white' : 'black', color(isDark ? 200 : 0, 56)]);
  const pen = ['-font', `${FONT}${pick(['', '-Bold', 'Mono'])}.ttf`, '-pointsize', 11 * scale, '-fill', ink];
  const at = `+${Math.round(below(WIDTH - 24) * scale)}+${Math.round((10 + below(HEIGHT - 12)) * scale)}`;
  return (text) => [...scene, ...pen, '-annotate', at, text, '-alpha', 'off', '-depth', 8];
}

async function trial({ depth, isJpeg = false, steps }, seed, folder) {
  const random = dice(seed * 7919);
  const { below, pick } = random;
  const withNumber = sceneOf(random, seed, steps.includes(RESIZE) ? 1.2 + below(19) / 10 : 1);
  const [first, digit] = [10 + below(90), below(10)];
  const [before, after] = ['before', 'after'].map((name) => `${folder}/${name}.${isJpeg ? 'jpg' : 'png'}`);
  const quality = ['-quality', isJpeg ? 70 + below(26) : 10, '-sampling-factor', pick(['2x2', '2x1', '1x1'])];
  const decoder = ['-define', 'jpeg:fancy-upsampling=off', '-define', `jpeg:dct-method=${pick(['ifast', 'float'])}`];
  const conversion = steps.flatMap((choices) => pick(choices).split(' '));
  const write = (last, file) => [
    '-respect-parentheses',
    '(',
    ...withNumber(`${first}${last}`),
    ...quality,
    '-write',
    file,
    ')',
    '+delete',
  ];
  const args = [
    ...write(digit, before),
    ...write((digit + 1 + below(9)) % 10, after),
    ...decoder,
    before,
    ...conversion,
    '-depth',
    8,
    'png32:-',
  ];
  const rgba = await sharp(execFileSync('convert', args.map(String)))
    .raw()
    .toBuffer();
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++)
    putColor(rgba, pixel, fromRgb565(toRgb565(colorAt(rgba, pixel))));
  const fits = async (file) =>
    couldBeMadeFrom(
      await decodePicture(readFileSync(file)),
      { width: WIDTH, height: HEIGHT, rgba },
      { depth, isJpeg, clearBelow: 128 },
    );
  return { refused: !(await fits(before)), missed: await fits(after), name: `${seed} ${conversion.join(' ')}` };
}

test.runIf(hasTool('convert')).each(Object.keys(KINDS))(
  'another converter is accepted, and another digit is not: %s',
  async (kind) => {
    const [folder, trials] = [folderWith(), []];
    for (const run of count(RUNS)) trials.push(await trial(KINDS[kind], Number(LIKENESS_SEED) + run, folder));
    const [missed, refused] = ['missed', 'refused'].map((fault) =>
      trials.filter((each) => each[fault]).map(({ name }) => name),
    );
    if (LIKENESS_RUNS)
      console.log(
        `${kind}: of ${RUNS}, ${missed.length} missed, ${refused.length} refused`,
        JSON.stringify({ missed, refused }),
      );
    // Dithering to black and white hides some edits. docs/internals/accuracy.md has the rates.
    expect(missed.length).toBeLessThanOrEqual(KINDS[kind].depth === 1 ? Math.ceil(RUNS / 5) : RUNS / 20);
    expect(refused.length).toBeLessThanOrEqual(RUNS / 20);
  },
  RUNS * 10_000,
);
