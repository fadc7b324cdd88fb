import { LineDown } from '../../src/link/transport.ts';
import { VirtualDisplay } from '../../src/simulator/firmware/display.ts';
import { ProtocolPort } from '../../src/simulator/port/protocol-port.ts';
import { requireTarget } from '../../src/targets/index.ts';

const HANG_MS = 3_600_000;

/** A transport to a virtual display, on the display's own clock. It understands only `displayBaud`. */
export function virtualLine(target, { memory, memoryBytes, displayBaud = 115_200, ...options } = {}) {
  const writeProtected = Boolean(options.faults?.writeProtect);
  const model = typeof target === 'string' ? requireTarget(target) : target;
  const display = new VirtualDisplay(model, { memory, memoryBytes, writeProtected }).powerOn();
  const port = new ProtocolPort(display, options);
  let received = [];
  const line = {
    display,
    port,
    baud: 115_200,
    writes: [],
    setBaud: async (baud) => {
      line.baud = baud;
    },
    async write(bytes) {
      if (port.disconnected) throw new LineDown('the connection was lost');
      line.writes.push(bytes);
      await line.sleep((bytes.length * 10_000) / line.baud);
      if (line.baud === displayBaud) received = received.concat(Array.from(port.receive(bytes)));
    },
    async read(count, timeoutMs) {
      if (received.length < count) await line.sleep(timeoutMs);
      return Uint8Array.from(received.splice(0, count));
    },
    drain: () => Uint8Array.from(received.splice(0)),
    async sleep(ms) {
      if (display.now > HANG_MS) throw new Error('the host has not finished after an hour');
      display.advance(ms);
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
