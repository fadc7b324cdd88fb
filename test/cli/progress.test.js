import { expect, test } from 'vitest';
import { Progress } from '../../src/cli/terminal/progress.ts';

/** What is written for 1,000 bytes a second, up to half of 4,000. */
function shown(isTTY) {
  const written = [];
  let sent = 0;
  const progress = new Progress({ isTTY, write: (text) => written.push(text) }, () => sent);
  for (; sent <= 2000; sent += 100) progress.update(sent, 4000);
  return written;
}

test('a terminal gets a bar with the rate and the time left', () => {
  expect(shown(true).at(-1)).toMatch(/^\r\[#{15}-{15}\] +50% .* 1\.0 kB\/s +2 s left/);
});

test('a log gets a plain line at each tenth', () => {
  expect(shown(false)).toHaveLength(5);
  expect(shown(false).at(-1)).toBe(' 50%  2,000 of 4,000 bytes\n');
});
