import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import * as library from '../dist/index.js';
import { startSimulator } from './helpers/process.js';
import { fixture, TFT } from './helpers/project.js';

test('the built library exports what is documented, and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'compile', 'flash', 'readImage']);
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
