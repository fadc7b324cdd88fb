// This folder talks to a display, in three layers. A Transport moves bytes over a serial port or TCP. A Channel carries
// commands and answers over a Transport, with or without the small protocol. Uploading, sending and probing use a
// Channel. This file opens the port, finds the display on it, and gives a Channel to that display.

import { InputError } from '../support/errors.js';
import { findAnswer } from './protocol/answers.js';
import { type Channel, CLOSE_MONITOR, KitChannel, PlainChannel } from './protocol/channel.js';
import { SmallProtocol } from './protocol/small-protocol.js';
import { openSerial } from './transport/serial-port.js';
import { openTcp } from './transport/stream-transport.js';
import { LineDown, type Transport, traced } from './transport/transport.js';

export interface ConnectOptions {
  /** A serial port, or `tcp://host:port`. */
  port: string;
  /** 115,200 unless given; 9,600 for the KIT240. `auto` tries each rate. */
  baud?: number | 'auto';
  /** The RS-485 address. */
  address?: number;
  /** False for an eDIP whose small protocol is switched off. */
  protocol?: boolean;
  /** Is called with a line of hex for all bytes that are sent or received. */
  trace?: (line: string) => void;
  signal?: AbortSignal;
}

interface LineOptions extends Omit<ConnectOptions, 'port'> {
  /** The display is a KIT240: it takes plain bytes with RTS/CTS, and cannot be asked for its version. */
  isKit?: boolean;
  /** The rate with which a scan starts. */
  likelyBaud?: number;
}

const BAUD_RATES = [115_200, 230_400, 57_600, 38_400, 19_200, 9600, 4800, 2400, 1200];
const KIT_BAUD = 9600;
const SCAN_TIMEOUT_MS = 250;
const GREETINGS = 3;

async function answersPlainBytes(line: Transport, timeoutMs = 1000): Promise<boolean> {
  line.drain();
  await line.write(Buffer.from('\x1bSV'));
  return findAnswer(await line.read(64, timeoutMs), 'version') !== undefined;
}

/**
 * Tries every rate with a short timeout, and then again with a long one. The second round is needed because bytes at a
 * wrong rate can leave the display waiting for the rest of a packet.
 */
async function scanRates(line: Transport, answers: (timeoutMs?: number) => Promise<boolean>): Promise<boolean> {
  const rates = new Set([line.baud ?? BAUD_RATES[0], ...BAUD_RATES]);
  for (const timeoutMs of [SCAN_TIMEOUT_MS, undefined]) {
    for (const baud of rates) {
      await line.setBaud?.(baud);
      if (await answers(timeoutMs)) return true;
    }
  }
  return false;
}

function noAnswerError(line: Transport, { baud, address }: LineOptions): InputError {
  const rate = !line.baud ? '' : baud === 'auto' ? ' at any baud rate' : ` at ${line.baud} baud`;
  const hints = [
    line.baud && baud !== 'auto' && '--baud auto',
    address === undefined && '--address on RS-485',
    '--no-protocol if the protocol is switched off',
  ];
  return new InputError(
    `no display answers${rate}${address === undefined ? '' : ` at address ${address}`}`,
    `check the power and the wiring, ${CLOSE_MONITOR}, or try ${hints.filter(Boolean).join(', ')}`,
  );
}

function channelOn(line: Transport, { isKit = false, protocol, address, baud }: LineOptions): Channel {
  if (isKit) return new KitChannel(line, address);
  if (protocol !== false) return new SmallProtocol(line, address, baud === 'auto' ? undefined : baud);
  if (address === undefined) return new PlainChannel(line, false);
  throw new InputError('RS-485 addresses need the small protocol', 'leave out --no-protocol or the address');
}

/** Finds the display on an open line. */
export async function greet(
  line: Transport,
  options: LineOptions,
  channel = channelOn(line, options),
): Promise<Channel> {
  const selectable = channel instanceof SmallProtocol || channel instanceof KitChannel ? channel : undefined;
  const answers = (timeoutMs?: number): Promise<boolean> =>
    selectable ? selectable.answers(timeoutMs) : answersPlainBytes(line, timeoutMs);
  const scans = options.baud === 'auto' && line.setBaud !== undefined;
  // An eDIP without the protocol is not asked here. It may be in the middle of a record, which `identify` deals with.
  let found = scans ? await scanRates(line, answers) : !selectable;
  for (let tries = 0; !scans && !found && tries < GREETINGS; tries++) found = await answers();
  if (!found) throw noAnswerError(line, options);
  await selectable?.start();
  return channel;
}

/** Runs `action` with the display on an open line, and releases the bus on every way out. */
export async function withChannel<T>(
  line: Transport,
  options: LineOptions,
  action: (channel: Channel) => Promise<T>,
): Promise<T> {
  const channel = channelOn(line, options);
  try {
    await greet(line, options, channel).catch((error) => {
      if (!(error instanceof LineDown)) throw error;
      throw new InputError(`${error.message}; the display's memory is untouched`, error.fix);
    });
    return await action(channel);
  } finally {
    const release = (): Promise<void> => {
      line.ignoreInterruption?.();
      return channel.release();
    };
    // Ctrl-C may interrupt the release itself, so it gets a second try.
    await release()
      .catch(release)
      .catch(() => {});
  }
}

/** Opens the port, runs `action` with the display on it, and closes the port whatever happens. */
export async function withDisplay<T>(
  options: ConnectOptions & LineOptions,
  action: (channel: Channel) => Promise<T>,
): Promise<T> {
  const { port, baud, isKit = false, signal, trace } = options;
  const rate = typeof baud === 'number' ? baud : (options.likelyBaud ?? (isKit ? KIT_BAUD : BAUD_RATES[0]));
  const opened = await (/^tcp:/i.test(port) ? openTcp(port, signal) : openSerial(port, rate, isKit, signal));
  try {
    return await withChannel(trace ? traced(opened, trace) : opened, options, action);
  } finally {
    await opened.close();
  }
}
