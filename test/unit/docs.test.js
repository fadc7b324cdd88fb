import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { NOTES, WARNINGS } from '../../src/compiler/index.ts';
import { ROOT } from '../helpers/process.js';

test('the docs list every warning and note', () => {
  const docs = readFileSync(`${ROOT}docs/reference/messages.md`, 'utf8');
  const rows = Object.entries({ ...WARNINGS, ...NOTES }).map(([name, meaning]) => `| \`${name}\` | ${meaning} |`);
  expect(rows.filter((row) => !docs.includes(row))).toEqual([]);
});
