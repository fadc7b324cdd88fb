import sharp from 'sharp';
import { expect, test } from 'vitest';
import { framesOf, judge } from '../../../src/adopt/judge.ts';
import { AssetCache } from '../../../src/assets/jobs/cache.ts';
import { createRotator, sine } from '../../../src/assets/pictures/geometry.ts';
import { TARGETS } from '../../../src/displays/targets/index.ts';
import { parseG16 } from '../../../src/formats/g16.ts';
import { compileText, count, entryOf, TFT } from '../../helpers/project.js';

const svg = (body, side = 40) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}">${body}</svg>`;
const ground = (color) => `<rect width="40" height="40" fill="${color}"/>`;
const BAR = '<rect x="18" y="4" width="4" height="16" fill="#f00"/>';
const raster = (text) => sharp(Buffer.from(text));
const files = {
  'face.svg': svg(ground('#fff')),
  'needle.svg': svg(BAR),
  'needle.png': await raster(svg(BAR)).png().toBuffer(),
  'on-blue.png': await raster(svg(ground('#00f') + BAR))
    .png()
    .toBuffer(),
  'round.svg': svg('<circle cx="20" cy="20" r="20" fill="#fff"/>'),
  'empty.svg': svg(''),
  'small.svg': svg(BAR, 30),
};
const PAIR = 'Instrument: 1 <face.svg>, <needle.svg>';
const stored = (source, options) => entryOf('instrument', source, { files, ...options });

async function boxesOf(source) {
  const positions = parseG16(await stored(source)).entries.slice(1);
  return positions.map(({ x, y, width, height }) => [x, y, width, height].join());
}

test('our sine agrees with the library', () => {
  for (const step of count(400)) {
    const degrees = step * 3.7 - 720;
    expect(sine(degrees)).toBeCloseTo(Math.sin((degrees * Math.PI) / 180), 13);
  }
});

test.each([
  `${PAIR},-90,180,4`,
  `${PAIR} -90 180 4 20 20`,
  'Instrument: 1 <face.svg>, <needle.png>, -90, 180, 4',
  `AlphaThreshold: 0\n${PAIR}, -90, 180, 4`,
])('angles run clockwise from up: %s', async (source) => {
  expect(await boxesOf(source)).toEqual(['4,18,16,4', '18,4,4,16', '20,18,16,4', '18,20,4,16']);
});

test('MakeTransparent clears the ground of a needle', async () => {
  const source = 'MakeTransparent: 1\nInstrument: 1 <face.svg>, <on-blue.png>, 90, 0, 2';
  expect(await boxesOf(source)).toEqual(['20,18,16,4', '18,4,4,16']);
});

test('the pivot counts before MaxSize, and is stored', async () => {
  const source = `MaxSize: 20, 20, 1\n${PAIR}, 0, 90, 2, 20, 12`;
  expect(await boxesOf(source)).toEqual(['9,2,2,8', '6,5,8,2']);
  expect(parseG16(await stored(source)).dial.slice(0, 2)).toEqual([10, 6]);
});

test('a turned needle covers what librsvg draws at that angle', async () => {
  const pixels = (text) => raster(text).ensureAlpha().raw().toBuffer();
  const size = { width: 40, height: 40 };
  const ours = createRotator({ ...size, rgba: await pixels(svg(BAR)) }, size, { x: 20, y: 22 }, size)(37).rgba;
  const theirs = await pixels(svg(`<g transform="rotate(37 20 22)">${BAR}</g>`));
  expect(Math.max(...count(1600).map((i) => Math.abs(ours[i * 4 + 3] - theirs[i * 4 + 3])))).toBeLessThan(32);
});

test.each(['needle.svg', 'needle.png'])('the edge of red %s on white is pink, and never dark', async (needle) => {
  const data = await stored(`Instrument: 1 <face.svg>, <${needle}>, 20, 37, 2`);
  const { rgba } = framesOf(
    TARGETS.find(({ name }) => name === TFT),
    { kind: 'instrument', data },
  ).at(-1);
  const visible = count(rgba.length / 4).filter((i) => rgba[i * 4 + 3] > 0);
  expect(new Set(visible.map((i) => rgba[i * 4]))).toEqual(new Set([255]));
  expect(new Set(visible.map((i) => rgba[i * 4 + 1])).size).toBeGreaterThan(8);
});

test('each operand is part of what the cache keeps a result under', async () => {
  const cache = new AssetCache();
  const sweeps = ['0,90,3', '1,90,3', '0,91,3', '0,90,4', '0,90,3,20,21'];
  const results = new Set();
  for (const sweep of sweeps) results.add(Buffer.from(await stored(`${PAIR},${sweep}`, { cache })).toString('hex'));
  expect(results.size).toBe(sweeps.length);
});

test("no object of KitEditor's is pinned in place of a turned needle", async () => {
  expect(await judge(undefined, { operands: { sweep: {} }, files: [] })).toHaveProperty('stale');
});

test.each([
  [`${PAIR}, 120 -5, 31`, 'this is read as a subtraction'],
  [`${PAIR}, 120 -5, 31, 20, 20`, 'this is read as a subtraction'],
  [`${PAIR}, 0, 90`, 'the number of positions is missing'],
  [`${PAIR}, 0, 90, 1`, 'positions 1 is below 2'],
  [`${PAIR}, 0, 90, 256`, 'positions 256 is above 255'],
  [`${PAIR}, 90, 90, 5`, 'would not move'],
  [`${PAIR}, 0, 90, 5, 20`, "the pivot's y is missing"],
  [`${PAIR}, 0, 90, 5, 20, 41`, 'the pivot 20, 41 is outside'],
  [`${PAIR}, 0, 90, 5, 1, 2, 3`, 'too many arguments'],
  ['Instrument: 1 <face.svg>, 0, 90, 5', 'but this line names 1 file'],
  ['Instrument: 1 <face.svg>, "needle.svg", 0, 90, 5', 'between < and >'],
  ['Instrument: 1 <needle.svg>, <face.svg>, 0, 90, 5', 'face.svg has no transparency'],
  ['Instrument: 1 <face.svg>, <empty.svg>, 0, 90, 5', 'completely transparent'],
  ['Instrument: 1 <face.svg>, <small.svg>, 0, 90, 5', 'small.svg is 30x30'],
  ['Animation: 1 <face.svg>, <needle.svg>, 0, 90, 5', 'between < and >'],
])('%s: %s', async (source, message) => {
  const { errors } = await compileText(source, { files });
  expect(errors).toMatchObject([{ message: expect.stringContaining(message), fix: expect.any(String) }]);
});

test.each([
  ['<needle.svg>, <round.svg>', [expect.stringMatching(/round.svg is the needle, but covers .*needle.svg$/)]],
  ['<round.svg>, <needle.svg>', []],
  ['<face.svg>, <round.svg>', []],
  ['<empty.svg>, <round.svg>', []],
])('%s: a warning only if nothing of the face shows', async (pair, messages) => {
  const { errors, warnings } = await compileText(`Instrument: 1 ${pair}, 0, 90, 5`, { files });
  const found = [...errors, ...warnings.filter(({ name }) => name === 'hidden-face')];
  expect(found.map(({ message }) => message)).toEqual(messages);
});
