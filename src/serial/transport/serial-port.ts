import type { SerialPort } from 'serialport';
import { requirePackage } from '../../package.js';
import { InputError, messageOf } from '../../support/errors.js';
import { StreamTransport } from './stream-transport.js';
import type { Transport } from './transport.js';

export function loadSerialPort(): typeof SerialPort {
  try {
    return requirePackage<{ SerialPort: typeof SerialPort }>('serialport').SerialPort;
  } catch (error) {
    throw new InputError(
      `the serialport package does not load here: ${messageOf(error).split('\n')[0]}`,
      'run npm install on this machine',
    );
  }
}

/** The errors of the serialport package have no code, so the advice is chosen by the words of the message. */
export function portAdvice(name: string, cause: string, platform: string = process.platform): InputError {
  const failure = (why: string, fix: string): InputError => new InputError(`cannot open ${name}: ${why}`, fix);
  // The cause quotes the port's name, which may hold any word.
  const says = (words: RegExp): boolean => words.test(cause.replace(` ${name}`, ''));
  if (says(/no such file|not found|cannot find/i)) {
    const isForeign = /^COM\d+$/i.test(name) && platform !== 'win32';
    return failure(
      'there is no such port',
      isForeign
        ? 'that is a Windows name. Run edipc ports to list the ports, and then pass --port or set EDIPC_PORT'
        : 'plug in the adapter. To list the ports, run edipc ports',
    );
  }
  if (says(/\b(busy|lock|temporarily unavailable)\b/i) || (platform === 'win32' && says(/denied/i))) {
    return failure('another program is using it', 'close the terminal or tool that has it open');
  }
  if (says(/denied|not permitted/i))
    return failure(
      'permission is denied',
      "join the port's group, as with sudo usermod -aG dialout $USER, and log in again",
    );
  return failure(
    cause.replace(/^Error:? /, ''),
    'check that it is a serial port and supports this baud rate. To list the ports, run edipc ports',
  );
}

const promised = (action: (done: (error?: Error | null) => void) => void): Promise<void> =>
  new Promise((resolve, reject) => action((error) => (error ? reject(error) : resolve())));

class SerialTransport extends StreamTransport {
  constructor(
    private readonly port: SerialPort,
    public baud: number,
    signal?: AbortSignal,
  ) {
    super(port, port.path, signal);
  }

  async setBaud(baudRate: number): Promise<void> {
    await promised((done) => this.port.update({ baudRate }, done)).catch((error) => {
      throw portAdvice(this.port.path, messageOf(error));
    });
    this.baud = baudRate;
  }

  protected override transmit(bytes: Uint8Array, done: () => void): void {
    this.port.write(bytes);
    // With a handshake, bytes can sit in the driver for as long as the display holds them back.
    if (this.port.settings.rtscts) this.port.drain(done);
    else done();
  }

  override async close(): Promise<void> {
    if (!this.port.isOpen) return;
    // Bytes that a display holds back would block the close.
    if (this.port.settings.rtscts) await promised((done) => this.port.flush(done)).catch(() => {});
    await promised((done) => this.port.close(done)).catch(() => {});
  }
}

export async function openSerial(
  path: string,
  baudRate: number,
  rtscts: boolean,
  signal?: AbortSignal,
): Promise<Transport> {
  const port = new (loadSerialPort())({ path, baudRate, rtscts, autoOpen: false });
  await promised((done) => port.open(done)).catch((error) => {
    throw portAdvice(path, messageOf(error));
  });
  return new SerialTransport(port, baudRate, signal);
}
