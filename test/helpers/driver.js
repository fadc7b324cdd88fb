/**
 * Builds C firmware with a driver, and runs it against a virtual display on virtual time.
 *
 *   const firmware = buildFirmware(folder, '#include "harness.h"\nint main(void) { edip_start(test_display()); ... }');
 *   const line = virtualLine(TFT);
 *   const { output } = await runFirmware(firmware, line, { bus: 'spi' });
 */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from './process.js';

const HARNESS = `${ROOT}test/helpers/c`;
export const STRICT = ['-std=c99', '-Wall', '-Wextra', '-pedantic', '-Werror'];
/** The values of edip_status, in their order. */
export const STATUSES = [
  'OK',
  'NO_EVENT',
  'NO_ANSWER',
  'REFUSED',
  'BAD_IMAGE',
  'DIFFERS',
  'BAD_TEXT',
  'BAD_ARGUMENT',
  'UNSUPPORTED',
];
const HANG_MS = 3_600_000;
/** Ends firmware that loops without using the bus. */
const HANG_REAL_MS = 120_000;
const KIT_BUFFER_BYTES = 22;

/** Compiles `main`, a C source, with the driver in `folder`. Returns the program's path, which is in that folder. */
export function buildFirmware(folder, main, { name = 'firmware', flags = [] } = {}) {
  const program = path.join(folder, name);
  const driver = readdirSync(folder).filter((file) => /^edip.*\.c$/.test(file));
  writeFileSync(`${program}.c`, main);
  const sources = [`${program}.c`, `${HARNESS}/harness.c`, ...driver];
  execFileSync('cc', [...STRICT, '-O0', '-pipe', ...flags, '-I.', '-I', HARNESS, '-o', program, ...sources], {
    cwd: folder,
  });
  return program;
}

/** The display's end of each bus. Each operation of c/harness.c is a method, which returns the numbers of its reply. */
class Wires {
  /** The bytes of each packet or transfer, as the host wrote them. */
  writes = [];
  /** Where the host broke a rule of the datasheets. */
  violations = [];
  /** Written, but not yet handed to the display, whose faults apply once to each delivery. */
  #written = [];
  #answer = [];
  #lastByteEnded = -Infinity;
  #time = 0;

  constructor({ display, port }, options) {
    Object.assign(this, { display, port, options });
  }

  /** `time` is in microseconds since the firmware started. */
  run(operation, time, numbers) {
    if (operation !== 'put' && operation !== 'spiWrite') this.deliver();
    if (time > HANG_MS * 1000) throw new Error('the firmware has not finished after an hour');
    this.display.advance((time - this.#time) / 1000);
    this.#time = time;
    return this[operation](...numbers);
  }

  deliver() {
    if (this.#written.length === 0) return;
    const bytes = Uint8Array.from(this.#written.splice(0));
    this.writes.push(bytes);
    const bits = this.options.bus === 'uart' ? 10 : 9;
    this.#answer = this.#answer.concat([...this.port.receive(bytes, (bytes.length * bits * 1000) / this.options.baud)]);
  }

  /** A clocked bus always gives a byte. What a display with nothing to say gives is unknown, so a test can choose. */
  #clockOut() {
    return this.#answer.shift() ?? this.options.idle;
  }

  #checkPause(microseconds, what) {
    if (this.#time - this.#lastByteEnded < microseconds) this.violations.push(`no pause of ${microseconds} µs ${what}`);
  }

  #acknowledges(address) {
    return address === this.options.address && !this.port.disconnected;
  }

  /** The time has passed already. */
  wait() {}

  put(byte) {
    const waiting = 255 - this.display.receiveBufferFree + this.#written.length;
    if (this.options.cts && this.display.firmware.isBusy && waiting >= KIT_BUFFER_BYTES)
      this.violations.push("the KIT240's buffer overflowed");
    this.#written.push(byte);
  }

  get() {
    const bytes = [...this.#answer.splice(0), ...this.port.pending()];
    return [bytes.length, ...bytes];
  }

  /** Every byte shifts one out, and the display also hears the dummy bytes. */
  #exchange(byte) {
    const { baud } = this.options;
    if (baud > 100_000) this.#checkPause(100, 'at a fast clock');
    this.#lastByteEnded = this.#time + Math.floor(8_000_000 / baud);
    this.#written.push(byte);
    return this.#clockOut();
  }

  spiWrite(byte) {
    this.#exchange(byte);
  }

  spiRead(dummy) {
    this.#checkPause(6, 'before a read');
    return [this.#exchange(dummy)];
  }

  i2cWrite(address, ...bytes) {
    this.#lastByteEnded = this.#time;
    if (bytes.length > 32) this.violations.push('a transfer of more than 32 bytes');
    if (bytes.length !== bytes[1] + 3) this.violations.push('a transfer that is not one packet');
    if (!this.#acknowledges(address)) return [1];
    this.#written.push(...bytes);
    this.deliver();
    return [0];
  }

  i2cRead(address, count) {
    this.#checkPause(6, 'before a read');
    if (count > 1) this.violations.push('no pause between the bytes of a read');
    this.#lastByteEnded = this.#time + Math.floor((9_000_000 * (count + 1)) / this.options.baud);
    return this.#acknowledges(address) ? [0, ...Array.from({ length: count }, () => this.#clockOut())] : [1];
  }

  sbuf() {
    return [Number(this.display.sentWaiting > 0)];
  }

  cts() {
    const isFull = this.display.firmware.isBusy && 255 - this.display.receiveBufferFree >= KIT_BUFFER_BYTES;
    return [Number(!isFull && !this.port.disconnected)];
  }
}

/**
 * Runs firmware against `line`, which has a `display` and its `port`, as virtualLine gives them.
 *
 * `bus` is uart, i2c or spi. `sbuf`, `cts` and `delay` say which optional callbacks the firmware has. `address` is the
 * display's on I²C. With `stuckAt` there is no display, and every read gives that byte.
 * `onLine` sees each line that the firmware prints, once the display has all that was sent before it, and may touch
 * the display. The result has those lines as `output`.
 */
export async function runFirmware(program, line, { args = [], onLine, bus = 'uart', ...rest } = {}) {
  const options = { bus, baud: bus === 'uart' ? 115_200 : 100_000, address: 0x6f, idle: 0xff, delay: true, ...rest };
  const wiring = [bus, ...['sbuf', 'cts', 'delay'].filter((name) => options[name])];
  const env = {
    EDIP_WIRING: wiring.join(),
    EDIP_BAUD: String(options.baud),
    EDIP_STUCK_AT: String(options.stuckAt ?? -1),
  };
  const child = spawn(program, args.map(String), { env, timeout: HANG_REAL_MS, stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  const wires = new Wires(line, options);
  const output = [];
  try {
    for await (const text of createInterface({ input: child.stdout })) {
      // The firmware may have printed the start of a line before it used the bus.
      const [, begun, operation, numbers] = /^(.*?)@(\w+) ([-\d ]+)$/.exec(text) ?? [];
      if (begun) throw new Error(`the firmware must end its line before it calls the driver: ${begun}`);
      if (operation) {
        const [time, ...values] = numbers.split(' ').map(Number);
        const reply = wires.run(operation, time, values);
        if (reply) child.stdin.write(`${reply.join(' ')}\n`);
      } else {
        wires.deliver();
        output.push(text);
        await onLine?.(text, line.display);
      }
    }
  } catch (error) {
    child.kill();
    throw error;
  }
  wires.deliver();
  const [exitCode, signal] = await closed;
  if (signal) throw new Error(`the firmware was ended by ${signal}`);
  if (wires.violations.length > 0) throw new Error(`the firmware broke a rule of the bus: ${wires.violations[0]}`);
  return { output, exitCode, writes: wires.writes };
}
