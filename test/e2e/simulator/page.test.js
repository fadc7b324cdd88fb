import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { TARGETS } from '../../../src/displays/targets/index.ts';
import { startSimulator } from '../../helpers/process.js';
import { folderWith } from '../../helpers/project.js';

const CHROMIUM = spawnSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).stdout.trim();
const PATIENT = { timeout: 60_000 };
const source = (color) => `eDIPTFT43-A "<img src=x> & co"
PowerOnMacro:\n#TA\n#DF ${color}\n#AT 200,100,300,160,65,1,""\nTouchMacro: 1\n#DF 4\n`;

async function simulator(text = source(3)) {
  const cwd = folderWith({ 'main.kmc': text });
  const running = await startSimulator(['main.kmc'], { cwd });
  onTestFinished(() => running.stop());
  return { ...running, save: (saved) => writeFileSync(path.join(cwd, 'main.kmc'), saved) };
}

let browser;
afterAll(() => browser?.close());

async function opened(text) {
  const running = await simulator(text);
  browser ??= await chromium.launch({ executablePath: CHROMIUM });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  onTestFinished(() => page.close());
  await page.goto(running.url);
  await page.waitForSelector('#screen[data-frame]');
  const screen = page.locator('#screen');
  const corner = () => screen.evaluate((canvas) => [...canvas.getContext('2d').getImageData(0, 0, 1, 1).data].join());
  const enter = async (box, typed) => {
    await page.fill(box, typed);
    await page.press(box, 'Enter');
  };
  const shown = (selector) => expect.poll(() => page.innerText(selector), PATIENT);
  return { ...running, page, screen, enter, shown, corner: () => expect.poll(corner, PATIENT) };
}

const inBrowser = test.runIf(CHROMIUM || process.env.CI);
const [RED, GREEN, BLUE] = ['255,0,0,255', '0,255,0,255', '0,0,255,255'];

inBrowser('a key is clicked, and a save keeps its screen until Power on', async () => {
  const { page, screen, corner, shown, save } = await opened();
  await corner().toBe(RED);
  expect([await page.textContent('#title'), await page.locator('img').count()]).toEqual(['<img src=x> & co', 0]);

  await screen.click();
  await corner().toBe(GREEN);
  await shown('#log').toMatch(/key.*65/);

  save(source('<b>'));
  await shown('#problems').toMatch(/main\.kmc:4.*error.*<b>/s);
  save(source(2).replace('#DF 4', '#DF 8'));
  await corner().toBe('255,255,255,255');
  expect(await page.textContent('#problems')).not.toContain('error');
  expect((await page.innerText('#log')).match(/key 65/g)).toHaveLength(1);
  await page.click('#power');
  await corner().toBe(BLUE);
});

inBrowser('commands and macros are typed by name, and logged both ways', async () => {
  const { page, enter, corner, shown } = await opened(`${source(3)}Sky = 2\nLawn = 9\nMacro: Lawn\n#DF 4\n`);
  await enter('#commands', '#DF Sky\n#SB 7');
  await corner().toBe(BLUE);
  await shown('#log').toMatch(/→\s+#DF 2.*←\s+bytes 07/s);
  await enter('#commands', 'Bytes: 27, "??"');
  await shown('#log .refused').toContain('not understood: ESC "??"');
  await page.check('#raw');
  await shown('#log').toContain('1B 44 46 02');

  await enter('#commands', '#DF Skye');
  await shown('#refusal').toMatch(/Skye.*fix: .*Sky/s);
  expect(await page.inputValue('#commands')).toBe('#DF Skye');
  expect(await page.locator('#macros option[value=Lawn]').count()).toBe(1);
  await enter('#macro', 'lawn');
  await corner().toBe(GREEN);
  await enter('#commands', '#DF Sky');
  await corner().toBe(BLUE);
  await enter('#macro', 'touch:1');
  await corner().toBe(GREEN);
});

inBrowser('the pointer finds a source line, areas are outlined, and the screenshot is the bare screen', async () => {
  const { page, screen, shown } = await opened();
  await screen.hover({ position: { x: 21, y: 41 } });
  await shown('.inspector').toMatch(/10, 20\s+main\.kmc:4 in power-on macro\s+#DF 3/);

  await page.check('#show-areas');
  await shown('.area').toBe('65 1');
  const [glass, area] = [await screen.boundingBox(), await page.locator('.area').boundingBox()];
  expect([area.x - glass.x, area.y - glass.y, area.width, area.height].map(Math.round)).toEqual([400, 200, 202, 122]);

  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#screenshot')]);
  const { data, info } = await sharp(readFileSync(await download.path()))
    .raw()
    .toBuffer({ resolveWithObject: true });
  expect([info.width, info.height, ...data.subarray(0, 3)]).toEqual([480, 272, 255, 0, 0]);
});

inBrowser('nothing is out of sight at 1366x768, whatever the display', { timeout: 180_000 }, async () => {
  const { page, save, shown } = await opened();
  for (const { name } of TARGETS) {
    save(`${name} "Sizes"\nMacro: 1\n#DL\n`);
    await shown('#model').toContain(name);
    save(`${name} "Sizes"\nMacro: 1\n${'#DL Missing\n'.repeat(20)}`);
    await shown('#problems').toContain('error');
    const outside = await page.$$eval('canvas, button, input, select, textarea, #log, #source', (all) =>
      all
        .filter((each) => {
          const { left, top, right, bottom } = each.getBoundingClientRect();
          return left < 0 || top < 0 || right > innerWidth || bottom > innerHeight;
        })
        .map(({ id }) => id),
    );
    expect([name, outside]).toEqual([name, []]);
    expect(await page.$eval('#screen', (canvas) => canvas.clientWidth / canvas.width)).toBeGreaterThanOrEqual(1);
  }
});

test("only the simulator's own page can drive it", async () => {
  const { url } = await simulator();
  const status = (headers) =>
    new Promise((resolve, reject) => {
      request(
        `${url}action`,
        { method: 'POST', headers: { 'content-type': 'application/json', ...headers } },
        (response) => resolve(response.resume().statusCode),
      )
        .on('error', reject)
        .end('{"type":"reset"}');
    });
  expect(new URL(url).hostname).toBe('127.0.0.1');
  expect(await status({ origin: new URL(url).origin })).toBe(204);
  for (const headers of [
    { origin: 'http://other.example' },
    { host: 'other.example' },
    { 'content-type': 'text/plain' },
  ])
    expect(await status(headers)).toBe(403);
});
