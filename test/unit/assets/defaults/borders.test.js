import { expect, test } from 'vitest';
import { range } from '../../../../src/support/numbers.ts';
import { KIT, MONO } from '../../../helpers/project.js';
import { switchedOn } from '../../../helpers/screen.js';

const SIZE = 40;
const CORNERS = `0,0,${SIZE - 1},${SIZE - 1}`;

async function drawn(commands, options) {
  const display = await switchedOn(commands, options);
  const rows = display.area(SIZE, SIZE).split(' ');
  const { rgba, width } = display.render();
  return {
    rows,
    across: rows[SIZE / 2],
    down: rows.map((row) => row[SIZE / 2]).join(''),
    /** The dots that the rounding takes off the top edge. */
    cut: /^\.*/.exec(rows[0])[0].length,
    lightness: (x, y) => rgba.subarray((y * width + x) * 4, (y * width + x) * 4 + 3).reduce((sum, each) => sum + each),
  };
}

const onTft = (commands) => drawn(`#FR RED,GREEN,BLUE / ${commands}`, { assets: 'Include <default_border.kmi>' });
const border = (number) => onTft(`#RE ${number},W0 / #RR ${CORNERS}`);
const section = (start, fill, end) => start + end.padStart(SIZE - start.length, fill);

// The measures are those of the figures in the compiler manual and in the eDIP128's datasheet.
test.each(range(1, 20))('border %i has its rounding, lines and inner room', async (number) => {
  const [start, end] = ['rg gr', 'rrg grr', 'rgg ggr', 'rrgg ggrr', 'rg grr'][(number - 1) % 5].split(' ');
  const lines = section(start, 'b', end);
  const cut = [0, 2, 4, 7][Math.floor((number - 1) / 5)];
  expect(await border(number)).toMatchObject({ across: lines, down: lines, cut });
});

test.each(range(1, 18))('monochrome frame %i has its rounding, lines and inner room', async (number) => {
  const [start, end] = ['# #', '## ##', '# ##'][Math.floor((number - 1) / 2) % 3].split(' ');
  const lines = number % 2 ? section(start, '.', end) : section(`${start}.`, '#', `.${end}`);
  const cut = [0, 2, 7][Math.floor((number - 1) / 6)];
  expect(await drawn(`#RT ${CORNERS},${number}`, { target: MONO })).toMatchObject({ across: lines, down: lines, cut });
});

test('a key in a filled frame has a light label, and is empty while pressed', async () => {
  const key = (frame) => `#AF 1 / #AE ${frame} / #AK ${CORNERS},1,2,"CL"`;
  const keys = [key(1), key(2), `${key(2)} / #AP 1,1`];
  const [empty, filled, pressed] = await Promise.all(keys.map((commands) => drawn(commands, { target: MONO })));
  expect(filled.rows.slice(2, -2).flatMap((row) => row.slice(2, -2).match(/\./g) ?? [])).toHaveLength(4);
  expect(pressed.rows).toEqual(empty.rows);
});

test.each(['RM', 'RO', 'RJ'])("#%s takes the KIT240's own patterns", async (command) => {
  const { rows } = await drawn(`#${command} ${CORNERS},3`, { target: KIT });
  expect([rows[8].slice(8, 12), rows[9].slice(8, 12)]).toEqual(['#.#.', '.#.#']);
});

test('a tab stands on a base line, which opens when it is selected', async () => {
  const key = `#FE RED,GREEN,BLUE,RED,GREEN,BLUE / #AE 31,W0 / #AK ${CORNERS},1,2,""`;
  expect(await onTft(key)).toMatchObject({
    across: section('.rg', 'b', 'gr.'),
    down: section('rg', 'b', 'rg'),
    cut: 8,
  });
  expect((await onTft(`${key} / #AP 1,1`)).down).toBe(section('rg', 'b', ''));
});

test.each([32, 101])('border %i is lit from the top left', async (number) => {
  const { lightness } = await border(number);
  const [left, top, face, right] = [lightness(1, 20), lightness(20, 1), lightness(20, 20), lightness(SIZE - 3, 20)];
  expect([left, top]).toEqual([765, 765]);
  expect(right).toBeLessThan(face);
});

test('a round bar has a round top and a square foot, and is lightest in the middle', async () => {
  const { rows, lightness } = await onTft(`#RF ${CORNERS},GREEN / #RE 113,W0 / #RR ${CORNERS}`);
  expect([rows[0].slice(0, 5), rows.at(-1)[0]]).toEqual(['gggg.', '.']);
  for (const x of range(1, 7)) expect(lightness(x, 20)).toBeGreaterThan(lightness(x - 1, 20));
});

test('an arrow has a head of 8 rows, on a shaft 5 dots from each side', async () => {
  const { lightness } = await border(123);
  const margin = (y) => range(0, SIZE - 1).findIndex((x) => lightness(x, y) > 0);
  expect([0, 7, 8, SIZE - 1].map(margin)).toEqual([8, 1, 5, 5]);
});
