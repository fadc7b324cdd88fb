import { commandBytes } from '../displays/commands/instruction.js';
import type { Target } from '../displays/targets/target.js';
import { asBuffer, latin1Bytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { identify, requireSameTarget } from './identify.js';
import { addressesSetIn, type Channel, CLOSE_MONITOR, collect, discardAnswers, sendAll } from './protocol/channel.js';

const RECEIPT = latin1Bytes('<edipc>');
const RECEIPT_TIMEOUT_MS = 60_000;

/** Sends commands, and gives what the display answered. An echo after them shows that it got through them all. */
export async function exchange(channel: Channel, target: Target, commands: Uint8Array): Promise<Uint8Array> {
  await discardAnswers(channel);
  await sendAll(channel, commands);
  await channel.send(commandBytes(target, target.sendLetters, [], RECEIPT));
  const hasReceipt = (bytes: Uint8Array): boolean => asBuffer(bytes).includes(asBuffer(RECEIPT));
  const answer = asBuffer(await collect(channel, hasReceipt, RECEIPT_TIMEOUT_MS));
  const end = answer.indexOf(RECEIPT);
  if (end < 0)
    throw new InputError(
      'the display did not confirm that it ran the commands',
      `check the cable, ${CLOSE_MONITOR}, and try again`,
    );
  return answer.subarray(0, end);
}

export async function sendCommands(
  channel: Channel,
  target: Target,
  commands: Uint8Array,
  onStatus?: (message: string) => void,
): Promise<Uint8Array> {
  if (target.hasSmallProtocol) requireSameTarget(await identify(channel, { onStatus }), target.name);
  const addresses = addressesSetIn(commands);
  if (addresses.length === 0) return exchange(channel, target, commands);
  // After #KA the display can be deselected only at its new address, so that address has to be found.
  await channel.expectMove?.(addresses, onStatus);
  const answer = await exchange(channel, target, commands);
  await channel.resume();
  return answer;
}
