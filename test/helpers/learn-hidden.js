// Writes images in layouts that edipc has never seen, with none of its code.
import { seededRandom } from '../../src/support/numbers.ts';
import { count } from './project.js';

export const STARTUP = ['powerOnMacro', 'resetMacro', 'watchdogMacro', 'brownOutMacro'];
export const TFT_MACROS = ['touchMacro', 'portMacro', 'bitMacro', 'matrixMacro', 'analogMacro', 'processMacro'];
export const MONO_MACROS = ['macro', 'touchMacro', 'menuMacro', 'portMacro', 'bitMacro'];
export const MONO_SYSTEM = [...STARTUP, 'wakeupPinMacro', 'wakeupTouchMacro', 'wakeupI2CMacro'];

export function dice(seed) {
  const random = seededRandom(seed + 1);
  const below = (limit) => Math.floor(random() * limit);
  const shuffled = (list) =>
    list
      .map((each) => [random(), each])
      .sort(([a], [b]) => a - b)
      .map(([, each]) => each);
  return {
    below,
    shuffled,
    pick: (list) => list[below(list.length)],
    bytes: (length) => count(length).map(() => below(256)),
  };
}

const le = (size, value) => count(size).map((index) => (value >> (8 * index)) & 255);
const text = (string) => [...Buffer.from(string, 'latin1')];
const put = (memory, offset, bytes) => memory.splice(offset, bytes.length, ...bytes);
const isMacro = (kind) => /macro$/i.test(kind);

function crc(bytes) {
  let value = 0;
  for (const byte of bytes) {
    value ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return value;
}

const totals = (bytes) => `#TP${bytes.length},$${crc(bytes).toString(16).toUpperCase().padStart(4, '0')};`;

function upload(preamble, regions, { chunk, size, step }) {
  const records = regions.flatMap(([name, address, bytes]) =>
    count(Math.ceil(bytes.length / chunk)).flatMap((index) => {
      const part = bytes.slice(index * chunk, (index + 1) * chunk);
      return [
        ...text('\x1bBA\x01'),
        step++,
        ...text(`\x1b&${name}`),
        ...le(size, address + index * chunk),
        ...le(size, part.length),
        87,
        ...part,
      ];
    }),
  );
  return Buffer.from([
    ...text(preamble),
    ...records,
    ...text(`\x1bX\x02\x1b&${regions[0][0]}`),
    ...le(2 * size, 0),
    74,
  ]);
}

export function hiddenDataFlash({ below, shuffled }) {
  const [button, animation, spareObject] = shuffled([3, 4, 7]);
  const [spareMacro, ...macros] = shuffled([9, 10, 11, 12, 13, 14, 15]);
  const blocks = { font: 0, pattern: 1, border: 2, picture: 5, instrument: 6, macro: 8, button, animation };
  for (const [index, kind] of TFT_MACROS.entries()) blocks[kind] = macros[index];
  blocks.string = below(2) ? spareMacro : spareObject;
  return { blocks, pages: [0, ...shuffled(count(16).slice(1))], sizedStrings: below(2) > 0, stringsInD: below(2) > 0 };
}

export function writeDataFlash({ blocks, pages, sizedStrings, stringsInD }, { target, title, entries }) {
  const d = Array(0x600).fill(255);
  const x = [];
  const isSized = (kind) => (kind === 'string' ? sizedStrings : isMacro(kind));
  const slots = new Map(entries.map((entry) => [entry, 0x50 + 6 * STARTUP.indexOf(entry.kind)]));
  for (const index of count(256)) {
    const group = entries.filter(({ kind, page }) => blocks[kind] * 16 + pages[page] === index);
    const [first, last] = [Math.min, Math.max].map((extreme) => extreme(...group.map(({ number }) => number)));
    put(d, 0x80 + 5 * index, group.length > 0 ? [first, last, ...le(3, d.length)] : [255, 0]);
    if (group.length === 0) continue;
    const size = isSized(group[0].kind) ? 6 : 3;
    for (const entry of group) slots.set(entry, d.length + size * (entry.number - first));
    d.push(...Array(size * (last - first + 1)).fill(255));
  }
  for (const [{ kind, data }, slot] of slots) {
    const inD = kind === 'string' ? stringsInD : isMacro(kind);
    put(d, slot, [...le(3, inD ? d.length : 0x8000 + x.length), ...(isSized(kind) ? le(3, data.length) : [])]);
    (inD ? d : x).push(...data);
  }
  put(d, 2, [...le(3, d.length), ...le(3, x.length)]);
  put(d, 0x10, [...title, ...Array(32 - title.length).fill(0)]);
  put(d, 0, le(2, crc([...d.slice(2), ...x])));
  const bars = [1, 2].map((bar) => `#BR${bar},0,64,${target.width - 1},90,0,${(d.length + x.length) >> 10},1;`);
  const preamble = `#MS0;#AA0;#YA0;#VA0;#TC0;#FT8,1;#TE#TW2,1,1,60,17;program ${target.name}\r\n\n${Buffer.from(title)}#TP${d.length},$8000;${totals([...d, ...x])}#FB4,3,8;#BM0;${bars.join('')}`;
  return upload(
    preamble,
    [
      ['D', 0, d],
      ['X', 0x8000, x],
    ],
    { chunk: 1024, size: 3, step: 1 },
  );
}

/** `sizes` overrides the bytes of a part, and `order` the order of the parts. */
export function hiddenEeprom({ below, shuffled, pick }, { sizes = {}, order } = {}) {
  const parts = { length: 2, title: 32, mark: 3, font: 30, picture: 512 };
  for (const kind of MONO_MACROS) parts[kind] = 1024;
  for (const kind of MONO_SYSTEM) parts[kind] = 4;
  const hidden = {
    offsets: {},
    crcFirst: below(4) === 0,
    countsCrc: below(2) > 0,
    blank: below(6) ? 255 : 0,
    barTop: 10 + below(20),
  };
  hidden.untitled = below(5) === 0;
  hidden.padding = pick([
    [0, 0],
    [32, 32],
    [0, 255],
  ]);
  hidden.dataOffset = hidden.crcFirst ? 2 : 0;
  for (const part of order ?? shuffled(Object.keys(parts))) {
    hidden.offsets[part] = hidden.dataOffset;
    hidden.dataOffset += (sizes[part] ?? parts[part]) + (order ? 0 : pick([0, 0, 0, 1, 6]));
  }
  return hidden;
}

export function writeEeprom(
  { offsets, dataOffset, crcFirst, countsCrc, blank, padding, barTop, untitled },
  { target, title, entries },
) {
  const memory = Array(dataOffset).fill(blank);
  put(memory, offsets.mark, [0xea, 0xa5, 0xc3]);
  put(memory, offsets.title, [...title, padding[0], ...Array(32).fill(padding[1])].slice(0, 32));
  for (const { kind, number, data } of entries) {
    const slot = [...le(2, memory.length), ...(isMacro(kind) ? le(2, data.length) : [])];
    put(memory, offsets[kind] + slot.length * (kind === 'font' ? number - 1 : number), slot);
    memory.push(...data);
  }
  put(memory, offsets.length, le(2, memory.length + (crcFirst ? 0 : 2) - (countsCrc ? 0 : 2)));
  put(memory, crcFirst ? 0 : memory.length, le(2, crc(memory.slice(crcFirst ? 2 : 0))));
  const preamble = `#MS0;#DL#TE#TC0;\fprogram ${target.name}\r\n${untitled ? '' : Buffer.from(title)}${totals(memory)}#BR1,0,${barTop},159,45,0,${memory.length >> 8},1,4;`;
  return upload(preamble, [['E', 0, memory]], { chunk: 256, size: 2, step: 0 });
}
