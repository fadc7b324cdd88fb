import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { ROOT } from '../../test/helpers/process.js';

export const DEJAVU = `${ROOT}node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf`;
const HEAD = 'eDIPTFT43-A "Benchmark"';
const count = (length) => Array.from({ length }, (_, index) => index);

function source(folder, name, lines) {
  writeFileSync(path.join(folder, name), `${[HEAD, ...lines].join('\r\n')}\r\n`);
  return name;
}

/** Smooth colour with grain, which like a photograph has many colours and few runs. */
function pixels(width, height, seed) {
  let state = seed + 1;
  return Buffer.from(
    Uint8Array.from({ length: width * height * 3 }, (_, i) => {
      state = (state * 48271) % 2147483647;
      const [x, y] = [Math.floor(i / 3) % width, Math.floor(i / 3 / width)];
      return 120 + 90 * Math.sin(x / (23 + seed) + (i % 3) * 2) * Math.cos(y / 31 + seed) + (state % 32);
    }),
  );
}

function bmp(width, height, seed) {
  const header = Buffer.alloc(54);
  header.write('BM');
  for (const [offset, value] of [
    [10, 54],
    [14, 40],
    [18, width],
    [22, height],
    [26, (24 << 16) | 1],
  ])
    header.writeUInt32LE(value, offset);
  return Buffer.concat([header, pixels(width, height, seed)]);
}

/** FXT fonts, BMPs of 64x64, and macros of 8 commands. */
export function plainProject(folder, fontCount, pictures, macros) {
  const fonts = ['8x16', '16x32', 'GENEVA10', 'CHICAG14', 'SWISS30B', 'BIGZIF50', 'BIGZIF57', 'BIGZIF100'].slice(
    0,
    fontCount,
  );
  for (const name of fonts)
    copyFileSync(`${ROOT}src/assets/defaults/fonts/${name}.fxt`, path.join(folder, `${name}.fxt`));
  for (const n of count(pictures)) writeFileSync(path.join(folder, `icon${n}.bmp`), bmp(64, 64, n));
  const screen = (n) => [
    `Macro: ${n}`,
    ...[
      '#DL',
      '#ZF 1',
      '#FZ 8,1',
      `#ZL x,x+${n},"Screen ${n}"`,
      `#UI 400,x,${n % pictures}`,
      '#GD 0,x*3,479,x*3',
      '#AL 0,0',
    ],
    `#AT x,200,x+100,240,${n + 1},0,"CNext"`,
  ];
  return source(folder, `plain${macros}.kmc`, [
    'x = 10',
    ...fonts.map((name, index) => `Font: ${index + 1} <${name}.fxt>`),
    ...count(pictures).map((n) => `Picture: ${n} <icon${n}.bmp>`),
    ...count(macros).flatMap(screen),
  ]);
}

/** Another project, with lines added. */
export function extendedProject(folder, base, name, lines) {
  writeFileSync(path.join(folder, name), [`Include <${base}>`, ...lines].join('\r\n'));
  return name;
}

/** Two instruments of 250 PNGs each, 180x180: a dial, and a needle in each position. */
export async function seriesProject(folder) {
  const picture = (shapes) => sharp(Buffer.from(`<svg width="180" height="180">${shapes}</svg>`));
  const dial = '<circle cx="90" cy="90" r="88" fill="#234" stroke="white" stroke-dasharray="2 8" stroke-width="9"/>';
  const needle = (angle, fill) => `<path d="M90 8l7 92h-14z" fill="${fill}" transform="rotate(${angle} 90 90)"/>`;
  const colors = ['red', 'gold'];
  const names = [];
  for (const color of colors) {
    for (const n of count(250)) {
      names.push(`${color}_${String(n).padStart(3, '0')}.png`);
      await picture(n === 0 ? dial : needle(n * 1.44, color)).toFile(path.join(folder, names.at(-1)));
    }
  }
  const instruments = colors.map((color, n) => `Instrument: ${n} <${color}_???.png>`);
  const write = (word) => source(folder, 'series.kmc', [...instruments, 'Macro: 0', `#ZT "${word}"`]);
  return { names, source: write('cold'), write };
}

/** These 224 characters are 29 dots high at 24 pixels to the em. */
export const FONT_RANGES = ['32-126', '160-288'];
export function fontProject(folder) {
  return source(folder, 'font.kmc', [`WinFont: 1, <${DEJAVU}>, -32, 0, ${FONT_RANGES.join(' + ')}, 29`]);
}

export async function photoProject(folder, photos) {
  const names = count(photos).map((n) => `photo${n}.jpg`);
  for (const [n, name] of names.entries()) {
    await sharp(pixels(480, 272, n), { raw: { width: 480, height: 272, channels: 3 } })
      .jpeg({ quality: 90 })
      .toFile(path.join(folder, name));
  }
  const write = (word) =>
    source(folder, `photos${photos}.kmc`, [
      ...names.map((name, n) => `Picture: ${n} <${name}>`),
      'Macro: 0',
      `#ZT "${word}"`,
    ]);
  return { names, source: write('cold'), write };
}

export function macroProject(folder, macros) {
  const perPage = macros / 16;
  const macro = (n) => [
    `Macro: ${n % perPage}[${Math.floor(n / perPage)}]`,
    '#ZF 1',
    `#ZL x,x+${n % 200},"Line ${n}"`,
    '#GD 0,x*3,479,x*3',
  ];
  return source(folder, `macros${macros}.kmc`, ['x = 10', 'Font: 1 <8x16.fxt>', ...count(macros).flatMap(macro)]);
}
