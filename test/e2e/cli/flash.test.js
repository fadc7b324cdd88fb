import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test as baseTest, expect, vi } from 'vitest';
import * as ports from '../../../src/serial/transport/ports.ts';
import { edipc as edipcInProcess } from '../../helpers/in-process.js';
import { edipc, start, startEdipc, startSimulator } from '../../helpers/process.js';
import { fixture, KIT, MONO, TFT } from '../../helpers/project.js';

const DF = fixture('cases/tft/expected.df');
const IMAGES = [
  [TFT, DF],
  [MONO, fixture('cases/mono/expected.eep')],
];
const hasSocat = !spawnSync('socat', ['-V']).error;

// These tests mostly wait for a simulated display, so they run side by side, each with its own folder and processes.
const test = baseTest.extend({
  bench: async ({ onTestFinished }, use) => {
    const cwd = mkdtempSync(path.join(tmpdir(), 'edipc-test-'));
    onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));

    async function display(target, ...args) {
      const running = await startSimulator(['--target', target, ...args]);
      onTestFinished(() => running.stop());
      return running;
    }

    /** A pseudo-terminal whose other end is the display. */
    async function serialPortTo({ port }) {
      const device = path.join(cwd, 'tty');
      const ends = [`PTY,link=${device},raw,echo=0,ignoreeof`, `TCP:${new URL(port).host},nodelay`];
      const socat = start('socat', ['-d', '-d', ...ends]);
      onTestFinished(() => socat.stop());
      await socat.until(/starting data transfer/);
      return device;
    }

    await use({ cwd, display, serialPortTo });
  },
});

test.concurrent.for(IMAGES)('the %s is flashed over TCP', async ([target, image], { bench }) => {
  const { port } = await bench.display(target);
  expect(await edipc(['flash', image], { env: { EDIPC_PORT: port } })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Verified'),
  });
  const again = await edipc(['flash', image, '--since', image, '--port', port]);
  expect(again.stdout).toMatch(/Sent 0 bytes.*Verified/s);
});

test.concurrent.runIf(hasSocat || process.env.CI).for(IMAGES)(
  'the %s is flashed through a serial port',
  async ([target, image], { bench }) => {
    const port = await bench.serialPortTo(await bench.display(target));
    expect(await edipc(['flash', image, '--port', port, '--baud', 'auto'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Verified'),
    });
  },
);

test.concurrent('a source is built first, and --port overrides its COM line; --trace shows the bytes', async ({
  bench,
}) => {
  const { port, url } = await bench.display(TFT);
  const { status, stderr } = await edipc(['flash', fixture('cases/tft/main.kmc'), '--port', port, '--trace']);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^> 12 01 53 66\n< 06$/m)]);
  expect((await (await fetch(`${url}state`)).json()).title).toBe('Oven');
});

test.concurrent.for([
  ['write-protect', /write-protected/],
  ['disconnect=20', /connection.*lost.*partly written.*DPOM/s],
])('the fault %s ends in a message and exit 1', async ([fault, message], { bench }) => {
  const { port } = await bench.display(TFT, '--fault', fault);
  expect(await edipc(['flash', DF, '--port', port])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test.concurrent('Ctrl-C says what state the display is in', async ({ bench }) => {
  const { port } = await bench.display(TFT, '--fault', 'slow-buffer=1');
  const flashing = startEdipc(['flash', DF, '--port', port, '--trace']);
  await flashing.until(/> 11 FF/);
  expect(await flashing.stop('SIGINT')).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/interrupted.*partly written.*DPOM/s),
  });
});

test.concurrent('Ctrl-C deselects the display, through an adapter that echoes', async ({ bench }) => {
  const { port } = await bench.display(TFT, '--address', '3', '--fault', 'slow-buffer=1,echo');
  const flashing = startEdipc(['flash', DF, '--port', port, '--address', '3', '--trace']);
  await flashing.until(/> 11 FF/);
  const { status, stderr } = await flashing.stop('SIGINT');
  expect([status, stderr]).toEqual([130, expect.stringMatching(/> 11 FF.*> 12 03 41 44 03 9D.*> 12 03 41 53 07 B0/s)]);
});

test.concurrent('the right CRC with another length is a warning', async ({ bench }) => {
  const { port } = await bench.display(TFT, '--fault', 'extra-length=512');
  expect(await edipc(['flash', DF, '--port', port])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Verified: .*CRC \$\w{4}\.$/m),
    stderr: expect.stringMatching(/warning.*a length of/),
  });
});

test.concurrent('a missing port gets advice', async ({ bench }) => {
  const { status, stderr } = await edipc(['flash', DF, '--port', path.join(bench.cwd, 'ttyUSB9')]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/ttyUSB9.*edipc ports/s)]);
  expect((await edipc(['flash', DF])).status).toBe(2);
});

test.concurrent.for([
  [TFT, '#SB'],
  [KIT, '#S'],
])('send runs a macro on the %s and prints its answer', async ([target, command], { bench }) => {
  const { port } = await bench.display(target);
  const { cwd } = bench;
  writeFileSync(
    path.join(cwd, 'main.kmc'),
    `${target} "t"\nMnHello = 4\nMacro: MnHello\n#MN 5\nMacro: 5\n${command} "hello"`,
  );
  expect(await edipc(['send', 'main.kmc', '--macro', 'MnHello', '--port', port], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('hello'),
  });
});

test.concurrent("send takes the source's RS-485 address, and the macro of --page", async ({ bench }) => {
  const { port } = await bench.display(TFT, '--address', '3');
  const { cwd } = bench;
  writeFileSync(path.join(cwd, 'main.kmc'), `${TFT} "t"\nRS485Adr: 3\nMacro: 1\n#SB "hello"\nMacro: 1[2]\n#SB "hallo"`);
  expect(await edipc(['send', 'main.kmc', '--macro', '1', '--page', '2', '--port', port], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('hallo'),
  });
});

test.concurrent('the probe asks first, and writes a layout file that build takes', async ({ bench }) => {
  const { port } = await bench.display(TFT, '--layout', fixture('layout-v1.json'));
  const { cwd } = bench;
  const answering = (input) => edipc(['probe', '--port', port], { cwd, input });
  const layout = path.join(cwd, 'edipc-layout.json');
  expect((await answering('n\n')).status).toBe(1);
  expect(existsSync(layout)).toBe(false);
  expect((await answering('y\n')).stdout).toMatch(/buttons +3 +4 +DIFFERS/);
  expect(JSON.parse(readFileSync(layout))).toMatchObject({
    version: 2,
    blocks: { button: 4, string: 15 },
    stringSlot: 'sized',
  });
  const { status, stderr } = await edipc(['check', fixture('cases/tft/main.kmc'), '--layout', layout]);
  expect([status, stderr.includes('inferred')]).toEqual([0, false]);
});

test.for(['SIGINT', 'SIGTERM', 'SIGHUP'])(
  'after %s, the message starts below the progress bar',
  async (signal, { bench }) => {
    const { port } = await bench.display(TFT, '--fault', 'slow-buffer=1');
    const earlier = process.listeners(signal);
    // Only edipc's handler is called, because the test runner may have one too.
    const onStderr = (text) => {
      if (text.startsWith('\r[')) process.listeners(signal).find((each) => !earlier.includes(each))?.();
    };
    const { status, stderr } = await edipcInProcess(['flash', DF, '--port', port], {
      isTTY: true,
      env: { NO_COLOR: '1' },
      onStderr,
    });
    expect([status, stderr]).toEqual([130, expect.stringContaining('\x1b[K\nedipc: error: ')]);
    expect(process.listeners(signal)).toEqual(earlier);
  },
);

test("a source's USB line chooses the one port with that description", async ({ bench, onTestFinished }) => {
  const { port } = await bench.display(TFT);
  writeFileSync(path.join(bench.cwd, 'main.kmc'), `${TFT} "t"\nUSB: 115200, "panel"\nMacro: 1\n#SB "hello"`);
  const listPorts = vi.spyOn(ports, 'listPorts');
  onTestFinished(() => listPorts.mockRestore());
  const sendWith = (...found) => {
    listPorts.mockResolvedValue(found);
    return edipcInProcess(['send', 'main.kmc', '--macro', '1'], { cwd: bench.cwd });
  };
  const mouse = { path: 'tty1', description: 'Mouse' };
  const panel = { path: port, description: 'Front Panel' };
  const rear = { path: 'tty2', description: 'Rear Panel' };
  expect(await sendWith(mouse, panel)).toMatchObject({ status: 0, stdout: expect.stringContaining('hello') });
  expect(await sendWith(mouse)).toMatchObject({ status: 1, stderr: expect.stringContaining('USB device "panel"') });
  expect(await sendWith(panel, rear)).toMatchObject({ status: 1, stderr: expect.stringContaining(`${port} or tty2`) });
});
