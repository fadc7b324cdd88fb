import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { seededRandom } from '../../../src/support/numbers.ts';
import { buildFirmware, runFirmware, STATUSES } from '../../helpers/driver.js';
import { bmp } from '../../helpers/pictures.js';
import { ROOT } from '../../helpers/process.js';
import { count, folderWith, hex, KIT, MONO, outputOf, TFT } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';
import { holds, virtualLine } from '../../helpers/virtual-line.js';

const LIBRARY = ['edip.h', 'edip_internal.h', 'edip.c', 'edip_events.c', 'edip_upload.c'];
const BUSES = ['uart', 'i2c', 'spi'];
const KINDS = ['other', 'key', 'bar', 'instrument', 'touch', 'menu', 'port', 'matrixKey'];
const NOISY = { nak: 0.1, lostPacket: 0.03, lostAck: 0.03, spoiledByte: 0.03, slowBuffer: 0.05 };
const SEEDS = count(Number(process.env.EDIPC_DRIVER_SEEDS ?? 1)).map((seed) => seed + 1);

const bytesOf = (parts) =>
  parts.flatMap((part) => (typeof part === 'string' ? [...Buffer.from(part, 'latin1')] : part));
/** The step that sends these texts and bytes. */
const send = (...parts) => `send=${Buffer.from(bytesOf(parts)).toString('hex')}`;
/** The step that has an eDIP put these into its send buffer. */
const echo = (...parts) => send('\x1bSB', bytesOf(parts).length, ...parts);
const load = (image) => `load=${path.join(folderWith({ image }), 'image')}`;
const commandPackets = (writes) => writes.filter(([start]) => start === 0x11);

/** It tells the host a key's code and a bare byte at power-on, and after a splash screen another byte. */
async function imageFor(target) {
  const filler = count(4).map((n) => `Macro: ${n + 2}\n#ZL 0,0,"${`#DL ${n} `.repeat(30)}"`);
  const source = ['PowerOnMacro:', '#SB 27,"A",1,9,"x"', '#MG 1,50', 'Macro: 1', '#SB "y"', ...filler].join('\n');
  return (await outputOf(source, { target })).image;
}

function describeInput([kind, letter, ...values]) {
  const fields = ['code', 'number', 'value', 'action', 'x', 'y'].map((name, index) => [name, values[index]]);
  const rawLetter = kind === 0 ? { letter } : {};
  return { kind: KINDS[kind], ...rawLetter, ...Object.fromEntries(fields.filter(([, value]) => value !== 0)) };
}

describe.runIf(hasTool('cc'))("the driver's hand-written C", () => {
  const folders = [];
  const programs = {};

  /** Without the generated commands, which have their own tests and are slow to compile. */
  function build(hasPackets) {
    const folder = mkdtempSync(path.join(tmpdir(), 'edipc-test-'));
    folders.push(folder);
    const write = (name, content) => writeFileSync(path.join(folder, name), content);
    for (const name of LIBRARY) write(name, readFileSync(`${ROOT}src/driver/c/${name}`));
    write('edip_config.h', `#define EDIP_SMALL_PROTOCOL ${Number(hasPackets)}\n#define EDIP_HOSTED 0\n`);
    write('edip_commands.h', '');
    return buildFirmware(folder, readFileSync(`${ROOT}test/e2e/driver/runtime.c`));
  }
  beforeAll(() => Object.assign(programs, { packets: build(true), plain: build(false) }));
  afterAll(() => {
    for (const folder of folders) rmSync(folder, { recursive: true });
  });

  /** `after` has an action on the display for some of the steps. */
  async function run(steps, { target = TFT, faults, seed, after = {}, ...options } = {}) {
    const line = virtualLine(target, { faults, seed });
    const onLine = (text, display) => after[text.split(' ')[2]]?.(display);
    const program = target === KIT ? programs.plain : programs.packets;
    const { output, writes } = await runFirmware(program, line, { args: steps, onLine, ...options });
    const printed = (word) => output.filter((text) => text.startsWith(word)).map((text) => text.split(' ')[1]);
    return {
      statuses: printed('status').map((number) => STATUSES[number]),
      events: printed('event').map((text) => JSON.parse(text)),
      inputs: printed('input').map((text) => describeInput(JSON.parse(text))),
      display: line.display,
      writes,
    };
  }

  describe.each([
    ['uart', [TFT, MONO]],
    ['i2c', [MONO]],
    ['spi', [TFT]],
  ])('on %s', (bus, targets) => {
    test("sends the example packet of the eDIP160's datasheet", async () => {
      const example = send('\x1bDL\x1bGD', 0, 0, 159, 103);
      const { statuses, writes } = await run([example], { bus, target: MONO });
      expect(statuses).toEqual(['OK']);
      const dummy = bus === 'spi' ? ' FF' : '';
      expect(hex(Buffer.concat(writes))).toBe(`11 0A 1B 44 4C 1B 47 44 00 00 9F 67 72${dummy}`);
    });

    test.each(targets)('programs the %s, reads events, and leaves it running', async (target) => {
      const image = await imageFor(target);
      const steps = [load(image), 'start', 'verify', 'upload', 'read'];
      const { statuses, events, display } = await run(steps, { bus, target });
      expect(statuses).toEqual(['OK', 'OK', 'DIFFERS', 'OK', 'NO_EVENT']);
      expect(holds(display, parseIntactFile(image))).toBe(true);
      expect(events).toEqual([
        [65, 9],
        [0, 120],
      ]);
      display.advance(6000);
      expect(Buffer.from(display.takeSent()).toString()).toBe('y');
    });

    test.each(SEEDS.flatMap((seed) => targets.map((target) => [target, seed])))(
      'programs the %s over noisy line %i',
      async (target, seed) => {
        const image = await imageFor(target);
        // A record is sent anew after each lost packet, and the short packets of I²C give more chances.
        const scale = bus === 'i2c' ? 0.3 : 1;
        const faults = Object.fromEntries(Object.entries(NOISY).map(([name, chance]) => [name, chance * scale]));
        const options = { bus, target, faults, seed, sbuf: target === MONO };
        const { statuses, display } = await run([load(image), 'start', 'upload-from'], options);
        expect([statuses.at(-1), holds(display, parseIntactFile(image))]).toEqual(['OK', true]);
      },
    );

    test.each(SEEDS)('runs no command twice, and each one that it calls sent, on noisy line %i', async (seed) => {
      const steps = count(60).map((n) => echo(100 + n));
      const faults = { nak: 0.2, lostPacket: 0.1, lostAck: 0.1, spoiledByte: 0.05 };
      const { statuses, display } = await run(steps, { bus, faults, seed });
      const ran = [...display.takeSent()].map((byte) => byte - 100);
      expect(new Set(statuses)).toEqual(new Set(['OK', 'NO_ANSWER']));
      expect(ran).toEqual([...new Set(ran)]);
      expect(ran).toEqual(expect.arrayContaining(count(60).filter((n) => statuses[n] === 'OK')));
    });

    test.each([0x00, 0xff])('gives up when there is no display and every byte is %i', async (stuckAt) => {
      const steps = [load(await imageFor(TFT)), 'start', send('x'), 'poll', 'upload'];
      const { statuses } = await run(steps, { bus, stuckAt });
      expect(statuses.slice(1)).toEqual(Array(4).fill('NO_ANSWER'));
    });

    test('asks for events only after SBUF has gone low', async () => {
      const steps = ['read', 'read', echo('\x1bA', 1, 7), 'read', 'read', 'read'];
      const { events, writes } = await run(steps, { bus, sbuf: true });
      expect(events).toEqual([[65, 7]]);
      expect(hex(Buffer.concat(writes)).match(/12 01 53 66/g)).toHaveLength(2);
    });

    test.each([
      ['lostAck', ['read']],
      ['lostPacket', ['read', 'read']],
    ])('gives a key once after a %s', async (fault, reads) => {
      const faults = {};
      const after = {
        press: (display) => display.send([27, 65, 1, 7]),
        // The fault hits only the next packet.
        spoil: () => Object.defineProperty(faults, fault, { get: vi.fn(() => 0).mockReturnValueOnce(1) }),
      };
      const { events } = await run(['press', 'read', 'press', 'spoil', ...reads], { bus, faults, after });
      expect(events).toEqual(Array(2).fill([65, 7]));
    });
  });

  test.each(BUSES)('has an answer repeated that was damaged on %s', async (bus) => {
    // The start byte, the length, a data byte and the sum. The ACK comes before them.
    for (const at of [1, 2, 5, 7]) {
      const line = virtualLine(TFT);
      const receive = line.port.receive.bind(line.port);
      let isFirst = true;
      line.port.receive = (...bytes) => {
        const answer = Uint8Array.from(receive(...bytes));
        if (isFirst && answer.length > 0) [answer[at], isFirst] = [answer[at] ^ 4, false];
        return answer;
      };
      line.display.send([27, 65, 1, 6]);
      const { output } = await runFirmware(programs.packets, line, { args: ['read'], bus, idle: 0 });
      expect(output).toEqual(['event [65,6]', 'status 1 read']);
    }
  });

  test('does not give a key again when the request after it is lost', async () => {
    const get = vi
      .fn(() => 0)
      .mockReturnValueOnce(0)
      .mockReturnValueOnce(1);
    const faults = Object.defineProperty({}, 'lostPacket', { get });
    const after = { press: (display) => display.send([27, 65, 1, 7]) };
    expect((await run(['press', 'read'], { faults, after })).events).toEqual([[65, 7]]);
  });

  test.each([true, false])('pauses between the bytes of a fast SPI clock, with a delay callback: %s', async (delay) => {
    const { events } = await run(['start', echo('z'), 'read'], { bus: 'spi', baud: 3_000_000, delay });
    expect(events).toEqual([[0, 122]]);
  });

  test('uses the I²C address that it is given', async () => {
    const { statuses } = await run([send('x'), 'address=8', send('x')], { bus: 'i2c', address: 8 });
    expect(statuses).toEqual(['NO_ANSWER', 'OK', 'OK']);
  });

  test.each([
    ['an I²C clock that needs pauses', { bus: 'i2c', baud: 400_000 }],
    ['no bus', { bus: 'none' }],
    ['two buses', { bus: 'uart,spi' }],
    ['SPI on a KIT240', { bus: 'spi', target: KIT }],
  ])('refuses %s', async (_, options) => {
    const { statuses, writes } = await run(['start', send('x'), 'poll'], options);
    expect([statuses, writes]).toEqual([Array(3).fill('BAD_ARGUMENT'), []]);
  });

  describe('batches', () => {
    const lengths = (writes) => commandPackets(writes).map((packet) => packet[1]);

    test('share a packet, also when they are nested', async () => {
      const { writes } = await run(['begin', send('ab'), 'begin', send('c'), 'end', send('d'), 'end', send('e')]);
      expect(writes.map(hex)).toEqual(['11 04 61 62 63 64 9F', '11 01 65 77']);
    });

    test.each([
      ['uart', [64, 36]],
      ['i2c', [29, 29, 29, 13]],
    ])('fill each packet on %s', async (bus, expected) => {
      const { writes } = await run(['start', 'begin', send('x'.repeat(100)), 'end'], { bus });
      expect(lengths(writes)).toEqual(expected);
    });

    test('go out before a read', async () => {
      expect((await run(['begin', echo('z'), 'read', 'end'])).events).toEqual([[0, 122]]);
    });

    test('drop their rest after a failure, and the next one starts afresh', async () => {
      const steps = ['begin', send('x'.repeat(100)), send('y'), 'end', 'begin', send('z'), 'end'];
      const { statuses, writes } = await run(steps, { faults: { lostAck: 1 } });
      expect(statuses).toEqual(['OK', 'NO_ANSWER', 'NO_ANSWER', 'NO_ANSWER', 'OK', 'OK', 'NO_ANSWER']);
      expect(lengths(writes)).toEqual([64, 1]);
    });
  });

  describe('events', () => {
    test("are decoded as the datasheets' tables say", async () => {
      const answers = [
        [['A', 1, 200], { kind: 'key', code: 200 }],
        [['B', 2, 3, 70], { kind: 'bar', number: 3, value: 70 }],
        [['F', 2, 1, 254], { kind: 'instrument', number: 1, value: 254 }],
        [['H', 5, 2, 0xdf, 1, 0x0f, 1], { kind: 'touch', action: 2, x: 479, y: 271 }],
        [['H', 3, 1, 239, 127], { kind: 'touch', action: 1, x: 239, y: 127 }],
        [['N', 1, 4], { kind: 'menu', code: 4 }],
        [['P', 1, 0xfe], { kind: 'port', value: 0xfe }],
        [['M', 1, 16], { kind: 'matrixKey', code: 16 }],
        [['T', 0], { kind: 'other', letter: 84 }],
        [['A', 2, 1, 1], { kind: 'other', letter: 65 }],
      ];
      const { inputs } = await run([...answers.map(([parts]) => echo(27, ...parts)), echo('x'), 'poll']);
      expect(inputs).toEqual([...answers.map(([, input]) => input), { kind: 'other', letter: 0 }]);
    });

    test.each(BUSES)('may span packets, some of them refused, on %s', async (bus) => {
      const after = { fill: (display) => display.send([27, 86, 255, ...count(255), 27, 65, 1, 5]) };
      const { events } = await run(['fill', 'read'], { bus, after, faults: { nak: 0.3 } });
      expect(events).toEqual([
        [86, ...count(255)],
        [65, 5],
      ]);
    });
  });

  describe('uploads', () => {
    test('keep packets within the timeout at 1200 baud', async () => {
      const { statuses } = await run([load(await imageFor(TFT)), 'start', 'upload'], { baud: 1200 });
      expect(statuses.at(-1)).toBe('OK');
    });

    test('read an image of more than 64 kB through a callback', async () => {
      const random = seededRandom(1);
      const noise = bmp({ width: 200, height: 180, bits: 24, data: count(200 * 180 * 3).map(() => random() * 256) });
      const { image } = await outputOf('Picture: 1 <noise.bmp>', { files: { 'noise.bmp': noise } });
      const { statuses, display } = await run([load(image), 'start', 'upload-from']);
      expect(image.length).toBeGreaterThan(0x10000);
      expect([statuses.at(-1), holds(display, parseIntactFile(image))]).toEqual(['OK', true]);
    });

    test.each([
      [{ writeProtect: 1 }, 'DIFFERS'],
      [{ unseenDamage: 0.3 }, 'DIFFERS'],
      [{ disconnect: 8 }, 'NO_ANSWER'],
    ])('claim no success under %j', async (faults, expected) => {
      const { statuses } = await run([load(await imageFor(TFT)), 'start', 'upload'], { faults });
      expect(statuses.at(-1)).toBe(expected);
    });

    test.each([TFT, MONO])('refuse an image for the %s that is cut short, and send none of it', async (target) => {
      const image = await imageFor(target);
      const cuts = [0, 3, 40, 1000, image.length - 1];
      const { statuses, writes } = await run(cuts.flatMap((cut) => [load(image.subarray(0, cut)), 'upload-from']));
      expect([statuses, writes]).toEqual([cuts.flatMap(() => ['OK', 'BAD_IMAGE']), []]);
    });
  });

  describe('on a KIT240', () => {
    test('sends plain bytes, and takes each byte of an answer as a key', async () => {
      const { inputs, writes } = await run(['start', send('\x1bS', 2, 27, 65), 'poll'], { target: KIT });
      expect(hex(Buffer.concat(writes))).toBe('1B 53 02 1B 41');
      expect(inputs).toEqual([27, 65].map((code) => ({ kind: 'key', code })));
    });

    test('waits for the handshake while the display is busy', async () => {
      const steps = [send('\x1bX', 20, '\x1bS', 40, ...count(40)), 'read'];
      const { events } = await run(steps, { target: KIT, cts: true });
      expect(events).toEqual(count(40).map((byte) => [0, byte]));
    });

    test('gives up if the handshake never allows a byte, and cannot upload', async () => {
      const line = virtualLine(KIT);
      line.port.disconnected = true;
      const { output } = await runFirmware(programs.plain, line, { args: ['start', send('x'), 'upload'], cts: true });
      expect(output.map((text) => STATUSES[text.split(' ')[1]])).toEqual(['NO_ANSWER', 'REFUSED', 'UNSUPPORTED']);
    });
  });
});
