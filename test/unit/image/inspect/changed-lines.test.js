import { diffArrays } from 'diff';
import { expect, test } from 'vitest';
import { changedLines } from '../../../../src/image/inspect/changed-lines.ts';
import { seededRandom } from '../../../../src/support/numbers.ts';
import { count } from '../../../helpers/project.js';

const numbered = (length, word = 'line') => count(length).map((index) => `${word} ${index}`);
const signed = (sign, changes) => changes.filter((line) => line[0] === sign).map((line) => line.slice(2));

test('a short diff gives the removed lines of each place before the added', () => {
  expect(changedLines([...'abcde'], [...'axydef'])).toEqual(['- b', '- c', '+ x', '+ y', '+ f']);
});

test('many scattered changes are listed, and nothing else', () => {
  const old = numbered(3000);
  const now = old.map((line, index) => (index % 3 ? line : `new ${line}`));
  const changed = old.filter((_, index) => index % 3 === 0);
  expect(changedLines(old, now)).toEqual(changed.flatMap((line) => [`- ${line}`, `+ new ${line}`]));
});

test('a long insertion and a moved line leave the lines round them alone', () => {
  const [old, inserted] = [numbered(1000), numbered(700, 'new')];
  const now = [old[500], ...inserted, ...old.toSpliced(500, 1)];
  expect(changedLines(old, now)).toEqual([...[old[500], ...inserted].map((line) => `+ ${line}`), `- ${old[500]}`]);
});

test.each([2, 20, 2000])('among %i kinds of line, a long diff is complete and near the shortest', (kinds) => {
  const random = seededRandom(kinds);
  const [old, now] = [1500, 1400].map((length) => count(length).map(() => String(Math.floor(random() * kinds))));
  const changes = changedLines(old, now);
  expect([...old, ...signed('+', changes)].sort()).toEqual([...now, ...signed('-', changes)].sort());
  const shortest = diffArrays(old, now).flatMap(({ added, removed, value }) => (added || removed ? value : []));
  expect(changes.length).toBeLessThan(shortest.length * 1.2);
});

test('one line against many is found among them', () => {
  expect(changedLines(['a'], Array(1000).fill('a'))).toEqual(Array(999).fill('+ a'));
});
