import { expect, test } from 'vitest';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { decodeAnswers, describeAnswer } from '../../../src/serial/protocol/answers.ts';
import { payloadOf, request } from '../../../src/serial/protocol/packets.ts';
import { bytesOf, hex, KIT, MONO } from '../../helpers/project.js';

const decode = (bytes, target = MONO) => decodeAnswers(requireTarget(target), bytesOf(bytes));

test.each([
  [['S'], '12 01 53 66'],
  [['I'], '12 01 49 5C'],
  [['P'], '12 01 50 63'],
  [['R'], '12 01 52 65'],
  [['D', 128, 200], '12 03 44 80 C8 A1'],
  [['AS', 1], '12 03 41 53 01 AA'],
  [['AD', 1], '12 03 41 44 01 9B'],
])('the request %j', (parts, bytes) => expect(hex(request(...parts))).toBe(bytes));

test('a packet gives its payload only if its length and its checksum are right', () => {
  expect(hex(payloadOf(bytesOf('11 02 41 42 96')))).toBe('41 42');
  for (const spoiled of ['11 02 41 43 96', '11 03 41 42 97']) expect(payloadOf(bytesOf(spoiled))).toBeUndefined();
});

test.each([
  ['1B 41 01 05', { type: 'key', code: 5 }],
  ['1B 4E 01 02', { type: 'menu', code: 2 }],
  ['1B 4D 01 09', { type: 'matrix key', code: 9 }],
  ['1B 42 02 01 32', { type: 'bar', number: 1, value: 50 }],
  ['1B 46 02 02 0A', { type: 'instrument', number: 2, value: 10 }],
  ['1B 58 02 07 01', { type: 'switch', number: 7, value: 1 }],
  ['1B 47 02 01 07', { type: 'radio group', number: 1, value: 7 }],
  ['1B 59 02 03 01', { type: 'input', number: 3, value: 1 }],
  ['1B 50 01 FE', { type: 'port', value: 254 }],
  ['1B 54 00', { type: 'menu request' }],
  ['1B 48 03 01 0A 14', { type: 'touch', action: 'down', x: 10, y: 20 }],
  ['1B 48 05 02 2C 01 14 00', { type: 'touch', action: 'drag', x: 300, y: 20 }],
  ['1B 44 03 01 B8 0B', { type: 'analogue', channel: 1, millivolts: 3000 }],
  ['1B 57 03 02 34 32', { type: 'analogue text', channel: 2, text: '42' }],
  ['1B 56 02 45 41', { type: 'version', text: 'EA' }],
  ['1B 4A 02 48 69', { type: 'title', text: 'Hi' }],
  [
    '1B 49 15 E001 1001 0100 0100 0000 0000 2010 3412 3412 000100',
    {
      type: 'info',
      info: { width: 480, height: 272, memoryBytes: 4_227_072, memory: { storedCrc: 0x1234, usedBytes: 256 } },
    },
  ],
  ['1B 55 4C 02 03 08 01 FF', { type: 'hard copy', x: 2, y: 3 }],
  ['6F 6B', { type: 'bytes' }],
])('%s', (bytes, response) => expect(decode(bytes)).toMatchObject([{ ...response, length: bytesOf(bytes).length }]));

test.each([
  ['1B 41 01 05 6F 1B 42 02 01 32', ['key 5', 'bytes 6F "o"', 'bar 1 = 50']],
  ['1B 41 02 05 1B 54 00', ['bytes 1B 41 02 05 ".A.."', 'menu request']],
  ['1B 5A 00 1B 41 01', ['bytes 1B 5A 00 ".Z."', 'bytes 1B 41 01 ".A."']],
  ['1B 50 01 05 1B 48 03 00 0A 14', ['port %00000101', 'touch up at 10,20']],
  ['1B 44 03 01 B8 0B 1B 57 03 02 34 32', ['analogue 1 = 3000 mV', 'analogue 2 = "42"']],
  ['1B 4A 02 48 69 1B 49 0E F000 8000 0000 0000 0000 0000 2000', ['title "Hi"', 'info: 240x128']],
  ['1B 49 15 F000 8000 0000 0000 0000 0000 2000 0000 0000 000100', ['info: 240x128, 256 bytes used']],
  ['1B 55 47 02 03 08 01 FF 0F 1B 4E 01 02', ['hard copy at 2,3, 4 bytes', 'menu 2']],
])('%s is split and described', (bytes, lines) => {
  expect(decode(bytes).map((answer) => describeAnswer(answer))).toEqual(lines);
});

test("a KIT240's bytes are never taken for an eDIP's answer, and a long run of them is cut short", () => {
  const answers = decode('1B 41 01 05', KIT);
  expect(answers).toMatchObject([{ type: 'bytes', length: 4 }]);
  expect(describeAnswer(answers[0], 2)).toBe('bytes 1B 41 ... ".A"');
  expect(decode('', KIT)).toEqual([]);
});
