import { expect, test } from 'vitest';
import { requireTarget } from '../../../../src/displays/targets/index.ts';
import { liveProblems, liveProject } from '../../../../src/project/for-simulator.ts';
import { DC1, packet } from '../../../../src/serial/protocol/packets.ts';
import { LiveDisplay } from '../../../../src/simulator/live/live-display.ts';
import { KIT, MONO, outputOf, TFT } from '../../../helpers/project.js';

const blank = (target) => new LiveDisplay(requireTarget(target), liveProject([]));
const logOf = (live) => live.log.lines.map(({ kind, text }) => `${kind}: ${text}`);

test.each([TFT, MONO, 'eDIP128-6', KIT])('an upload to the %s is one line', async (target) => {
  const { image } = await outputOf('Macro: 1\n#DL', { target });
  const live = blank(target);
  live.display.receive(Buffer.from('\x1bDL'));
  for (let at = 0; at < image.length; at += 64) live.display.receive(image.subarray(at, at + 64));
  live.display.finishMacros();
  expect(logOf(live)).toEqual([
    'received: #DL',
    // The preamble is written for an eDIP.
    ...(target === KIT ? [expect.stringContaining('ESC "ZT" does not start a valid command')] : []),
    expect.stringMatching(/^received: upload: [\d,]+ bytes, then a restart$/),
  ]);
});

test('a packet that is a byte short is logged at its timeout, with no further byte', () => {
  const live = blank(TFT);
  live.port.receive(packet(DC1, Buffer.from('\x1bDL')).subarray(0, -1));
  live.display.advance(2000);
  live.tick();
  expect(logOf(live)).toEqual([expect.stringMatching(/^refused: .* after 2 s: it was 1 byte short/)]);
});

test('a mistake in a packet is logged once', () => {
  const live = blank(TFT);
  live.port.receive(packet(DC1, Buffer.from('#BA1,5,#BA1,6,')));
  expect(logOf(live).filter((line) => line.startsWith('warning: bar 1 is not defined'))).toHaveLength(1);
});

test("a build's warning marks its part of the line, and a note is left out", () => {
  const found = { file: 'a.kmc', line: 3, column: 6, message: 'far', excerpt: { text: '\t#GP 999,0', length: 3 } };
  expect(liveProblems(['warning', 'note'].map((severity) => ({ ...found, severity })))).toEqual([
    { severity: 'warning', place: 'a.kmc:3:6', message: 'far', excerpt: ['#GP ', '999', ',0'] },
  ]);
});
