import { expect, test } from 'vitest';
import { compareScreens } from '../../../../src/simulator/script/compare-screens.ts';
import { screenSheets } from '../../../../src/simulator/script/screen-sheets.ts';
import { count } from '../../../helpers/project.js';

const TFT43 = { width: 480, height: 272 };
const screens = (...perPage) => perPage.flatMap((length, page) => count(length).map(() => ({ label: '', page })));
const sizes = (...args) => screenSheets(...args).map(({ width, height }) => `${width}x${height}`);

test('screens stay on one sheet up to the limit of a picture', () => {
  expect(sizes(screens(5, 1), TFT43, 1)).toEqual(['1970x904']);
  expect(sizes(screens(432), TFT43, 1)).toEqual(['1970x32194']);
});

test('past the limit, each page has smaller sheets of its own', () => {
  expect(sizes(screens(432, 2), TFT43, 1)).toEqual([...Array(4).fill('1970x7460'), '1970x2394', '990x308']);
  expect(sizes(screens(9), TFT43, 7)).toEqual([...Array(4).fill('990x308'), '500x308']);
});

test.each([0, 1, 2])('a difference of one in channel %i counts, and is marked in red', (channel) => {
  const picture = () => ({ width: 2, height: 1, rgba: Uint8Array.of(0, 128, 255, 255, 9, 9, 9, 255) });
  const expected = picture();
  expected.rgba[4 + channel]++;
  const { count: differing, picture: marked } = compareScreens(picture(), expected);
  expect([differing, ...marked.rgba]).toEqual([1, 192, 224, 255, 255, 255, 0, 0, 255]);
});
