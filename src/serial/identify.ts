import { findTarget, TARGETS, targetKeyOf } from '../displays/targets/index.js';
import { latin1Bytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { sum } from '../support/numbers.js';
import { grouped } from '../support/words.js';
import { type DisplayInfo, findAnswer } from './protocol/answers.js';
import { type Channel, CLOSE_MONITOR, collect, discardAnswers, NoAnswer, sendAll } from './protocol/channel.js';
import { SmallProtocol } from './protocol/small-protocol.js';

export interface Identity {
  /** Such as "EA eDIPTFT43-A V1.0 Rev.A TP+". */
  version?: string;
  info?: DisplayInfo;
}

interface IdentifyOptions {
  /** How many bytes the display takes the checksum of, if known. It decides how long to wait for the answer. */
  usedBytes?: number;
  onStatus?: (message: string) => void;
}

const QUESTION = latin1Bytes('\x1bSV\x1bSI');
const ANSWER_TIMEOUT_MS = 2000;
/** Guesses: how long ESC S I takes is not documented. */
const CHECK_TIMEOUT = { leastMs: 10_000, msPerByte: 0.03 };
/** One answer may have been lost on the line. */
const CHECK_TRIES = 2;
/**
 * How many zeros to send before each try. A display that was left in the middle of a record takes our question for
 * data. Zeros fill up the record, and have no effect outside one. The longest record, in a full 8 MB image, has 33 kB.
 */
const RECORD_PADDING = [0, 0, 1100, 10_000, 34_000, 0];
/**
 * The same for a display that was left in the middle of a picture. A compressed picture takes three zeros for each
 * pixel, and the largest screen has 384,000 pixels.
 */
const PICTURE_PADDING = [50_000, 100_000, 250_000, 250_000, 250_000, 250_000, 0];

/** Firmware before 1.3 of the eDIP240 has no ESC S I. */
const lacksInfo = (version: string): boolean => /eDIP240.*V ?1\.[0-2]\b/i.test(version);

function checkTimeoutMs(version: string, usedBytes?: number): number {
  if (lacksInfo(version)) return ANSWER_TIMEOUT_MS;
  const bytes = usedBytes ?? findTarget(targetNameOf({ version }))?.memoryBytes ?? 0;
  return CHECK_TIMEOUT.leastMs + bytes * CHECK_TIMEOUT.msPerByte;
}

/** Asks the display what it is and what it holds. This also ends any half-received command in the display. */
export async function identify(channel: Channel, { usedBytes, onStatus }: IdentifyOptions = {}): Promise<Identity> {
  // Answers are kept across the tries, because each try may bring only one of the two.
  const identity: Identity = {};
  let hasAsked = false;

  async function listen(type: 'version' | 'info', timeoutMs: number, earlier?: Uint8Array): Promise<Uint8Array> {
    const heard = await collect(channel, (bytes) => findAnswer(bytes, type) !== undefined, timeoutMs, earlier);
    identity.version ??= findAnswer(heard, 'version')?.text;
    identity.info ??= findAnswer(heard, 'info')?.info;
    return heard;
  }

  async function ask(padding: number): Promise<void> {
    await channel.resume();
    await sendAll(channel, new Uint8Array(padding));
    if (!hasAsked) await discardAnswers(channel);
    hasAsked = true;
    await channel.send(QUESTION);
    // Each try starts with no bytes, so that an answer whose end was lost is not completed by the start of the next.
    const heard = await listen('version', ANSWER_TIMEOUT_MS);
    if (identity.version && !identity.info) await listen('info', checkTimeoutMs(identity.version, usedBytes), heard);
  }

  // Without ACKs we cannot tell whether a display is there at all, so the long runs of zeros are left out.
  const paddings = channel instanceof SmallProtocol ? [...RECORD_PADDING, ...PICTURE_PADDING] : RECORD_PADDING;
  let [checks, failures] = [0, 0];
  for (const [index, padding] of paddings.entries()) {
    if (index === RECORD_PADDING.length && checks === 0)
      onStatus?.(
        `the display takes bytes but does not answer, so it may be waiting for the rest of a picture. edipc sends up to ${grouped(sum(PICTURE_PADDING))} zeros to end the picture. Switching the display off and on is quicker`,
      );
    await ask(checks > 0 ? 0 : padding).catch((error) => {
      // A display that is restarting is silent for a while.
      if (!(error instanceof NoAnswer) || ++failures > 1) throw error;
    });
    if (identity.info || (identity.version && ++checks === CHECK_TRIES)) return identity;
  }
  throw new NoAnswer(
    'the display does not report its type',
    `switch it off and on, check the baud rate and the protocol setting, and ${CLOSE_MONITOR}. If a macro keeps the display busy, restart it with its DPOM pin low`,
  );
}

export function targetNameOf({ version, info }: Identity): string {
  const bySize = TARGETS.find(({ width, height }) =>
    [`${width}x${height}`, `${height}x${width}`].includes(`${info?.width}x${info?.height}`),
  );
  return (
    /(?:eDIP|KIT)\S+/i.exec(version ?? '')?.[0] ?? bySize?.name ?? `display of ${info?.width}x${info?.height} pixels`
  );
}

export function requireSameTarget(identity: Identity, wanted: string): void {
  const found = targetNameOf(identity);
  if (targetKeyOf(found) === targetKeyOf(wanted)) return;
  const fix = findTarget(found) ? `build for the ${found}, or check the port` : 'check the port';
  throw new InputError(`the project is for the ${wanted}, but the display says that it is the ${found}`, fix);
}
