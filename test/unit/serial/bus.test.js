import { expect, test } from 'vitest';
import { greet, withChannel } from '../../../src/serial/connect.ts';
import { request } from '../../../src/serial/protocol/packets.ts';
import { sendCommands } from '../../../src/serial/send.ts';
import { LineDown } from '../../../src/serial/transport/transport.ts';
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
