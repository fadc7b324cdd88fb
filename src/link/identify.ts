import { latin1Bytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { findTarget, modelOf, TARGETS } from '../targets/index.js';
import { type Channel, collect, discardAnswers, sendAll } from './channel.js';
import { type DisplayInfo, findResponse } from './responses.js';
import { NoAnswer } from './small-protocol.js';

export interface Identity {
  /** Such as "EA eDIPTFT43-A V1.0 Rev.A TP+". */
  version?: string;
  info?: DisplayInfo;
}

const QUESTION = latin1Bytes('\x1bSV\x1bSI');
const ANSWER_TIMEOUT_MS = 2000;
/**
 * A display that is in the middle of a record takes our question for data. Zeros end the record, and mean
 * nothing outside one. The longest record, in a full 8 MB image, has 33 kB.
 */
const PADDING_BY_TRY = [0, 0, 1100, 10_000, 34_000, 0];

async function askOnce(channel: Channel, padding: number): Promise<Identity> {
  await channel.resume();
  await sendAll(channel, new Uint8Array(padding));
  await discardAnswers(channel);
  await channel.send(QUESTION);
  const bytes = await collect(channel, (soFar) => findResponse(soFar, 'info') !== undefined, ANSWER_TIMEOUT_MS);
  return { version: findResponse(bytes, 'version')?.text, info: findResponse(bytes, 'info')?.info };
}

/** Asks the display what it is and holds. This also gets its command parser back in step. */
export async function identify(channel: Channel): Promise<Identity> {
  let [version, failures]: [string | undefined, number] = [undefined, 0];
  for (const padding of PADDING_BY_TRY) {
    try {
      const answer = await askOnce(channel, padding);
      // Firmware before 1.3 of the eDIP240 has no ESC S I, which a second bare version shows.
      if (answer.info || (answer.version && version)) return answer;
      version = answer.version;
    } catch (error) {
      // A display that is restarting is silent for a while.
      if (!(error instanceof NoAnswer) || ++failures > 1) throw error;
    }
  }
  throw new NoAnswer(
    'the display does not say what it is',
    'check the baud rate and the protocol setting; if a macro keeps it busy, restart it with its DPOM pin low',
  );
}

export function modelName({ version, info }: Identity): string {
  const bySize = TARGETS.find(({ width, height }) =>
    [`${width}x${height}`, `${height}x${width}`].includes(`${info?.width}x${info?.height}`),
  );
  return (
    /(?:eDIP|KIT)\S+/i.exec(version ?? '')?.[0] ?? bySize?.name ?? `display of ${info?.width}x${info?.height} dots`
  );
}

export function requireModel(identity: Identity, wanted: string): void {
  const found = modelName(identity);
  if (modelOf(found) === modelOf(wanted)) return;
  const fix = findTarget(found) ? `build for the ${found}, or check the port` : 'check the port';
  throw new InputError(`this is made for the ${wanted}, but the display says that it is the ${found}`, fix);
}
