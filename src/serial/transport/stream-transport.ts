import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { concat, NO_BYTES } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { LineDown, type Transport } from './transport.js';

const CONNECT_TIMEOUT_MS = 5000;
const WRITE_TIMEOUT_MS = 30_000;

/** A Transport over one of Node's streams. A socket uses it as it is, and a serial port extends it. */
export class StreamTransport implements Transport {
  private received = NO_BYTES;
  private failure?: LineDown;
  private readonly interruption = new LineDown('interrupted');
  private wake?: () => void;

  constructor(
    private readonly stream: Duplex,
    name: string,
    signal?: AbortSignal,
  ) {
    const lost = (): void =>
      this.fail(new LineDown(`the connection to ${name} was lost`, 'check the cable and the power'));
    const interrupted = (): void => this.fail(this.interruption);
    stream.on('data', (bytes: Uint8Array) => {
      this.received = concat([this.received, bytes]);
      this.wake?.();
    });
    stream.on('error', lost).on('close', lost).on('end', lost);
    if (signal?.aborted) interrupted();
    signal?.addEventListener('abort', interrupted, { once: true });
  }

  async close(): Promise<void> {
    this.stream.destroy();
  }

  ignoreInterruption(): void {
    if (this.failure === this.interruption && this.stream.writable) this.failure = undefined;
  }

  private fail(failure: LineDown): void {
    this.failure ??= failure;
    this.wake?.();
  }

  /** Waits until `done`, the timeout, or a failure of the line, which it throws. */
  private async until(done: () => boolean, timeoutMs: number): Promise<void> {
    if (!done() && !this.failure) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, timeoutMs);
        this.wake = (): void => {
          if (!done() && !this.failure) return;
          clearTimeout(timer);
          resolve();
        };
      });
      this.wake = undefined;
    }
    if (this.failure && !done()) throw this.failure;
  }

  /** Calls back when the bytes have left, as far as the stream can tell. */
  protected transmit(bytes: Uint8Array, done: () => void): void {
    this.stream.write(bytes, done);
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (this.failure) throw this.failure;
    let written = false;
    this.transmit(bytes, () => {
      written = true;
      this.wake?.();
    });
    await this.until(() => written, WRITE_TIMEOUT_MS);
    if (!written)
      throw new LineDown(`the port took no data for ${WRITE_TIMEOUT_MS / 1000} s`, 'check the RTS and CTS lines');
  }

  async read(count: number, timeoutMs: number): Promise<Uint8Array> {
    await this.until(() => this.received.length >= count, timeoutMs);
    const bytes = this.received.subarray(0, count);
    this.received = this.received.subarray(bytes.length);
    return bytes;
  }

  drain(): Uint8Array {
    const bytes = this.received;
    this.received = NO_BYTES;
    return bytes;
  }

  sleep(ms: number): Promise<void> {
    return this.until(() => false, ms);
  }

  now(): number {
    return performance.now();
  }
}

export async function openTcp(name: string, signal?: AbortSignal): Promise<Transport> {
  const [, host, port] = /^tcp:\/\/\[?([^\s/[\]]+?)\]?:(\d{1,5})\/?$/i.exec(name) ?? [];
  if (!host || Number(port) < 1 || Number(port) > 65535)
    throw new InputError(`${name} is not a valid address`, 'write it as tcp://host:port');
  const socket = connect({ host, port: Number(port), noDelay: true, timeout: CONNECT_TIMEOUT_MS });
  await new Promise<void>((resolve, reject) => {
    const fail = (cause: string): void => {
      socket.destroy();
      const fix = 'check the address, and that the serial server or edipc simulate --listen is running';
      reject(new InputError(`cannot connect to ${name}: ${cause}`, fix));
    };
    socket.once('connect', resolve).once('timeout', () => fail('no answer'));
    socket.once('error', (error: NodeJS.ErrnoException) =>
      fail(error.code === 'ECONNREFUSED' ? 'nothing is listening there' : error.message),
    );
  });
  socket.setTimeout(0);
  return new StreamTransport(socket, name, signal);
}
