import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeFont } from '../../src/assets/fonts/font-file.ts';
import { AssetCache } from '../../src/assets/jobs/cache.ts';
import { decodeFrames } from '../../src/assets/pictures/files/decode.ts';
import { compileProject } from '../../src/compiler/index.ts';
import { parseImageFile } from '../../src/image/image-file.ts';
import { decompile } from '../../src/image/inspect/decompile.ts';
import { describeProgram } from '../../src/image/inspect/describe.ts';
import { readProgram } from '../../src/image/read-image.ts';
import { switchOn } from '../../src/simulator/script/run-script.ts';
import { InputError } from '../../src/support/errors.ts';
import { memoryFileSystem, overlayFileSystem } from '../../src/support/file-system.ts';
import { seededRandom } from '../../src/support/numbers.ts';
import { gif } from '../helpers/pictures.js';
import { count, filesIn, fixture, programOf } from '../helpers/project.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 300);
const PIECES = [
  ...'#"\'<>{}[]()!$%,:;=-/\n\0',
  '++',
  '<<',
  '99999999999',
  'Macro',
  'String: 1',
  'RANDOM(',
  '!STR(',
  'PICTURE_W(',
  '???',
];
const read = (name) => readFileSync(fixture(`cases/${name}`));

/** A few seeded changes. They lean to the start, where headers are. */
function mutated(original, seed, isText) {
  const random = seededRandom(seed + 1);
  const below = (limit) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (const _ of count(1 + below(4))) {
    const at = below(isText ? bytes.length : bytes.length * random() ** 2);
    const spliced = (cut, added = []) =>
      Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + cut)]);
    const choice = random();
    if (choice < 0.03) bytes = bytes.subarray(0, at);
    else if (choice < (isText ? 0.3 : 0.06)) bytes = spliced(1 + below(12));
    else if (choice < (isText ? 0.45 : 0.09)) bytes = spliced(0, bytes.subarray(below(bytes.length)).subarray(0, 30));
    else if (isText && choice < 0.85) bytes = spliced(0, PIECES[below(PIECES.length)]);
    else bytes = spliced(1, [[0, 255, 128, below(256)][below(4)]]);
  }
  return bytes;
}

/** Each mutation must give a result or a message; and some must be noticed, or the test tests nothing. */
async function survives(original, action, isText = false) {
  let refused = 0;
  for (const seed of count(ROUNDS)) {
    try {
      await action(mutated(original, seed, isText));
    } catch (error) {
      expect(error, `seed ${seed}: ${error.stack}`).toBeInstanceOf(InputError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
}

test.each(['tft/expected.df', 'mono/expected.eep'])('the image %s', (name) =>
  survives(read(name), async (bytes) => {
    const program = readProgram(parseImageFile(bytes));
    describeProgram(program);
    await decompile(program);
    switchOn(program).render();
  }),
);

test.each(['tft/Pics/Few.bmp', 'tft/Pics/Many.bmp', 'tft/Pics/Up.bmp', 'mono/Pics/Logo.bmp', 'tft/Pics/Photo.png'])(
  '%s',
  (name) => survives(read(name), decodeFrames),
);

test('a GIF', () => survives(gif(3, 2, [{ rows: ['rgb', 'b.r'] }, { rows: ['g'], disposal: 3 }]), decodeFrames));

test.each(programOf(read('tft/expected.df')).entries.filter(({ kind }) => kind === 'picture' || kind === 'font'))(
  'the G16 of $kind $number',
  ({ kind, data }) => survives(data, kind === 'font' ? decodeFont : decodeFrames),
);

test('an FXT', () => survives(read('tft/Fonts/Wide.fxt'), decodeFont, true));

test.each(['cases/tft', 'cases/mono', 'demos/kiln'])('the source of %s', async (name) => {
  const source = fixture(`${name}/main.kmc`);
  const original = readFileSync(source);
  const files = Object.entries(filesIn(fixture(name))).map(([file, bytes]) => [fixture(`${name}/${file}`), bytes]);
  const project = memoryFileSystem(Object.fromEntries(files));
  // A mutation leaves most pictures and fonts as they were, so they need not be converted again.
  const cache = new AssetCache();
  let failed = 0;
  for (const seed of count(ROUNDS)) {
    const fileSystem = overlayFileSystem(project, { [source]: mutated(original, seed, true) });
    const { output, diagnostics } = await compileProject(source, {}, { fileSystem, cache });
    expect(
      diagnostics.some(({ severity }) => severity === 'error'),
      `seed ${seed}`,
    ).toBe(!output);
    failed += Number(!output);
  }
  expect(failed).toBeGreaterThan(0);
});
