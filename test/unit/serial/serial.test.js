import { createRequire } from 'node:module';
import { Duplex } from 'node:stream';
import { afterEach, expect, test, vi } from 'vitest';
import { withDisplay } from '../../../src/serial/connect.ts';
import { openSerial } from '../../../src/serial/transport/serial-port.ts';
import { hex } from '../../helpers/project.js';

const require = createRequire(import.meta.url);
const realExports = require('serialport');
const serialport = require.cache[require.resolve('serialport')];

afterEach(() => {
  serialport.exports = realExports;
  vi.useRealTimers();
});

/** Puts a port that opens no device in place of serialport's, and gives the log of what is done with it. */
function fakePort({ answer = () => '', holdsBack = false, failures = {} } = {}) {
  const log = { calls: [] };
  const call = (name, done) => {
    log.calls.push(name);
    if (name !== 'drain' || !holdsBack) done(failures[name] && new Error(failures[name]));
  };
  class FakePort extends Duplex {
    isOpen = true;
    constructor(settings) {
      super({ read() {} });
      Object.assign(this, { settings, path: settings.path });
      log.port = this;
    }
    write(bytes) {
      log.calls.push('write');
      this.push(Buffer.from(answer(String(Buffer.from(bytes)), this.settings)));
    }
    update(settings, done) {
      Object.assign(this.settings, settings);
      call('update', done);
    }
    open = (done) => call('open', done);
    drain = (done) => call('drain', done);
    flush = (done) => call('flush', done);
    close = (done) => call('close', done);
  }
  serialport.exports = { SerialPort: FakePort };
  return log;
}

const kitEcho = (text) => (text === '\x1bS\x02ok' ? 'ok' : '');
const send = (channel) => channel.send(Buffer.from('\x1bDL'));

/** Lets virtual time run until the promise has ended, and gives its value or its error. */
async function outcome(promise) {
  const ended = promise.catch((error) => error);
  await vi.runAllTimersAsync();
  return ended;
}

test('a KIT240 gets RTS/CTS and 9,600 baud, and each write waits until its bytes have left', async () => {
  const log = fakePort({ answer: kitEcho });
  await withDisplay({ port: 'fake', isKit: true }, send);
  expect(log.port.settings).toMatchObject({ path: 'fake', baudRate: 9600, rtscts: true });
  expect(log.calls).toEqual(['open', 'write', 'drain', 'write', 'drain', 'flush', 'close']);
});

test.each([
  [{}, 115_200],
  [{ baud: 19_200, likelyBaud: 4800 }, 19_200],
  [{ likelyBaud: 4800 }, 4800],
])('an eDIP gets no RTS/CTS, and with %j %i baud', async (options, baudRate) => {
  const log = fakePort();
  await withDisplay({ port: 'fake', protocol: false, ...options }, send);
  expect(log.port.settings).toMatchObject({ baudRate, rtscts: false });
  expect(log.calls).toEqual(['open', 'write', 'close']);
});

test('a KIT240 that never raises CTS is reported, and its port is closed', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const log = fakePort({ holdsBack: true });
  expect(await outcome(withDisplay({ port: 'fake', isKit: true }, send))).toMatchObject({
    message: "the port took no data for 30 s; the display's memory is untouched",
    fix: 'check the RTS and CTS lines',
  });
  expect(log.calls.slice(-2)).toEqual(['flush', 'close']);
});

test('a scan finds the rate of a KIT240, and the trace shows both directions', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  fakePort({ answer: (text, { baudRate }) => (baudRate === 115_200 ? kitEcho(text) : '') });
  const lines = [];
  const options = { port: 'fake', isKit: true, baud: 'auto', trace: (line) => lines.push(line) };
  expect(await outcome(withDisplay(options, async ({ line }) => line.baud))).toBe(115_200);
  expect(lines).toEqual(['> 1B 53 02 6F 6B', '> 1B 53 02 6F 6B', '< 6F 6B']);
});

test('a port that does not open, or does not take a rate, gets advice', async () => {
  fakePort({ failures: { open: 'Error: No such file or directory' } });
  await expect(openSerial('fake', 9600, false)).rejects.toThrow('cannot open fake: there is no such port');
  fakePort({ failures: { update: 'Error: Invalid argument' } });
  const line = await openSerial('fake', 9600, false);
  await expect(line.setBaud(7)).rejects.toThrow('cannot open fake: Invalid argument');
  expect(line.baud).toBe(9600);
});

test('what arrived before the port was lost can still be read', async () => {
  const log = fakePort();
  const line = await openSerial('fake', 9600, false);
  log.port.emit('data', Uint8Array.of(1, 2, 3));
  log.port.isOpen = false;
  log.port.emit('close');
  line.ignoreInterruption();
  expect(hex(await line.read(2, 1000))).toBe('01 02');
  await expect(line.read(2, 1000)).rejects.toThrow('the connection to fake was lost');
  await expect(line.write(Uint8Array.of(0))).rejects.toThrow('was lost');
  await line.close();
  expect(log.calls).toEqual(['open']);
});

test.each(['before', 'during'])('Ctrl-C %s a wait ends it, and the line can then be tidied up', async (when) => {
  const log = fakePort();
  const stop = new AbortController();
  if (when === 'before') stop.abort();
  const line = await openSerial('fake', 9600, false, stop.signal);
  const waiting = line.sleep(100_000);
  stop.abort();
  await expect(waiting).rejects.toThrow('interrupted');
  line.ignoreInterruption();
  await line.write(Uint8Array.of(0));
  expect(log.calls).toEqual(['open', 'write']);
});

test.each(['tcp://', 'tcp://localhost', 'tcp://localhost:0', 'tcp://localhost:65536'])('%s is no address', (port) =>
  expect(withDisplay({ port }, send)).rejects.toMatchObject({ fix: 'write it as tcp://host:port' }),
);
