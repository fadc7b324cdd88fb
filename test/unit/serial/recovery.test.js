import { expect, test } from 'vitest';
import { encodeG16 } from '../../../src/formats/g16.ts';
import { greet } from '../../../src/serial/connect.ts';
import { sendAll } from '../../../src/serial/protocol/channel.ts';
import { DC1, request } from '../../../src/serial/protocol/packets.ts';
import { FILES, failure, fileOf, flash } from '../../helpers/flashing.js';
import { blockFont, count, MONO, TFT } from '../../helpers/project.js';
import { holds, virtualLine } from '../../helpers/virtual-line.js';

const restarts = (line) => line.writes.filter((bytes) => Buffer.from(bytes).includes('\x1bX\x02\x1b&')).length;

test('a large image gets through a line that loses ACKs, and its progress never falls', async () => {
  const files = { 'f.fxt': blockFont('abcdefghijklmnopqrstuvwxyz', 200, 200) };
  const file = await fileOf('DoRLE: 0\nFont: 1 <f.fxt>', { files });
  for (const seed of count(5)) {
    const line = virtualLine(TFT, { faults: { lostAck: 0.02 }, seed });
    const counts = [];
    const result = await flash(line, file, { onProgress: (sent) => counts.push(sent) });
    expect(result).toMatchObject({ verified: true, attempts: 1, sentBytes: file.bytes.length });
    expect([holds(line.display, file), result.doubtfulPackets > 0]).toEqual([true, true]);
    expect(counts).toEqual([...new Set(counts)].sort((a, b) => a - b));
  }
});

test.each([TFT, MONO])('an %s that needs 5 s for its checksum gets one upload', async (name) => {
  const line = virtualLine(name, { faults: { slowInfo: 5 } });
  expect(await flash(line, FILES[name])).toMatchObject({ verified: true, attempts: 1 });
  expect(line.now()).toBeGreaterThan(10_000);
});

test('a checksum that never comes is not made up, and costs no second upload', async () => {
  const line = virtualLine(TFT);
  const onProgress = () => Object.assign(line.display.infoQuirks, { seconds: 1000 });
  const message = await failure(flash(line, FILES[TFT], { onProgress }));
  expect(message).toMatch(/did not report.*could not be checked/);
  expect([/\$|unusable/.test(message), restarts(line)]).toEqual([false, 1]);
});

test('the right CRC with another length is reported as seen, after one upload', async () => {
  const line = virtualLine(TFT, { faults: { extraLength: 512 } });
  for (const _ of count(2)) {
    const reportedBytes = FILES[TFT].usedBytes + 512;
    expect(await flash(line, FILES[TFT])).toMatchObject({ verified: true, attempts: 1, reportedBytes });
  }
});

test.each([
  [1200, 200, 117],
  [2400, 200, 237],
  [9600, 25, 255],
  [115_200, 1, 255],
])('at %i baud and a timeout of %i hundredths, packets have %i bytes', async (baud, timeout, packetBytes) => {
  const line = Object.assign(virtualLine(TFT, { displayBaud: baud }), { baud });
  line.port.receive(request('D', 128, timeout));
  expect(await flash(line, FILES[TFT])).toMatchObject({ verified: true, attempts: 1, doubtfulPackets: 0 });
  expect(Math.max(...line.writes.filter(([start]) => start === DC1).map(([, length]) => length))).toBe(packetBytes);
});

test.each(['all', 'nothing'])('a splash screen ends after %s is uploaded and verified', async (what) => {
  const file = await fileOf('PowerOnMacro:\n#MG 1,30\nMacro: 1\n#SB "menu"');
  const line = virtualLine(TFT, { memory: file.memory });
  await flash(line, file, {}, what === 'all' ? undefined : file);
  await line.sleep(4000);
  expect(String(Buffer.from(line.display.takeSent()))).toBe('menu');
});

test.each([0, 1])('a display that was left inside a full-screen picture is flashed (RLE %i)', async (rle) => {
  const line = virtualLine(TFT);
  const frame = { width: 480, height: 272, pixels: Uint16Array.from({ length: 480 * 272 }, (_, at) => at) };
  await sendAll(await greet(line, {}), encodeG16({ bits: 16, palette: [], first: 1 }, [frame], rle).subarray(0, 2000));
  const notes = [];
  expect(await flash(line, FILES[TFT], { onStatus: (note) => notes.push(note) })).toMatchObject({ attempts: 1 });
  expect(holds(line.display, FILES[TFT])).toBe(true);
  // A compressed one may end sooner, where our question reads as a run that is too long.
  if (rle === 0) expect(notes).toEqual([expect.stringContaining('picture')]);
});
