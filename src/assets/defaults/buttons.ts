import { encodeBlh } from '../../formats/blh.js';
import { rasterOf } from '../../formats/picture.js';

type Rule = (x: number, y: number, pressed: boolean) => boolean;

/** A mark at the left edge, drawn released and pressed side by side. The rest is left for a label. */
function mark(rows: string[]): Rule {
  return (x, y, pressed) => rows[y]?.split(' ')[Number(pressed)][x] === '#';
}

const radio = mark([
  '....####.... ....####....',
  '..##....##.. ..##....##..',
  '.#........#. .#........#.',
  '.#........#. .#..####..#.',
  '#..........# #..######..#',
  '#..........# #..######..#',
  '#..........# #..######..#',
  '#..........# #..######..#',
  '.#........#. .#..####..#.',
  '.#........#. .#........#.',
  '..##....##.. ..##....##..',
  '....####.... ....####....',
]);

const check = mark([
  '.##########. .##########.',
  '#..........# #..........#',
  '#..........# #..........#',
  '#..........# #.......##.#',
  '#..........# #......###.#',
  '#..........# #.##..###..#',
  '#..........# #.######...#',
  '#..........# #..####....#',
  '#..........# #...##.....#',
  '#..........# #..........#',
  '#..........# #..........#',
  '.##########. .##########.',
]);

const arrow = mark([
  '....... .......',
  '##..... ##.....',
  '#.#.... ###....',
  '#..#... ####...',
  '#...#.. #####..',
  '#....#. ######.',
  '#.....# #######',
  '#....#. ######.',
  '#...#.. #####..',
  '#..#... ####...',
  '#.#.... ###....',
  '##..... ##.....',
]);

/** A tab that hangs from its page along row 0, with its far corners rounded. The chosen one is filled. */
function tab(breadth: number, depth: number): Rule {
  const inside = (along: number, out: number): boolean => {
    const [toSide, toEnd] = [Math.min(along, breadth - 1 - along), depth - 1 - out];
    return toSide >= 0 && toEnd >= 0 && Math.hypot(Math.max(0, 5 - toSide), Math.max(0, 5 - toEnd)) < 5.7;
  };
  return (along, out, pressed) =>
    inside(along, out) &&
    (pressed || out === 0 || !inside(along - 1, out) || !inside(along + 1, out) || !inside(along, out + 1));
}

const turned =
  (rule: Rule): Rule =>
  (x, y, pressed) =>
    rule(y, x, pressed);

function button(name: string, width: number, height: number, rule: Rule): Record<string, () => Uint8Array> {
  const file = (state: number): [string, () => Uint8Array] => [
    `${name}${width}x${height}_${state}.bmp`,
    () => encodeBlh(rasterOf(width, height, (x, y) => Number(rule(x, y, state === 1)))),
  ];
  return Object.fromEntries([0, 1].map(file));
}

/** The files of each monochrome button. The names are from a vendor's log; the drawings are ours. */
export const MONO_BUTTONS = [
  button('Radio', 60, 12, radio),
  button('Check', 60, 12, check),
  button('Arrow', 60, 13, arrow),
  button('RegisterRight', 42, 15, turned(tab(15, 42))),
  button('RegisterBottom', 36, 15, tab(36, 15)),
];
