import { expect, test } from 'vitest';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { memoryUseOf, unmeasuredParts } from '../../../src/image/memory-use.ts';
import { layOut, writeRegions } from '../../../src/image/write-image.ts';
import { KIT, MONO, TFT } from '../../helpers/project.js';

const KB = 1024;
const programWith = (name, kind, bytes, page = 0) => ({
  target: requireTarget(name),
  title: Uint8Array.of(),
  entries: [{ kind, number: 1, page, data: new Uint8Array(bytes) }],
});

// The room is the memory less the header, the tables and an EEPROM's closing CRC.
test.each([
  [TFT, 'picture', 4096 * KB],
  ['eDIPTFT70-A', 'picture', 8192 * KB],
  [TFT, 'macro', 32 * KB - 0x600 - 6],
  [MONO, 'picture', 0xffff - 0xe30 - 2],
  [KIT, 'macro', 32 * KB - 0x1234 - 2],
])('the %s holds a %s of %i bytes, and no byte more', (name, kind, room) => {
  expect(() => layOut(programWith(name, kind, room))).not.toThrow();
  expect(() => layOut(programWith(name, kind, room + 1))).toThrow(/memory overflow/);
});

test.each([
  [32 * KB, 32 * KB],
  [32 * KB + 1, 64 * KB],
])('%i bytes in the eDIP240 count against %i', (usedBytes, totalBytes) => {
  const program = programWith(MONO, 'picture', usedBytes - 0xe30 - 2);
  expect(memoryUseOf(program, layOut(program))).toMatchObject({ usedBytes, totalBytes });
});

test.each([
  [252 * KB, 254, KB],
  [252 * KB + 1, 128, 2 * KB],
])('a picture of %i bytes makes %i records of up to %i bytes', (bytes, recordCount, longest) => {
  const program = programWith(TFT, 'picture', bytes);
  const { records } = parseIntactFile(writeRegions(program.target, program.title, layOut(program)));
  expect([records.length, Math.max(...records.map(({ data }) => data.length))]).toEqual([recordCount, longest]);
});

test('page 0 alone is measured', () => {
  expect([0, 1].map((page) => unmeasuredParts(programWith(TFT, 'macro', 3, page)))).toEqual([[], ['pages']]);
});
