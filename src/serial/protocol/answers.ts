import type { Target } from '../../displays/targets/target.js';
import { measureBlh } from '../../formats/blh.js';
import { isG16, measureG16, parseG16 } from '../../formats/g16.js';
import { ByteReader, beforeNul, ESC, getInteger, hasText, hexBytes, latin1Text } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { printable } from '../../support/words.js';

/** The answer to ESC S I. Firmware 1.3 of the eDIP240 ends it before the memory's checksums. */
export interface DisplayInfo {
  width: number;
  height: number;
  version: number;
  touch: number;
  romCrc: number;
  romCrcExpected: number;
  memoryBytes: number;
  memory?: { computedCrc: number; storedCrc: number; usedBytes: number };
}

export type Answer =
  | { type: 'key' | 'menu' | 'matrix key'; code: number }
  | { type: 'bar' | 'instrument' | 'switch' | 'radio group' | 'input'; number: number; value: number }
  | { type: 'port'; value: number }
  | { type: 'menu request' }
  | { type: 'touch'; action: 'up' | 'down' | 'drag'; x: number; y: number }
  | { type: 'analogue'; channel: number; millivolts: number }
  | { type: 'analogue text'; channel: number; text: string }
  | { type: 'version' | 'title'; text: string }
  | { type: 'info'; info: DisplayInfo }
  /** `picture` is a whole G16, or a BLH; in grey mode a second layer of rows follows the BLH. */
  | { type: 'hard copy'; x: number; y: number; picture: Uint8Array }
  /** What a macro sent with #SB, or any other bytes that are not an answer. */
  | { type: 'bytes'; bytes: Uint8Array };

function decodeInfo(data: Uint8Array): DisplayInfo {
  const reader = new ByteReader(data);
  const [width, height, version, touch, romCrc, romCrcExpected, kilobytes] = reader.words(7);
  const memory =
    data.length < 21 ? undefined : { computedCrc: reader.u16(), storedCrc: reader.u16(), usedBytes: reader.integer(3) };
  return { width, height, version, touch, romCrc, romCrcExpected, memoryBytes: kilobytes * 1024, memory };
}

const textOf = (data: Uint8Array): string => printable(latin1Text(beforeNul(data)));
type Form = [lengths: number[] | 'any', decode: (data: Uint8Array) => Answer];
const code = (type: 'key' | 'menu' | 'matrix key'): Form => [[1], ([value]) => ({ type, code: value })];
const pair = (type: 'bar' | 'instrument' | 'switch' | 'radio group' | 'input'): Form => [
  [2],
  ([number, value]) => ({ type, number, value }),
];

function touch(data: Uint8Array): Answer {
  const size = (data.length - 1) / 2;
  const action = (['up', 'down', 'drag'] as const)[data[0]] ?? 'drag';
  return { type: 'touch', action, x: getInteger(data, 1, size), y: getInteger(data, 1 + size, size) };
}

/** The answers of the form ESC, letter, length, data, by their letter. */
const FORMS: Record<string, Form> = {
  A: code('key'),
  N: code('menu'),
  M: code('matrix key'),
  B: pair('bar'),
  F: pair('instrument'),
  X: pair('switch'),
  G: pair('radio group'),
  Y: pair('input'),
  P: [[1], ([value]) => ({ type: 'port', value })],
  T: [[0], () => ({ type: 'menu request' })],
  H: [[3, 5], touch],
  D: [[3], (data) => ({ type: 'analogue', channel: data[0], millivolts: getInteger(data, 1, 2) })],
  W: ['any', (data) => ({ type: 'analogue text', channel: data[0], text: textOf(data.subarray(1)) })],
  V: ['any', (data) => ({ type: 'version', text: textOf(data) })],
  J: ['any', (data) => ({ type: 'title', text: textOf(data) })],
  I: [[14, 21], (data) => ({ type: 'info', info: decodeInfo(data) })],
};

function hardCopy(bytes: Uint8Array, reader: ByteReader, isG16Copy: boolean): Answer {
  const [x, y] = isG16Copy ? reader.words(2) : reader.take(2);
  if (isG16Copy) {
    reader.offset = 0;
    return { type: 'hard copy', x, y, picture: reader.take(measureG16(parseG16(bytes))) };
  }
  const length = measureBlh(bytes.subarray(reader.offset));
  return { type: 'hard copy', x, y, picture: reader.take(hasText(bytes, 2, 'G') ? 2 * length - 2 : length) };
}

/** The answer at the start of `bytes`, if a whole one is there. */
function decodeAnswer(bytes: Uint8Array, isG16Copy = isG16(bytes)): { answer: Answer; length: number } | undefined {
  const reader = new ByteReader(bytes);
  try {
    const [first, letter, length] = reader.take(3);
    if (first !== ESC) return undefined;
    if (hasText(bytes, 1, 'UL') || hasText(bytes, 1, 'UG'))
      return { answer: hardCopy(bytes, reader, isG16Copy), length: reader.offset };
    const [lengths, decode] = FORMS[String.fromCharCode(letter)] ?? [[]];
    if (lengths !== 'any' && !lengths.includes(length)) return undefined;
    return { answer: decode(reader.take(length)), length: reader.offset };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * Splits what a display sent into answers, each with the number of bytes that it took. An incomplete answer counts as
 * plain bytes, since what a macro sends may look like the start of one.
 */
export function decodeAnswers(target: Target, bytes: Uint8Array): (Answer & { length: number })[] {
  if (!target.hasFramedAnswers) return bytes.length > 0 ? [{ type: 'bytes', bytes, length: bytes.length }] : [];
  const answers: (Answer & { length: number })[] = [];
  for (let at = 0; at < bytes.length; ) {
    const decoded = decodeAnswer(bytes.subarray(at), target.pictureFormat === 'G16');
    const next = bytes.indexOf(ESC, at + 1);
    const length = decoded?.length ?? (next < 0 ? bytes.length : next) - at;
    answers.push({ ...(decoded?.answer ?? { type: 'bytes', bytes: bytes.subarray(at, at + length) }), length });
    at += length;
  }
  return answers;
}

/** Finds the last answer of a type. Every ESC is tried as its start, so that bytes from a macro cannot hide it. */
export function findAnswer<T extends Answer['type']>(bytes: Uint8Array, type: T): (Answer & { type: T }) | undefined {
  for (let at = bytes.length - 1; at >= 0; at--) {
    const answer = bytes[at] === ESC ? decodeAnswer(bytes.subarray(at))?.answer : undefined;
    if (answer?.type === type) return answer as Answer & { type: T };
  }
  return undefined;
}

/** Describes an answer in one line. Of plain bytes, only the first `maxBytes` are shown. */
export function describeAnswer(answer: Answer, maxBytes = 64): string {
  switch (answer.type) {
    case 'key':
    case 'menu':
    case 'matrix key':
      return `${answer.type} ${answer.code}`;
    case 'port':
      return `port %${answer.value.toString(2).padStart(8, '0')}`;
    case 'touch':
      return `touch ${answer.action} at ${answer.x},${answer.y}`;
    case 'analogue':
      return `analogue ${answer.channel} = ${answer.millivolts} mV`;
    case 'analogue text':
      return `analogue ${answer.channel} = "${answer.text}"`;
    case 'info': {
      const { width, height, memory } = answer.info;
      return `info: ${width}x${height}${memory ? `, ${memory.usedBytes} bytes used` : ''}`;
    }
    case 'hard copy':
      return `hard copy at ${answer.x},${answer.y}, ${answer.picture.length} bytes`;
    case 'bytes': {
      const start = answer.bytes.subarray(0, maxBytes);
      return `bytes ${hexBytes(start)}${answer.bytes.length > maxBytes ? ' ...' : ''} "${latin1Text(start).replace(/[^ -~]/g, '.')}"`;
    }
    case 'menu request':
      return answer.type;
    default:
      return 'text' in answer ? `${answer.type} "${answer.text}"` : `${answer.type} ${answer.number} = ${answer.value}`;
  }
}
