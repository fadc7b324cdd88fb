// The options that say how to reach a display, and the connection that is made with them.
import { type Command, Option } from 'commander';
import type { UploadSettings } from '../../compiler/index.js';
import { withDisplay } from '../../serial/connect.js';
import type { Channel } from '../../serial/protocol/channel.js';
import { listPorts } from '../../serial/transport/ports.js';
import { InputError } from '../../support/errors.js';
import { EXIT, printStatus, UsageError } from '../terminal/output.js';
import { integer } from './values.js';

export interface PortFlags {
  port?: string;
  baud?: number | 'auto';
  address?: number;
  protocol: boolean;
  trace?: boolean;
}

export function addPortOptions(command: Command): Command {
  const baud = (text: string): number | 'auto' => (text === 'auto' ? text : integer(50, 4_000_000)(text));
  return command
    .addOption(
      new Option(
        '-p, --port <port>',
        "the display's serial port, such as COM3, /dev/ttyUSB0 or tcp://localhost:5000",
      ).env('EDIPC_PORT'),
    )
    .option(
      '-b, --baud <rate>',
      'the baud rate, or auto to try the usual rates (default: 115200, or 9600 for the KIT240)',
      baud,
    )
    .option('--address <n>', "the display's address on an RS-485 bus, from 0 to 255", integer(0, 255))
    .option(
      '--no-protocol',
      'send plain bytes, for a display whose small protocol (packets with a checksum) is switched off',
    )
    .option('--trace', 'show every byte that is sent and received');
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** The port that a source names: by the name of a USB device, or else directly. */
async function portOf({ port, usbDevice }: UploadSettings): Promise<string> {
  const fix = 'pass --port or set EDIPC_PORT. To list the ports, run edipc ports';
  if (usbDevice === undefined) {
    if (!port) throw new UsageError('no port is given', fix);
    return port;
  }
  const wanted = (usbDevice || 'eDIP').toLowerCase();
  const named = (await listPorts()).filter(({ description }) => description.toLowerCase().includes(wanted));
  const paths = named.map(({ path }) => path);
  if (paths.length > 1)
    throw new InputError(
      `${paths.length} ports match the USB device "${usbDevice}"`,
      `choose ${paths.join(' or ')} with --port`,
    );
  const found = paths[0] ?? port;
  if (!found) throw new InputError(`the USB device "${usbDevice}" that the source names was not found`, fix);
  return found;
}

/**
 * Connects to a display and runs `action`. The flags override the settings in the source. Ctrl-C does not end the
 * process at once: it aborts the action, which then reports what state the display is in.
 */
export async function withConnection<T>(
  flags: PortFlags,
  source: UploadSettings,
  isKit: boolean,
  action: (channel: Channel) => Promise<T>,
): Promise<T> {
  const port = flags.port || (await portOf(source));
  const stop = new AbortController();
  const interrupt = (): void => {
    process.exitCode = EXIT.interrupted;
    stop.abort();
  };
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  const line = {
    port,
    baud: flags.baud ?? (source.autoScan ? 'auto' : source.baud),
    likelyBaud: source.baud,
    address: flags.address ?? source.address,
    protocol: flags.protocol,
    trace: flags.trace ? printStatus : undefined,
    signal: stop.signal,
    isKit,
  };
  try {
    return await withDisplay(line, action);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}
