import { expect, test } from 'vitest';
import { applyLayoutFile } from '../../../src/displays/layout/layout-file.ts';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { greet } from '../../../src/serial/connect.ts';
import { identify } from '../../../src/serial/identify.ts';
import { probeLayout } from '../../../src/serial/probe.ts';
import { seededRandom } from '../../../src/support/numbers.ts';
import { count, MONO, TFT } from '../../helpers/project.js';
import { virtualLine } from '../../helpers/virtual-line.js';

async function probe(target) {
  const channel = await greet(virtualLine(target), {});
  return probeLayout(channel, await identify(channel));
}

test.each(count(12))('the probe finds shuffled layout %i', async (seed) => {
  const random = seededRandom(seed + 1);
  const shuffled = (list) =>
    list
      .map((each) => [random(), each])
      .sort(([a], [b]) => a - b)
      .map(([, each]) => each);
  const [button, animation, spareObject] = shuffled([3, 4, 7]);
  const [touchMacro, portMacro, bitMacro, matrixMacro, analogMacro, processMacro, spareMacro] = shuffled([
    9, 10, 11, 12, 13, 14, 15,
  ]);
  const string = seed % 2 ? spareMacro : spareObject;
  const layout = {
    version: 2,
    display: seed % 3 ? TFT : 'eDIPTFT32-A',
    blocks: {
      macro: 8,
      touchMacro,
      portMacro,
      bitMacro,
      matrixMacro,
      analogMacro,
      processMacro,
      button,
      animation,
      string,
    },
    pages: [0, ...shuffled(count(16).slice(1))],
    stringSlot: seed % 4 < 2 ? 'sized' : 'address',
  };
  expect(await probe(applyLayoutFile(requireTarget(layout.display), layout))).toEqual({
    ...layout,
    firmware: expect.any(String),
  });
});

test('a display that looks elsewhere gives no findings', async () => {
  const target = requireTarget(TFT);
  const found = await probe({ ...target, layout: { ...target.layout, blocks: {} } });
  expect(found).toMatchObject({ blocks: {}, pages: undefined, stringSlot: undefined });
});

test('two kinds that answer from one block are both left out', async () => {
  const target = requireTarget(TFT);
  const blocks = { ...target.layout.blocks, portMacro: target.layout.blocks.touchMacro };
  const found = await probe({ ...target, layout: { ...target.layout, blocks } });
  expect(found.blocks).toMatchObject({ macro: 8, bitMacro: 11 });
  expect([found.blocks.touchMacro, found.blocks.portMacro]).toEqual([undefined, undefined]);
});

test('a monochrome display is left alone', () => expect(probe(MONO)).rejects.toThrow(/for the TFTs.*untouched/));
