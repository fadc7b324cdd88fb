import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../helpers/process.js';
import { folderWith } from '../../helpers/project.js';

const CHROMIUM = spawnSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).stdout.trim();
const PATIENT = { timeout: 60_000 };
const source = (color) => `eDIPTFT43-A "<img src=x> & co"
PowerOnMacro:\n#TA\n#DF ${color}\n#AT 200,100,300,160,65,1,""\nTouchMacro: 1\n#DF 4\n`;

async function simulator() {
  const cwd = folderWith({ 'main.kmc': source(3) });
  const running = await startSimulator(['main.kmc'], { cwd });
  onTestFinished(() => running.stop());
  return { ...running, save: (text) => writeFileSync(path.join(cwd, 'main.kmc'), text) };
}

test.runIf(CHROMIUM || process.env.CI)('in a browser, a key is clicked and a changed source reloads', async () => {
  const { url, save } = await simulator();
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  const screen = page.locator('#screen');
  const corner = () => screen.evaluate((canvas) => [...canvas.getContext('2d').getImageData(0, 0, 1, 1).data].join());
  await expect.poll(corner, PATIENT).toBe('255,0,0,255');
  expect([await page.textContent('#title'), await page.locator('img').count()]).toEqual(['<img src=x> & co', 0]);

  await screen.click();
  await expect.poll(corner, PATIENT).toBe('0,255,0,255');
  await expect.poll(() => page.textContent('#log'), PATIENT).toMatch(/key.*65/);

  save(source('<b>'));
  await expect.poll(() => page.textContent('#problems'), PATIENT).toMatch(/main\.kmc:4.*error.*<b>/s);
  save(source(2));
  await expect.poll(corner, PATIENT).toBe('0,0,255,255');
  expect(await page.textContent('#problems')).not.toContain('error');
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
