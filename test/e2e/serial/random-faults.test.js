import { expect, test } from 'vitest';
import { InputError } from '../../../src/support/errors.ts';
import { seededRandom } from '../../../src/support/numbers.ts';
import { FILES, flash } from '../../helpers/flashing.js';
import { count, MONO, TFT } from '../../helpers/project.js';
import { smallImage } from '../../helpers/small-image.js';
import { holds, virtualLine } from '../../helpers/virtual-line.js';

/** A blank TFT takes the checksum of all its 4 MB, which would be most of these tests' time. */
const memoryBytes = 65_536;

test('1,000 uploads with random faults end with the right memory or with an error', async () => {
  const files = { ...FILES, [TFT]: await smallImage() };
  const outcomes = { right: 0, rightAfterRetry: 0, refused: 0 };
  for (const seed of count(1000)) {
    const random = seededRandom(seed + 1);
    const chance = (most) => (random() < 0.5 ? random() * most : 0);
    const faults = {
      nak: chance(0.3),
      lostPacket: chance(0.1),
      lostAck: chance(0.015),
      spoiledByte: chance(0.03),
      unseenDamage: chance(0.005),
      slowBuffer: chance(0.3),
      writeProtect: Number(random() < 0.03),
      disconnect: random() < 0.05 ? Math.floor(random() * 80) : undefined,
    };
    const name = seed % 2 ? TFT : MONO;
    const line = virtualLine(name, { faults, seed, memoryBytes });
    const result = await flash(line, files[name]).catch((error) => error);
    if (result instanceof Error) {
      expect(result, `seed ${seed}: ${result.stack}`).toBeInstanceOf(InputError);
      outcomes.refused++;
    } else {
      expect(holds(line.display, files[name]), `seed ${seed}`).toBe(true);
      outcomes[result.attempts > 1 ? 'rightAfterRetry' : 'right']++;
    }
  }
  expect(outcomes.right + outcomes.rightAfterRetry).toBeGreaterThan(600);
  expect(Math.min(outcomes.rightAfterRetry, outcomes.refused)).toBeGreaterThan(20);
});

test.each([TFT, MONO])('the %s gets one upload, whichever packet or ACK is lost', async (name) => {
  const files = { ...FILES, [TFT]: await smallImage() };
  const clean = virtualLine(name, { memoryBytes });
  await flash(clean, files[name]);
  for (const arrives of [true, false]) {
    for (const lost of count(clean.writes.length)) {
      const line = virtualLine(name, { memoryBytes });
      const receive = line.port.receive.bind(line.port);
      line.port.receive = (bytes) => {
        if (line.writes.length !== lost + 1) return receive(bytes);
        if (arrives) receive(bytes);
        return [];
      };
      const { attempts } = await flash(line, files[name]);
      expect([attempts, holds(line.display, files[name])], `packet ${lost}, ${arrives}`).toEqual([1, true]);
    }
  }
});
