import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { disassemble } from '../../../src/displays/commands/disassemble.ts';
import { TARGETS } from '../../../src/displays/targets/index.ts';
import { DC1, packet } from '../../../src/serial/protocol/packets.ts';
import { bytesOf, commandsOf, fixture, hex, KIT, TFT } from '../../helpers/project.js';

/** Letters to operand codes, from a list that is kept apart from the targets' own tables. */
function signatures(...sections) {
  const text = readFileSync(fixture('command-signatures.txt'), 'utf8');
  const lines = sections.flatMap((name) => text.split(`[${name}]\n`)[1].split('\n\n')[0].trim().split('\n'));
  return new Map(
    lines.flatMap((line) => {
      const [codes, commands] = line.split(': ');
      return commands.split(' ').map((letters) => [letters, codes.replace('-', '')]);
    }),
  );
}

describe.each(TARGETS)('$name', (target) => {
  const sections = {
    'eDIP240-7': ['edip240'],
    'eDIP160-7': ['edip240', 'edip160'],
    'eDIP128-6': ['edip240', 'edip160'],
    [KIT]: ['kit240'],
  };
  const expected = signatures(...(sections[target.name] ?? ['tft']));
  if (target.name === 'eDIPTFT32-A') expected.delete('DO');
  if (target.name === 'eDIP128-6') expected.delete('DG');
  const wide = target.family === 'tft';
  const samples = {
    b: ['1', '01'],
    c: wide ? ['258', '02 01'] : ['9', '09'],
    w: ['772', '04 03'],
    t: ['"ab"', '61 62 00'],
    r: ['8, 1, 255', '08 01 FF'],
    n: ['7, 8', '02 07 08'],
    g: ['1, 258', '02 01 00 02 01'],
  };

  test('has the commands of its datasheet, and no others', () => {
    expect([...target.commands.keys()].sort()).toEqual([...expected.keys()].sort());
  });

  test('encodes every command, and disassembles it to the same bytes', async () => {
    const operands = (codes, side) => [...codes].map((code) => samples[code][side]);
    const source = [...expected].map(([letters, codes]) => `#${letters} ${operands(codes, 0)}`).join('\n');
    const bytes = [...expected]
      .flatMap(([letters, codes]) => ['1B', hex(Buffer.from(letters)), ...operands(codes, 1)])
      .join(' ');
    expect(await commandsOf(source, { target: target.name })).toBe(bytes);
    expect(await commandsOf(disassemble(target, bytesOf(bytes)).join('\n'), { target: target.name })).toBe(bytes);
  });
});

test.each([
  ['eDIP160-7', '#DL\n#GD 0,0,159,103', '11 0A 1B 44 4C 1B 47 44 00 00 9F 67 72'],
  [TFT, '#DL\n#GD 0,0,479,271', '11 0E 1B 44 4C 1B 47 44 00 00 00 00 DF 01 0F 01 60'],
])("the packet in the %s's datasheet", async (target, source, bytes) => {
  expect(hex(packet(DC1, bytesOf(await commandsOf(source, { target }))))).toBe(bytes);
});

test.each([
  [`#TH 13,25,'A',2,"STOP"`, '1B 54 48 0D 19 41 02 53 54 4F 50 00'],
  ['#ZL 7,3,"Test"', '1B 5A 4C 07 03 54 65 73 74 00'],
  ['#BO 1,4,2,9,30,4,20,1', '1B 42 4F 01 04 02 09 1E 04 14 01'],
  ['#B 1,10', '1B 42 01 0A'],
  ['#CB', '1B 43 42'],
  ['#CS 0,0,23,27', '1B 43 53 00 00 17 1B'],
  ['#CK 10,32', '1B 43 4B 0A 20'],
  ['#DI', '1B 44 49'],
  ['#E 1,32,112,168,32,32,32,32,0', '1B 45 01 20 70 A8 20 20 20 20 00'],
  ['#F 2,3,4', '1B 46 02 03 04'],
  ['#FT 3', '1B 46 54 03'],
  ['#G 3,20,40,6', '1B 47 03 14 28 06'],
  ['#H 0,0,31,15', '1B 48 00 00 1F 0F'],
  ['#J 10', '1B 4A 0A'],
  ['#KA 1', '1B 4B 41 01'],
  ['#KD 1', '1B 4B 44 01'],
  ['#L 3,3', '1B 4C 03 03'],
  ['#MN 15', '1B 4D 4E 0F'],
  ['#MA 1,3,5', '1B 4D 41 01 03 05'],
  ['#NH 2,2,1,"Test|Stop|End"', '1B 4E 48 02 02 01 54 65 73 74 7C 53 74 6F 70 7C 45 6E 64 00'],
  ['#NV 40,1,1,"Test|Stop|End"', '1B 4E 56 28 01 01 54 65 73 74 7C 53 74 6F 70 7C 45 6E 64 00'],
  ['#NM 10', '1B 4E 4D 0A'],
  ['#O 3,5', '1B 4F 03 05'],
  ['#QC 1', '1B 51 43 01'],
  ['#QD 0,15,7,16', '1B 51 44 00 0F 07 10'],
  ['#QZ 3', '1B 51 5A 03'],
  ['#RR 21,8,48,37', '1B 52 52 15 08 30 25'],
  ['#RN 6,2,38,19', '1B 52 4E 06 02 26 13'],
  ['#DS\n#RL 6,4,40,25', '1B 44 53 1B 52 4C 06 04 28 19'],
  ['#RS 9,5,22,22', '1B 52 53 09 05 16 16'],
  ['#RM 5,1,45,26,7', '1B 52 4D 05 01 2D 1A 07'],
  ['#RO 2,5,18,30,2', '1B 52 4F 02 05 12 1E 02'],
  ['#RJ 7,3,35,22,3', '1B 52 4A 07 03 23 16 03'],
  ['#S "TEST"', '1B 53 04 54 45 53 54'],
  [`#TH 1,1,'A',2,"TEST"`, '1B 54 48 01 01 41 02 54 45 53 54 00'],
])("the KIT240 datasheet's bytes for %s", async (source, bytes) => {
  expect(await commandsOf(source, { target: KIT })).toBe(bytes);
});
