import { execFileSync, spawn } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { EDIPC, ROOT, start, startSimulator } from '../../helpers/process.js';
import { count, fixture, folderWith, MONO, outputOf, TFT } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';
import { holds, virtualLine } from '../../helpers/virtual-line.js';

const DEMO = fixture('demos/c-host');
const STRICT = ['-std=c99', '-Wall', '-Wextra', '-pedantic', '-Werror'];
const [OK, NO_ANSWER, BAD_IMAGE, DIFFERS] = [0, 2, 4, 5];

/** It tells the host a key's code and a bare byte at power-on, and after a splash screen another byte. */
async function imageFor(target) {
  const filler = count(40).map((n) => `Macro: ${n + 2}\n#ZL 0,0,"${`#DL ${n} `.repeat(30)}"`);
  const source = ['PowerOnMacro:', '#SB 27,"A",1,9,"x"', '#MG 1,50', 'Macro: 1', '#SB "y"', ...filler].join('\n');
  return (await outputOf(source, { target })).image;
}

describe.runIf(hasTool('cc') && hasTool('make'))('the C host', () => {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(path.join(tmpdir(), 'edipc-test-'));
    const sources = [`${ROOT}test/e2e/demos/stepped-host.c`, `${DEMO}/edip.c`];
    execFileSync('cc', [...STRICT, '-I', DEMO, '-o', path.join(folder, 'host'), ...sources]);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  async function upload(image, target, { baud = 115_200, ...options } = {}) {
    const line = Object.assign(virtualLine(target, { displayBaud: baud, ...options }), { baud });
    const host = spawn(path.join(folder, 'host'), [path.join(folderWith({ image }), 'image'), String(baud)]);
    const result = { line, events: [] };
    for await (const text of createInterface({ input: host.stdout })) {
      const [word, ...numbers] = text.split(' ').map((each, index) => (index ? Number(each) : each));
      if (word === 'status') [result.status] = numbers;
      else if (word === 'event') result.events.push(numbers);
      else {
        await (numbers.length > 0 && !line.port.disconnected ? line.write(Uint8Array.from(numbers)) : line.sleep(10));
        const answer = line.drain();
        host.stdin.write(`${Math.round(line.now())} ${answer.length} ${answer.join(' ')}\n`);
      }
    }
    return result;
  }

  test.each([
    [TFT, 115_200],
    [MONO, 115_200],
    [TFT, 1200],
  ])('programs the %s at %i baud, reads events, and leaves it running', async (target, baud) => {
    const image = await imageFor(target);
    const { status, events, line } = await upload(image, target, { baud });
    expect([status, holds(line.display, parseIntactFile(image))]).toEqual([OK, true]);
    expect(events).toEqual([
      [65, 9],
      [0, 120],
    ]);
    line.display.advance(6000);
    expect(Buffer.from(line.display.takeSent()).toString()).toBe('y');
  });

  const NOISY = { nak: 0.1, lostPacket: 0.03, lostAck: 0.03, spoiledByte: 0.03, slowBuffer: 0.05 };
  test.each([TFT, MONO].flatMap((target) => count(3).map((seed) => [target, seed])))(
    'gets through to the %s on noisy line %i',
    async (target, seed) => {
      const image = await imageFor(target);
      const { status, line } = await upload(image, target, { faults: NOISY, seed });
      expect([status, holds(line.display, parseIntactFile(image))]).toEqual([OK, true]);
    },
  );

  test.each([
    [{ writeProtect: 1 }, DIFFERS],
    [{ unseenDamage: 0.05 }, DIFFERS],
    [{ disconnect: 20 }, NO_ANSWER],
  ])('claims no success under %j', async (faults, expected) => {
    const { status } = await upload(await imageFor(TFT), TFT, { faults });
    expect(status).toBe(expected);
  });

  test('refuses an array that is cut short, before it sends any of it', async () => {
    const { status, line } = await upload((await imageFor(TFT)).subarray(0, 3000), TFT);
    expect([status, line.writes.some(([first]) => first === 0x11)]).toEqual([BAD_IMAGE, false]);
  });

  test('the demo builds with make, and programs a simulator', async () => {
    const cwd = folderWith();
    cpSync(DEMO, cwd, { recursive: true });
    const made = await start('make', ['-B', `EDIPC=${process.execPath} ${EDIPC}`, `CFLAGS=${STRICT.join(' ')}`], {
      cwd,
    }).done;
    expect(made).toMatchObject({ status: 0, stderr: '' });
    const simulator = await startSimulator(['--target', TFT, '--fault', 'nak=0.05']);
    const host = start('./host', [simulator.port.split(':').at(-1)], { cwd });
    onTestFinished(() => Promise.all([host.stop(), simulator.stop()]));
    expect((await host.until(/.+\n/))[0]).toBe('Uploaded and verified. Press the key.\n');
  });
});
