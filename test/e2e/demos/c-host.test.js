import { execFileSync, spawn } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { simulate } from '../../../src/index.ts';
import { pressOnPage } from '../../helpers/live-page.js';
import { EDIPC, edipc, ROOT, start, startSimulator } from '../../helpers/process.js';
import { fixture, folderWith, imageOf, TFT } from '../../helpers/project.js';
import { hasFile, hasTool } from '../../helpers/tools.js';
import { holds, virtualLine } from '../../helpers/virtual-line.js';

const SOURCE = 'demos/c-host/main.kmc';
const STRICT = ['-std=c99', '-Wall', '-Wextra', '-pedantic', '-Werror'];
/** A slow crystal that suits 115200 baud. The simulation takes a quarter of the time that 16 MHz would. */
const AVR_CLOCK_HZ = 3_686_400;
const KEYS = { 4: [217, 240], 2: [129, 240], count: [200, 180], clear: [370, 40] };

/** Runs the firmware in simavr, with its UART on a virtual line. Both keep the same virtual time. */
function runAvr(bridge, elf, line) {
  const avr = spawn(bridge, [elf, String(AVR_CLOCK_HZ)]);
  onTestFinished(() => avr.kill());
  const output = createInterface({ input: avr.stdout })[Symbol.asyncIterator]();
  const board = {
    deepestStack: 0,
    async runFor(ms) {
      for (const end = line.now() + ms; line.now() < end; ) {
        const { value, done } = await output.next();
        if (done) throw new Error('the firmware has crashed');
        if (!value.startsWith('step ')) continue;
        const [stack, ...sent] = value.split(' ').slice(1).map(Number);
        board.deepestStack = stack;
        await line.sleep(1);
        const answer = [...line.drain(), ...(sent.length > 0 ? line.port.receive(Uint8Array.from(sent), 1) : [])];
        avr.stdin.write(`${answer.length} ${answer.join(' ')}\n`);
      }
    },
  };
  return board;
}

describe.runIf(hasTool('cc') && hasTool('make'))('the C demo', () => {
  let cwd;
  const make = async (...args) => {
    const made = await start('make', [`EDIPC=${process.execPath} ${EDIPC}`, ...args], { cwd }).done;
    expect(made).toMatchObject({ status: 0, stderr: '' });
  };
  beforeAll(async () => {
    cwd = mkdtempSync(path.join(tmpdir(), 'edipc-test-'));
    cpSync(fixture('demos/c-host'), cwd, { recursive: true });
    await make('clean');
  });
  afterAll(() => rmSync(cwd, { recursive: true }));

  test('builds with make, and programs a simulator', async () => {
    await make(`CFLAGS=${STRICT.join(' ')}`);
    const simulator = await startSimulator(['--target', TFT, '--fault', 'nak=0.05']);
    const host = start('./host', [simulator.port.split(':').at(-1)], { cwd });
    onTestFinished(() => Promise.all([host.stop(), simulator.stop()]));
    expect((await host.until(/.+\n/))[0]).toBe('The display holds the image. Press its keys.\n');
  });

  describe.runIf(hasTool('avr-gcc'))('on an ATmega328P', () => {
    let image;
    let ram;
    let flash;
    beforeAll(async () => {
      await make('host.elf', `F_CPU=${AVR_CLOCK_HZ}`, `AVR_CFLAGS=${STRICT.join(' ')}`);
      image = await imageOf(SOURCE);
      const sizes = execFileSync('avr-size', ['host.elf'], { cwd, encoding: 'utf8' });
      const [text, data, bss] = sizes.match(/\d+/g).map(Number);
      [flash, ram] = [text + data - image.length, data + bss];
    });

    test('takes at most 6 kB of flash without the image, and 700 bytes of RAM', () => {
      expect(flash).toBeLessThanOrEqual(6000);
      expect(ram).toBeLessThanOrEqual(700);
    });

    test.runIf(hasFile('/usr/include/simavr/sim_avr.h'))('uploads from program memory, and echoes keys', async () => {
      const bridge = path.join(cwd, 'avr-bridge');
      execFileSync('cc', ['-o', bridge, `${ROOT}test/e2e/demos/avr-bridge.c`, '-lsimavr']);
      const line = virtualLine(TFT);
      const board = runAvr(bridge, path.join(cwd, 'host.elf'), line);
      await board.runFor(3500);
      expect(holds(line.display, parseIntactFile(image))).toBe(true);

      // The firmware reads keys only if it has verified the upload.
      for (const key of [2, 'clear', 4, 2, 'count']) {
        for (const action of ['down', 'up']) line.display.touch(action, ...KEYS[key]);
        await board.runFor(50);
      }
      const send = '#ZR EntryRight-8, EntryTop+8, "42"\n#BA BarCount, 1';
      const { screen } = await simulate(fixture(SOURCE), [{ send }]);
      expect(Buffer.compare(line.display.render().rgba, screen.rgba)).toBe(0);
      expect(board.deepestStack).toBeGreaterThan(0);
      expect(board.deepestStack).toBeLessThanOrEqual(256);
    });
  });

  test('firmware that was written for the first C host compiles and runs unchanged', async () => {
    const old = folderWith();
    cpSync(fixture('cases/first-c-host'), old, { recursive: true });
    await edipc(['build', 'main.kmc', '--format', 'c', '-o', 'ui.c', '--header', 'ui.h', '--driver', '.'], {
      cwd: old,
    });
    const sources = readdirSync(old).filter((name) => name.endsWith('.c'));
    execFileSync('cc', [...STRICT, '-o', 'host', ...sources], { cwd: old });
    const simulator = await startSimulator(['--target', TFT]);
    const port = simulator.port.split(':').at(-1);
    const host = start('./host', [port], { cwd: old });
    onTestFinished(() => Promise.all([host.stop(), simulator.stop()]));
    expect((await host.until(/.+\n/))[0]).toBe('Uploaded and verified. Press the key.\n');
    await pressOnPage(simulator.url, ...KEYS.count);
    expect((await host.until(/Count: .*/))[0]).toBe('Count: 1');
  });
});
