import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { noticesFor } from '../../.scripts/notices.js';
import { ROOT } from '../helpers/process.js';
import { folderWith } from '../helpers/project.js';

const manifest = (name, version) => JSON.stringify({ name, version });

test.each([
  ['chevrotain', 'LICENSE.txt'],
  ['@chevrotain/gast', 'LICENSE.txt'],
  ['@lunapaint/tga-codec', 'LICENSE'],
  ['js-binary-schema-parser', 'LICENSE'],
])('the build ships the licence of %s', (name, file) => {
  const read = (inner) => readFileSync(`${ROOT}node_modules/${name}/${inner}`, 'utf8').trim();
  expect(readFileSync(`${ROOT}dist/THIRD-PARTY-NOTICES.txt`, 'utf8')).toContain(
    `\n${name} ${JSON.parse(read('package.json')).version}\n\n${read(file)}`,
  );
});

test("the build ships FreeType's credit and licence", () => {
  expect(readFileSync(`${ROOT}dist/LICENSE-FreeType.txt`, 'utf8')).toMatch(
    /copyright © 2021 The FreeType Project[\s\S]*The FreeType Project LICENSE[\s\S]*No Warranty/,
  );
});

test('a file counts once, for the innermost package', () => {
  const inner = 'node_modules/outer/node_modules/@scope/inner';
  const folder = folderWith({
    [`${inner}/package.json`]: manifest('@scope/inner', '2.0.0'),
    [`${inner}/COPYING`]: 'Terms',
  });
  const notices = noticesFor(['src/own.ts', `${folder}/${inner}/a.js`, `${folder}/${inner}/lib/b.js`]);
  expect(notices.split(/^=+\n/m).slice(1)).toEqual(['@scope/inner 2.0.0\n\nTerms\n']);
});

test.each([{}, { 'node_modules/bare/LICENSE': '\n' }])('a package without a licence text stops the build', (files) => {
  const folder = folderWith({ 'node_modules/bare/package.json': manifest('bare', '1.0.0'), ...files });
  expect(() => noticesFor([`${folder}/node_modules/bare/index.js`])).toThrow(/bare is bundled.*no licence text/);
});
