import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parseG16 } from '../../../src/formats/g16.ts';
import { edipc } from '../../helpers/in-process.js';
import { entryOf, folderWith } from '../../helpers/project.js';
import { hideSystemFonts } from '../../helpers/system-fonts.js';

hideSystemFonts();

const dial = (cwd, ...args) => edipc(['dial', '-o', 'f.svg', ...args], { cwd });
const read = (folder, name) => readFileSync(path.join(folder, name), 'utf8');

test('the printed lines build, from pictures that need no font', async () => {
  const folder = folderWith();
  const { stdout } = await dial(
    folder,
    '--range',
    '-20..60',
    '--caption',
    '°C',
    '--zone',
    '-20..0:blue',
    '--size',
    '120',
  );
  expect(stdout).toContain('Instrument: 1 <f.svg>, <f-needle.svg>, -135, 135, 81\n');
  const files = Object.fromEntries(readdirSync(folder).map((name) => [name, read(folder, name)]));
  expect(files['f.svg']).not.toMatch(/<text|NaN/);
  const { width, entries } = parseG16(await entryOf('instrument', stdout, { files }));
  expect([width, entries.length]).toEqual([120, 82]);
});

test("only dial's own needle is replaced without --force", async () => {
  const folder = folderWith({ 'f-needle.svg': '<svg>mine</svg>' });
  expect(await dial(folder)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('--force') });
  expect(readdirSync(folder)).toEqual(['f-needle.svg']);
  expect(read(folder, 'f-needle.svg')).toBe('<svg>mine</svg>');
  expect((await dial(folder, '--force')).status).toBe(0);
  expect((await dial(folder, '--needle-color', '123456')).status).toBe(0);
  expect(read(folder, 'f-needle.svg')).toContain('#123456');
});

test.each([
  ['--range 5..5', 2, 'the lower value first'],
  ['--zone 90..110:red', 2, 'is not inside the range 0..100'],
  ['--zone 0..10:mauve', 2, 'six hexadecimal digits'],
  ['-o f.png', 2, 'end its name with .svg'],
  ['--step 0.01', 1, 'too close together'],
  ['--step 200', 1, 'larger than the range'],
  ['--caption 温度', 1, 'lacks "温度"'],
  [`--caption ${'long'.repeat(20)}`, 1, 'does not fit'],
  ['--size 48 --range 0..1000000', 1, 'does not fit'],
  ['--font Nonesuch', 1, 'no font is called'],
])('%s is refused, and nothing is written', async (args, status, message) => {
  const folder = folderWith();
  expect(await dial(folder, ...args.split(' '))).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(readdirSync(folder)).toEqual([]);
});
