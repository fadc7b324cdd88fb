import { expect, test } from 'vitest';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { greet } from '../../../src/serial/connect.ts';
import { DC1 } from '../../../src/serial/protocol/packets.ts';
import { checkUploadable } from '../../../src/serial/upload.ts';
import { FILES, failure, fileOf, flash, isBlank } from '../../helpers/flashing.js';
import { blockFont, KIT, MONO, TFT } from '../../helpers/project.js';
import { holds, virtualLine } from '../../helpers/virtual-line.js';

test.each([
  [TFT, 255],
  [MONO, 64],
])('the %s is programmed in packets of %i bytes, and verified', async (name, packetBytes) => {
  const line = virtualLine(name);
  expect(await flash(line, FILES[name])).toMatchObject({
    verified: true,
    attempts: 1,
    sentBytes: FILES[name].bytes.length,
  });
  expect(holds(line.display, FILES[name])).toBe(true);
  expect(Math.max(...line.writes.filter(([start]) => start === DC1).map(([, length]) => length))).toBe(packetBytes);
});

test.each([{ nak: 0.2 }, { lostPacket: 0.05 }, { slowBuffer: 0.5 }])('%j costs no second upload', async (faults) => {
  expect(await flash(virtualLine(TFT, { faults }), FILES[TFT])).toMatchObject({ verified: true, attempts: 1 });
});

test.each([
  ['the wrong model', 'eDIPTFT32-A', {}, /project is for the eDIPTFT43-A.*eDIPTFT32-A.*untouched/],
  ['too small a memory', TFT, { memoryBytes: 1024 }, /needs.*1,024.*untouched/],
  ['write protection', TFT, { faults: { writeProtect: 1 } }, /write-protected.*untouched/],
])('%s is an error, and changes nothing', async (_, name, options, message) => {
  const line = virtualLine(name, options);
  expect(await failure(flash(line, FILES[TFT]))).toMatch(message);
  expect(isBlank(line.display)).toBe(true);
});

test('a pulled cable says how to recover, and the next upload does', async () => {
  const line = virtualLine(TFT, { faults: { disconnect: 17 } });
  expect(await failure(flash(line, FILES[TFT]))).toMatch(/partly written.*DPOM/s);
  Object.assign(line.port, { disconnected: false, faults: {} });
  expect(await flash(line, FILES[TFT])).toMatchObject({ verified: true });
  expect(holds(line.display, FILES[TFT])).toBe(true);
});

test('a display that was left inside the longest record is flashed', async () => {
  const line = virtualLine(TFT);
  // A write of 33 kB to $8000.
  await (await greet(line, {})).send(Buffer.from('\x1b&X\x00\x80\x00\x00\x84\x00W', 'latin1'));
  expect(await flash(line, FILES[TFT])).toMatchObject({ verified: true, attempts: 1 });
});

test('an upload that was not verified says so', async () => {
  const line = virtualLine(TFT, { faults: { writeProtect: 1 } });
  expect(await flash(line, FILES[TFT], { verify: false })).toMatchObject({ verified: false });
});

test.each([
  ['without the protocol', { protocol: false }, { protocol: false }],
  ['at an RS-485 address', { address: 3 }, { address: 3 }],
  ['at an unknown baud rate', { displayBaud: 19_200 }, { baud: 'auto' }],
])('a display %s is reached with its option alone', async (_, display, options) => {
  expect(await failure(flash(virtualLine(TFT, display), FILES[TFT]))).toMatch(/no display answers/);
  const line = virtualLine(TFT, display);
  await flash(line, FILES[TFT], options);
  expect(holds(line.display, FILES[TFT])).toBe(true);
});

test('an image of a model that edipc cannot build for is flashed', async () => {
  const bytes = Buffer.from(
    Buffer.from(FILES[MONO].bytes).toString('latin1').replace('eDIP240-7', 'eDIP320-8'),
    'latin1',
  );
  const line = virtualLine({ ...requireTarget(MONO), name: 'eDIP320-8' });
  expect(await flash(line, parseIntactFile(bytes))).toMatchObject({
    verified: true,
    display: expect.stringContaining('eDIP320'),
  });
});

test('an unconfirmed layout needs leave, and the KIT240 cannot be verified', async () => {
  const file = await fileOf('Macro: 0\n#DL', { target: KIT });
  expect(() => checkUploadable(file, {})).toThrow(/unconfirmed layout/);
  expect(() => checkUploadable(file, { allowUnconfirmed: true })).toThrow(/cannot be verified/);
  expect(() => checkUploadable(file, { allowUnconfirmed: true, verify: false })).not.toThrow();
});

test('a KIT240 gets exactly the image, and is asked nothing but an echo', async () => {
  const file = await fileOf('Macro: 0\n#DL', { target: KIT });
  const line = virtualLine(KIT);
  expect(await flash(line, file, { isKit: true, verify: false })).toMatchObject({ verified: false, attempts: 1 });
  expect(Buffer.concat(line.writes)).toEqual(Buffer.concat([Buffer.from('\x1bS\x02ok'), file.bytes]));
});

test('a scan finds a display without the protocol, and says so if it finds none', async () => {
  const options = { protocol: false, baud: 'auto' };
  const line = virtualLine(MONO, { protocol: false, displayBaud: 19_200 });
  await greet(line, options);
  expect(line.baud).toBe(19_200);
  await expect(greet(virtualLine(MONO, { displayBaud: 300 }), options)).rejects.toThrow(/at any baud rate/);
});

test('an address without the protocol is refused before anything is sent', async () => {
  const line = virtualLine(MONO, { protocol: false });
  expect(await failure(flash(line, FILES[MONO], { protocol: false, address: 3 }))).toMatch(/need the small protocol/);
  expect(line.writes).toEqual([]);
});

test('since sends only what changed, and all if the display holds something else', async () => {
  const files = { 'f.fxt': blockFont('abcdefghijklmnopqrstuvwxyz', 200, 200) };
  const [old, next] = await Promise.all(
    ['cold', 'bold'].map((word) => fileOf(`DoRLE: 0\nFont: 1 <f.fxt>\nMacro: 0\n#ZT "${word}"`, { files })),
  );
  const line = virtualLine(TFT, { memory: old.memory });
  const result = await flash(line, next, {}, old);
  expect([result.partial, holds(line.display, next)]).toEqual([true, true]);
  expect(result.sentBytes).toBeLessThan(next.bytes.length * 0.02);

  const other = virtualLine(TFT, { memory: FILES[TFT].memory });
  expect(await flash(other, next, {}, old)).toMatchObject({ partial: false, verified: true, attempts: 1 });
  expect(holds(other.display, next)).toBe(true);
});

test('since falls back to all of the image when the partial write does not take', async () => {
  const [old, next] = await Promise.all(['cold', 'bold'].map((word) => fileOf(`Macro: 0\n#ZT "${word}"`)));
  const line = virtualLine(TFT, { memory: old.memory });
  let spoiled = 0;
  const onProgress = (sent, total) => {
    if (sent === total && !spoiled++) line.display.memory[0x20] ^= 1;
  };
  expect(await flash(line, next, { onProgress }, old)).toMatchObject({ partial: false, attempts: 2 });
  expect(holds(line.display, next)).toBe(true);
});
