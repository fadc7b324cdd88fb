import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { start, startEdipc, startSimulator } from '../helpers/process.js';
import { fixture, folderWith, KIT, MONO, TFT } from '../helpers/project.js';
import { edipc } from './in-process.js';

const DF = fixture('cases/tft/expected.df');
const IMAGES = [
  [TFT, DF],
  [MONO, fixture('cases/mono/expected.eep')],
];
const hasSocat = !spawnSync('socat', ['-V']).error;

async function display(target, ...args) {
  const running = await startSimulator(['--target', target, ...args]);
  onTestFinished(() => running.stop());
  return running;
}

/** A pseudo-terminal whose other end is the display. */
async function serialPortTo({ port }) {
  const device = path.join(folderWith(), 'tty');
  const socat = start('socat', [
    '-d',
    '-d',
    `PTY,link=${device},raw,echo=0,ignoreeof`,
    `TCP:${new URL(port).host},nodelay`,
  ]);
  onTestFinished(() => socat.stop());
  await socat.until(/starting data transfer/);
  return device;
}

test.each(IMAGES)('the %s is flashed over TCP', async (target, image) => {
  const { port } = await display(target);
  expect(await edipc(['flash', image], { env: { EDIPC_PORT: port } })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Verified'),
  });
  const again = await edipc(['flash', image, '--since', image, '--port', port]);
  expect(again.stdout).toMatch(/Sent 0 bytes.*Verified/s);
});

test.runIf(hasSocat || process.env.CI).each(IMAGES)(
  'the %s is flashed through a serial port',
  async (target, image) => {
    const port = await serialPortTo(await display(target));
    expect(await edipc(['flash', image, '--port', port, '--baud', 'auto'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Verified'),
    });
  },
);

test('a source is built first, and --port overrides its COM line; --trace shows the bytes', async () => {
  const { port, url } = await display(TFT);
  const { status, stderr } = await edipc(['flash', fixture('cases/tft/main.kmc'), '--port', port, '--trace']);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^> 12 01 53 66\n< 06$/m)]);
  expect((await (await fetch(`${url}state`)).json()).title).toBe('Oven');
});

test.each([
  ['write-protect', /write-protected/],
  ['disconnect=20', /connection.*lost.*partly written.*DPOM/s],
])('the fault %s ends in a message and exit 1', async (fault, message) => {
  const { port } = await display(TFT, '--fault', fault);
  expect(await edipc(['flash', DF, '--port', port])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('Ctrl-C says what state the display is in', async () => {
  const { port } = await display(TFT, '--fault', 'slow-buffer=1');
  const flashing = startEdipc(['flash', DF, '--port', port, '--trace']);
  await flashing.until(/> 11 FF/);
  expect(await flashing.stop('SIGINT')).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/interrupted.*partly written.*DPOM/s),
  });
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('after %s, the message starts below the progress bar', async (signal) => {
  const { port } = await display(TFT, '--fault', 'slow-buffer=1');
  const earlier = process.listeners(signal);
  // Only edipc's handler is called, because the test runner may have one too.
  const onStderr = (text) => {
    if (text.startsWith('\r[')) process.listeners(signal).find((each) => !earlier.includes(each))?.();
  };
  const { status, stderr } = await edipc(['flash', DF, '--port', port], {
    isTTY: true,
    env: { NO_COLOR: '1' },
    onStderr,
  });
  expect([status, stderr]).toEqual([130, expect.stringContaining('\x1b[K\nedipc: error: ')]);
  expect(process.listeners(signal)).toEqual(earlier);
});

test('Ctrl-C deselects the display, through an adapter that echoes', async () => {
  const { port } = await display(TFT, '--address', '3', '--fault', 'slow-buffer=1,echo');
  const flashing = startEdipc(['flash', DF, '--port', port, '--address', '3', '--trace']);
  await flashing.until(/> 11 FF/);
  const { status, stderr } = await flashing.stop('SIGINT');
  expect([status, stderr]).toEqual([130, expect.stringMatching(/> 11 FF.*> 12 03 41 44 03 9D.*> 12 03 41 53 07 B0/s)]);
});

test('the right CRC with another length is a warning', async () => {
  const { port } = await display(TFT, '--fault', 'extra-length=512');
  expect(await edipc(['flash', DF, '--port', port])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Verified: .*CRC \$\w{4}\.$/m),
    stderr: expect.stringMatching(/warning.*a length of/),
  });
});

test('a missing port gets advice', async () => {
  const { status, stderr } = await edipc(['flash', DF, '--port', path.join(folderWith(), 'ttyUSB9')]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/ttyUSB9.*edipc ports/s)]);
  expect((await edipc(['flash', DF])).status).toBe(2);
});

test.each([
  [TFT, '#SB'],
  [KIT, '#S'],
])('send runs a macro on the %s and prints its answer', async (target, command) => {
  const { port } = await display(target);
  const cwd = folderWith({
    'main.kmc': `${target} "t"\nMnHello = 4\nMacro: MnHello\n#MN 5\nMacro: 5\n${command} "hello"`,
  });
  expect(await edipc(['send', 'main.kmc', '--macro', 'MnHello', '--port', port], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('hello'),
  });
});

test("send takes the source's RS-485 address, and the macro of --page", async () => {
  const { port } = await display(TFT, '--address', '3');
  const cwd = folderWith({ 'main.kmc': `${TFT} "t"\nRS485Adr: 3\nMacro: 1\n#SB "hello"\nMacro: 1[2]\n#SB "hallo"` });
  expect(await edipc(['send', 'main.kmc', '--macro', '1', '--page', '2', '--port', port], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('hallo'),
  });
});

test('the probe asks first, and writes a layout file that build takes', async () => {
  const { port } = await display(TFT, '--layout', fixture('layout-v1.json'));
  const cwd = folderWith();
  const answering = (input) => startEdipc(['probe', '--port', port], { cwd, input }).done;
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
