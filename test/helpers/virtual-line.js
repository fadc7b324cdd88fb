import { requireTarget } from '../../src/displays/targets/index.ts';
import { LineDown } from '../../src/serial/transport/transport.ts';
import { VirtualDisplay } from '../../src/simulator/display/display.ts';
import { ProtocolPort } from '../../src/simulator/serial/protocol-port.ts';

const HANG_MS = 3_600_000;

function attach(target, { memory, memoryBytes, ...options }) {
  const writeProtected = Boolean(options.faults?.writeProtect);
  const model = typeof target === 'string' ? requireTarget(target) : target;
  const display = new VirtualDisplay(model, { memory, memoryBytes, writeProtected }).powerOn();
  return { display, port: new ProtocolPort(display, options) };
}

/** Where several displays talk at once, a low bit wins. */
function overlay(answers) {
  const length = Math.max(...answers.map((answer) => answer.length));
  return Array.from({ length }, (_, at) => answers.reduce((byte, answer) => byte & (answer[at] ?? 0xff), 0xff));
}

/**
 * A transport to a virtual display, on the display's own clock. It understands only `displayBaud`.
 * `others` has the options of more displays on the same line.
 */
export function virtualLine(target, { displayBaud = 115_200, others = [], ...options } = {}) {
  const all = [options, ...others].map((each) => attach(target, each));
  const [{ display, port }] = all;
  let received = [];
  const line = {
    display,
    port,
    others: all.slice(1),
    baud: 115_200,
    writes: [],
    setBaud: async (baud) => {
      line.baud = baud;
    },
    async write(bytes) {
      if (port.disconnected) throw new LineDown('the connection was lost');
      line.writes.push(bytes);
      const wireMs = (bytes.length * 10_000) / line.baud;
      await line.sleep(wireMs);
      if (line.baud === displayBaud)
        received = received.concat(overlay(all.map((each) => each.port.receive(bytes, wireMs))));
    },
    async read(count, timeoutMs) {
      if (received.length < count) await line.sleep(timeoutMs);
      return Uint8Array.from(received.splice(0, count));
    },
    drain: () => Uint8Array.from(received.splice(0)),
    async sleep(ms) {
      if (display.now > HANG_MS) throw new Error('the host has not finished after an hour');
      for (const each of all) each.display.advance(ms);
      received = received.concat(Array.from(port.pending()));
    },
    now: () => display.now,
    close: async () => {},
  };
  return line;
}

/** Whether a display's memory has all that an image's records write. */
export function holds({ memory }, file) {
  return file.regions.every(
    ({ address, data }) => Buffer.compare(memory.subarray(address, address + data.length), data) === 0,
  );
}
