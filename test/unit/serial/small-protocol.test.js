import { expect, test } from 'vitest';
import { SmallProtocol } from '../../../src/serial/protocol/small-protocol.ts';
import { bytesOf, hex } from '../../helpers/project.js';

// These bytes are written out from the datasheets' tables, so that the tests do not depend on our simulator.
const [ACK, NAK, SILENCE] = ['06', '15', ''];
const [POLL, REPEAT, BUFFERS] = ['12 01 53 66', '12 01 52 65', '12 01 49 5C'];
const [GOOD_ANSWER, BAD_ANSWER] = ['11 02 6F 6B ED', '11 02 6F 6B 00'];
const [ROOM, NO_ROOM] = ['12 02 00 FF 13', '12 02 00 00 14'];
const [DATA, DATA_PACKET] = [bytesOf('1B 44 4C'), '11 03 1B 44 4C BF'];

/** A host whose line answers each write with the next of `replies`, and then keeps repeating the last. */
function hostHearing(...replies) {
  const [received, sent] = [[], []];
  let now = 0;
  const line = {
    baud: 115_200,
    async write(bytes) {
      sent.push(hex(bytes));
      received.push(...bytesOf(replies.length > 1 ? replies.shift() : replies[0]));
    },
    read: async (count) => Uint8Array.from(received.splice(0, count)),
    drain: () => Uint8Array.from(received.splice(0)),
    async sleep(ms) {
      now += ms;
    },
    now: () => now,
  };
  return { host: new SmallProtocol(line), sent, line };
}

test.each([
  ['a wrong checksum', BAD_ANSWER],
  ['a missing end', '11 02 6F'],
  ['a missing length', '11'],
  ['the wrong start byte', '12 02 6F 6B EE'],
])('an answer with %s is fetched again with R, since a second S would lose it', async (_, answer) => {
  const { host, sent } = hostHearing(ACK + answer, ACK + GOOD_ANSWER);
  expect(hex(await host.poll())).toBe('6F 6B');
  expect(sent).toEqual([POLL, REPEAT]);
});

test.each([NAK, SILENCE, 'FF'])(
  'a request that gets %j is sent again, since R would fetch an old answer',
  async (reply) => {
    const { host, sent } = hostHearing(reply, ACK + GOOD_ANSWER);
    expect(hex(await host.poll())).toBe('6F 6B');
    expect(sent).toEqual([POLL, POLL]);
  },
);

test('an R that is refused is itself repeated', async () => {
  const { host, sent } = hostHearing(ACK + BAD_ANSWER, NAK, ACK + GOOD_ANSWER);
  await host.poll();
  expect(sent).toEqual([POLL, REPEAT, REPEAT]);
});

test.each([
  [NAK, 10, /refused a packet 10 times/],
  [SILENCE, 5, /stopped answering/],
  ['FF', 5, /stopped answering/],
])('a request that always gets %j is given up after %i tries', async (reply, tries, message) => {
  const { host, sent } = hostHearing(reply);
  await expect(host.poll()).rejects.toThrow(message);
  expect(sent).toEqual(Array(tries).fill(POLL));
});

test('a refused packet waits until the buffer has room', async () => {
  const { host, sent } = hostHearing(NAK, ACK + NO_ROOM, ACK + ROOM, ACK);
  await host.send(DATA);
  expect([sent, host.doubtfulPackets]).toEqual([[DATA_PACKET, BUFFERS, BUFFERS, DATA_PACKET], 0]);
});

test('a buffer that stays full is given up after a minute', async () => {
  const { host, line } = hostHearing(NAK, ACK + NO_ROOM);
  await expect(host.send(DATA)).rejects.toThrow(/stayed full for 60 s/);
  expect(Math.round(line.now() / 1000)).toBe(60);
});

test('a packet that is refused ten times although there is room is given up', async () => {
  const replies = Array(10).fill([NAK, ACK + ROOM]);
  await expect(hostHearing(...replies.flat(), ACK).host.send(DATA)).rejects.toThrow(/refused a packet 10 times/);
});

test('an unanswered packet counts as doubtful; send repeats it five times, and sendOnce never', async () => {
  const { host, sent } = hostHearing(SILENCE);
  expect([await host.sendOnce(DATA), sent.length]).toEqual([false, 1]);
  await expect(host.send(DATA)).rejects.toThrow(/stopped answering/);
  expect([sent.length, host.doubtfulPackets]).toEqual([6, 6]);
});
