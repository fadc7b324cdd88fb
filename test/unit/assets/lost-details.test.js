import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runJob } from '../../../src/assets/jobs/run-job.ts';
import { decodePicture } from '../../../src/assets/pictures/files/decode.ts';

const TIFFS = new URL('tiff/', import.meta.url);
const read = (name) => decodePicture(readFileSync(new URL(name, TIFFS)));

// ImageMagick made these files from reference.png. Those named "alpha" are 60 % opaque.
test.each(readdirSync(TIFFS).filter((name) => name.endsWith('.tif')))('%s has the right colours', async (name) => {
  const [{ rgba }, reference] = await Promise.all([read(name), read('reference.png')]);
  const expected = (at) => {
    if (at % 4 === 3) return name.includes('alpha') ? 153 : 255;
    // Lab in 8 bits is coarse: ImageMagick itself reads the red of 32 back as 5.
    if (name.includes('lab') && reference.rgba[at] === 32) return 5;
    const [red, green, blue] = reference.rgba.subarray(at - (at % 4));
    return name.includes('grey') ? 0.2126 * red + 0.7152 * green + 0.0722 * blue : reference.rgba[at];
  };
  expect(rgba.length).toBe(reference.rgba.length);
  expect(Math.max(...Array.from(rgba, (value, at) => Math.abs(value - expected(at))))).toBeLessThan(8);
});

async function warnings(kind, bodies, { options = {}, hasColors = true } = {}) {
  const files = bodies.map((body) => ({
    name: 'a.svg',
    bytes: Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24">${body}</svg>`),
  }));
  const { findings } = await runJob({ kind, files, options, screen: { width: 240, height: 128, hasColors } });
  return findings.filter(({ warning }) => warning && warning !== 'svg-text');
}

const SOLID = '<circle cx="12" cy="12" r="5"/>';
const DIM = '<circle cx="12" cy="12" r="9" opacity="0.3"/>';
const THIN = `${SOLID}<path d="M2 0V24" stroke="#000" stroke-width="0.7"/>`;

test.each([
  ['picture', [DIM], {}, 0],
  ['picture', [THIN], { hasColors: false }, 0],
  ['picture', [DIM + SOLID], {}, 0],
  ['button', [SOLID, DIM], {}, 1],
  ['border', [DIM], {}, 0],
  ['animation', [DIM, DIM, DIM], {}, 0],
  ['instrument', [SOLID, THIN], {}, 1],
])('faint parts of a %s are reported, and the suggested threshold keeps them: %#', async (kind, bodies, job, file) => {
  const found = await warnings(kind, bodies, job);
  expect(found).toMatchObject([{ warning: 'faint-picture', file }]);
  const alphaThreshold = Number(/AlphaThreshold: (\d+)/.exec(found[0].fix)[1]);
  expect(await warnings(kind, bodies, { ...job, options: { alphaThreshold } })).toEqual([]);
});

test.each([
  ['soft edges', 'picture', [SOLID]],
  ['an empty picture', 'picture', ['']],
  [
    'a shadow',
    'picture',
    [
      `<filter id="f" x="-1" y="-1" width="3" height="3"><feGaussianBlur stdDeviation="2"/></filter><circle cx="14" cy="14" r="6" opacity="0.45" filter="url(#f)"/>${SOLID}`,
    ],
  ],
  ['fading in', 'animation', [DIM, DIM, SOLID]],
  ['a fallback for HTML', 'picture', [`<switch><foreignObject requiredExtensions="x"/>${SOLID}</switch>`]],
  ['a fallback for a variable', 'picture', ['<rect width="9" height="9" fill="var(--c, red)"/>']],
  ['an empty text box', 'picture', ['<flowRoot><flowPara id="p"/></flowRoot>']],
])('no warning is given for %s', async (_, kind, bodies) => expect(await warnings(kind, bodies)).toEqual([]));

test.each([
  '<text><textPath href="#p">bar</textPath></text>',
  '<flowRoot><flowPara>Pump</flowPara></flowRoot>',
  '<style>:root{--c:blue}</style><rect width="9" height="9" fill="var(--c, red)"/>',
  '<rect width="9" height="9" style="fill: oklch(60% 0.2 30)"/>',
  '<rect width="9" height="9" fill="color(display-p3 1 0 0)"/>',
])('%s cannot be drawn', async (body) => {
  expect(await warnings('picture', [body])).toMatchObject([{ warning: 'svg-unsupported' }]);
});
