import { cpSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import * as library from '../../dist/index.js';
import { ROOT, start, startSimulator } from '../helpers/process.js';
import { fixture, folderWith, TFT } from '../helpers/project.js';

test('the built library exports what is documented, and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'compile', 'flash', 'readImage', 'simulate']);
});

test('it compiles, reads and flashes', async () => {
  const { image, dependencies } = await library.compile(fixture('cases/tft/main.kmc'));
  expect(Buffer.compare(image, readFileSync(fixture('cases/tft/expected.df')))).toBe(0);
  expect(dependencies).toContain(fixture('cases/tft/Pics/Photo.png'));
  expect(library.readImage(image).title).toBe('Oven');
  const display = await startSimulator(['--target', TFT]);
  onTestFinished(() => display.stop());
  expect(await library.flash(image, { port: display.port })).toMatchObject({ verified: true });
});

test('it simulates', async () => {
  const { answers } = await library.simulate(fixture('demos/c-host/main.kmc'), [{ touch: [200, 180] }]);
  expect(answers).toEqual(['key 1']);
});

test("its types hold in a user's strict project", async () => {
  const cwd = folderWith({
    'use.mts': `import { type Simulation, type SimulationStep, simulate } from 'edipc';
const steps: SimulationStep[] = [{ touch: [1, 2] }, { send: '#DL' }, { macro: 'MnMain' }];
const result: Simulation = await simulate('main.kmc', steps, { warnings: ['error'] });
export const seen: [string[], number, Uint8Array] = [result.answers, result.screen.width, await result.png()];
// @ts-expect-error
await simulate('main.kmc', [{ touch: 1 }]);`,
  });
  // A copy, so that the packages of the checkout are out of reach.
  for (const name of ['package.json', 'dist/types'])
    cpSync(ROOT + name, `${cwd}/node_modules/edipc/${name}`, { recursive: true });
  const flags = '--noEmit --strict --skipLibCheck false --module nodenext --target es2022 --types node'.split(' ');
  const args = [
    `${ROOT}node_modules/typescript/bin/tsc`,
    ...flags,
    '--typeRoots',
    `${ROOT}node_modules/@types`,
    'use.mts',
  ];
  expect(await start(process.execPath, args, { cwd }).done).toMatchObject({ status: 0, stdout: '' });
});

test('mistakes come back as diagnostics or as an InputError', async () => {
  expect(await library.compile(fixture('none.kmc'))).toMatchObject({
    image: undefined,
    diagnostics: [{ severity: 'error' }],
  });
  expect(() => library.readImage(Uint8Array.of(1))).toThrow(library.InputError);
});

test('an unknown warning name is a diagnostic', async () => {
  const { image, diagnostics } = await library.compile(fixture('cases/mono/main.kmc'), { warnings: ['no-such'] });
  expect([image, diagnostics]).toMatchObject([undefined, [{ severity: 'error', message: 'unknown warning "such"' }]]);
});
