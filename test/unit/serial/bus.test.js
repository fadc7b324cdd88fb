import { expect, test } from 'vitest';
import { greet, withChannel } from '../../../src/serial/connect.ts';
import { request } from '../../../src/serial/protocol/packets.ts';
import { sendCommands } from '../../../src/serial/send.ts';
import { LineDown } from '../../../src/serial/transport/transport.ts';
import { upload } from '../../../src/serial/upload.ts';
import { FILES, failure, fileOf, flash, isBlank } from '../../helpers/flashing.js';
import { count, KIT, MONO, TFT } from '../../helpers/project.js';
import { smallImage } from '../../helpers/small-image.js';
import { holds, virtualLine } from '../../helpers/virtual-line.js';

const FILE = FILES[TFT];
/** A blank TFT takes the checksum of all its 4 MB, which would be most of these tests' time. */
const memoryBytes = 65_536;
const bus = (address, others, faults) =>
  virtualLine(TFT, { address, faults, memoryBytes, others: others.map((each) => ({ address: each, memoryBytes })) });
const listeners = (line) => [line, ...line.others].map(({ port }) => port.receive(request('I')).length > 4);
const written = (line) => [line, ...line.others].map(({ display }) => !isBlank(display));

test.each([{}, { echo: 1 }])(
  'one display of three is flashed, and the line left as after power-on: %j',
  async (faults) => {
    const line = bus(5, [3, 7], faults);
    expect(await flash(line, FILE, { address: 5 })).toMatchObject({ verified: true, attempts: 1, doubtfulPackets: 0 });
    expect([holds(line.display, FILE), written(line)]).toEqual([true, [true, false, false]]);
    expect(listeners(line)).toEqual([false, false, true]);
  },
);

test('an echo is not taken for a display', async () => {
  expect(await failure(flash(bus(5, [], { echo: 1 }), FILE, { address: 4 }))).toMatch(/no display answers/);
});

test('an interruption at any packet leaves the line as after power-on', async () => {
  const file = await smallImage();
  const whole = bus(3, [7]);
  await flash(whole, file, { address: 3 });
  for (const packets of count(whole.writes.length)) {
    const line = bus(3, [7]);
    const { write } = line;
    let state = 'running';
    line.write = (bytes) => {
      if (state === 'running' && line.writes.length === packets) state = 'interrupted';
      return state === 'interrupted' ? Promise.reject(new LineDown('interrupted')) : write(bytes);
    };
    line.ignoreInterruption = () => {
      if (state === 'interrupted') state = 'leaving';
    };
    await failure(flash(line, file, { address: 3 }));
    await line.sleep(1000);
    expect([state, listeners(line)], `after ${packets} packets`).toEqual(['leaving', [false, true]]);
  }
});

test.each([
  [5, { address: 5 }],
  [7, { address: 7 }],
  [7, {}],
])('after a killed run on address 3, display %i alone is flashed with %j', async (address, options) => {
  const line = bus(address, [3]);
  await greet(line, { address: 3 });
  expect(await flash(line, FILE, options)).toMatchObject({ verified: true });
  expect(written(line)).toEqual([true, false]);
});

test('a display that was left selected is not flashed in place of the usual one', async () => {
  const line = bus(3, []);
  await greet(line, { address: 3 });
  expect(await failure(flash(line, FILE))).toMatch(/--address 3/);
  expect(written(line)).toEqual([false]);
});

test('a listener whose address comes from #KA is found', async () => {
  const { memory } = await fileOf('PowerOnMacro:\n#KA 200');
  const line = virtualLine(TFT, { address: 5, others: [{ address: 0, memory }] });
  await greet(line, { address: 200 });
  await flash(line, FILE, { address: 5 });
  expect([holds(line.display, FILE), holds(line.others[0].display, FILE)]).toEqual([true, false]);
});

test('nothing is written while a display will not be deselected', async () => {
  const line = bus(5, [7]);
  const [{ port }] = line.others;
  const receive = port.receive.bind(port);
  port.receive = (bytes) => (Buffer.from(bytes).includes('AD') ? [] : receive(bytes));
  expect(await failure(flash(line, FILE, { address: 5 }))).toMatch(/still answers/);
  expect(written(line)).toEqual([false, false]);
});

test('lost packets and ACKs on a bus never reach another display', async () => {
  for (const seed of count(30)) {
    const faults = { lostAck: 0.05, lostPacket: 0.05 };
    const line = virtualLine(MONO, { address: 5, faults, seed, others: [{ address: 7, faults, seed: seed + 100 }] });
    await flash(line, FILES[MONO], { address: 5 });
    expect([holds(line.display, FILES[MONO]), written(line)], `seed ${seed}`).toEqual([true, [true, false]]);
  }
});

test('every other KIT240 is deselected first, and selected again at the end', async () => {
  const line = virtualLine(KIT);
  await withChannel(line, { isKit: true, address: 0 }, (channel) =>
    sendCommands(channel, line.display.target, Buffer.from('\x1bDL')),
  );
  const sent = line.writes.map((bytes) => Buffer.from(bytes).toString('latin1'));
  expect([...sent.slice(0, 2), sent.at(-1)]).toEqual(['\x1bKD\xff', '\x1bKS\x00', '\x1bKS\xff']);
});

const kitImage = (source) => fileOf(source, { target: KIT });
const kitAt = async (address) => ({ memory: (await kitImage(`Macro: 0\n#KA ${address}`)).memory });
/** Two KIT240s at the addresses 2 and 1. They run at 115200 baud, but the host starts at 9600. */
const twoKits = async () =>
  Object.assign(virtualLine(KIT, { ...(await kitAt(2)), others: [await kitAt(1)] }), { baud: 9600 });
const kitListeners = (line) =>
  [line, ...line.others].map(({ port }) => port.receive(Buffer.from('\x1bS\x01x')).length > 0);

test('a scan for the baud rate selects only the KIT240 with the address', async () => {
  const [line, file] = [await twoKits(), await kitImage('Macro: 0\n#KA 2\n#DL')];
  await withChannel(line, { isKit: true, address: 2, baud: 'auto' }, async (channel) => {
    expect(kitListeners(line)).toEqual([true, false]);
    await upload(channel, file, { verify: false });
  });
  expect(holds(line.display, file)).toBe(true);
  expect(kitListeners(line)).toEqual([true, true]);
});

test('a scan for a KIT240 that is not there leaves the others selected', async () => {
  const line = await twoKits();
  expect(await failure(withChannel(line, { isKit: true, address: 9, baud: 'auto' }, async () => {}))).toMatch(
    /no display answers/,
  );
  expect(kitListeners(line)).toEqual([true, true]);
});

test('a KIT240 that has missed the first deselect is deselected again', async () => {
  const line = await twoKits();
  // The other display takes the ESC of the deselect as the operand of this unfinished command.
  line.others[0].port.receive(Buffer.from('\x1bJ'));
  await greet(line, { isKit: true, address: 2, baud: 'auto' });
  expect(kitListeners(line)).toEqual([true, false]);
});

const imageFor = (address) => fileOf(`PowerOnMacro:\n#MN 1\nMacro: 1\n${address ? `#KA ${address}` : '#DL'}`);
const movable = async (address, others) =>
  virtualLine(TFT, {
    address: 0,
    memory: (await imageFor(address)).memory,
    memoryBytes,
    others: others.map((each) => ({ address: each, memoryBytes })),
  });

test.each([
  [0, 5],
  [5, 0],
  [200, 27],
])('an image that moves a display from address %i to %i is verified there', async (address, next) => {
  const [line, notes] = [await movable(address, [7]), []];
  const result = await flash(line, await imageFor(next), { address, onStatus: (note) => notes.push(note) });
  expect(result).toMatchObject({ verified: true, attempts: 1 });
  expect(notes).toEqual([expect.stringContaining(`Use --address ${next} `)]);
  expect([written(line), listeners(line)]).toEqual([
    [true, false],
    [false, true],
  ]);
});

test('a display that already has the new address is not taken for ours', async () => {
  const line = await movable(0, [5]);
  expect(await failure(flash(line, await imageFor(5), { address: 0 }))).toMatch(
    /moved to 5, which another display has/,
  );
  expect(written(line)).toEqual([true, false]);
});

test('a display whose pins set its address stays there, whatever #KA says', async () => {
  const line = bus(3, [5, 0]);
  expect(await flash(line, await imageFor(5), { address: 3 })).toMatchObject({ verified: true });
  expect(written(line)).toEqual([true, false, false]);
});

test('a display that is sent #KA is deselected at its new address', async () => {
  const line = await movable(0, [7]);
  await withChannel(line, { address: 0 }, (channel) =>
    sendCommands(channel, line.display.target, Buffer.from('\x1bKA\x09')),
  );
  expect(listeners(line)).toEqual([false, true]);
});

/** Damages the next copy of a packet, which a selected display answers with a NAK. */
function damageOnce(line, packet) {
  const { write } = line;
  line.write = (bytes) => {
    if (Buffer.compare(bytes, packet) !== 0) return write(bytes);
    line.write = write;
    return write(bytes.with(-1, bytes.at(-1) ^ 1));
  };
}

test('the closing deselect is sent again after a NAK', async () => {
  const line = bus(3, [7]);
  await withChannel(line, { address: 3 }, async () => damageOnce(line, request('AD', 3)));
  expect(listeners(line)).toEqual([false, true]);
});

test('the deselect of a display that was left selected is sent again after a NAK', async () => {
  const line = bus(7, [3]);
  await greet(line, { address: 3 });
  damageOnce(line, request('AD', 3));
  await greet(line, {});
  expect(listeners(line)).toEqual([true, false]);
});

test.each([0, 20])('if another program takes the answers after %i packets, the advice names it', async (packets) => {
  const line = bus(7, []);
  const { read } = line;
  line.read = async (...wanted) => {
    if (line.writes.length > packets) line.drain();
    return read(...wanted);
  };
  expect(await failure(flash(line, FILE))).toMatch(/close any serial monitor/);
});
