import { whyUnplaced } from '../displays/layout/layout.js';
import type { Target } from '../displays/targets/target.js';
import { ByteWriter, hex, latin1Text } from '../support/bytes.js';
import { sum } from '../support/numbers.js';
import { crc16 } from './crc.js';
import { layOutDataFlash, X_ADDRESS } from './data-flash.js';
import { layOutEeprom } from './eeprom.js';
import type { Program, Region } from './program.js';
import { totalBytes } from './program.js';

export const UNCONFIRMED_MARK = ' (unconfirmed layout)';
const EEPROM_CHUNK = 256;
const MAX_RECORDS = 254;

export function addressBytes(region: string): number {
  return region === 'E' ? 2 : 3;
}

/**
 * The display prints the preamble on its terminal, where a # or a control character in the title would be a command.
 */
function escapeTitle(title: Uint8Array): string {
  return latin1Text(title.map((byte) => Math.max(byte, 32))).replaceAll('#', '##');
}

function recordCount(regions: readonly Region[], chunk: number): number {
  return sum(regions.map(({ data }) => Math.ceil(data.length / chunk)));
}

/** How many bytes one record holds. */
function chunkOf(regions: readonly Region[]): number {
  if (regions[0].name === 'E') return EEPROM_CHUNK;
  let chunk = 1024;
  while (recordCount(regions, chunk) > MAX_RECORDS) chunk += 1024;
  return chunk;
}

/** The values for the fields, such as {title}, in the template of a preamble. */
export function preambleFields(title: Uint8Array, regions: readonly Region[]): Record<string, string> {
  const length = totalBytes(regions);
  return {
    title: escapeTitle(title),
    length: String(length),
    lengthD: String(regions[0].data.length),
    crc: `$${hex(crc16(...regions.map(({ data }) => data)), 4)}`,
    steps: String(Math.floor(length / chunkOf(regions))),
    records: String(recordCount(regions, chunkOf(regions))),
  };
}

export function usualPreamble(target: Target): string {
  const totals = '#TP{length},{crc};';
  const right = target.width - 1;
  const name = target.name + (target.layout.standing === 'unknown' ? UNCONFIRMED_MARK : '');
  if (target.layout.format === 'EEP') {
    const bars = [1, 2].map((bar) => `#BR${bar},0,20,${right},35,0,{steps},1,4;`).join('');
    return `#MS0;#DL#TE#TC0;\fprogram ${name}\r\n\x1bZT{title}${totals}${bars}`;
  }
  const bars = [1, 2].map((bar) => `#BR${bar},0,64,${right},90,0,{steps},1;`).join('');
  const setup = '#MS0;#AA0;#YA0;#VA0;#TC0;#FT8,1;#TE#TW2,1,1,60,17;';
  const split = `#TP{lengthD},$${hex(X_ADDRESS, 4)};`;
  return `${setup}program ${name}\r\n\n{title}${split}${totals}#FB4,3,8;#BM0;${bars}`;
}

/** Makes an image file, which is the stream of commands that programs these regions into a display. */
export function writeRegions(target: Target, title: Uint8Array, regions: readonly Region[]): Uint8Array {
  const chunk = chunkOf(regions);
  const out = new ByteWriter(8192 + totalBytes(regions));
  const fields = new Map(Object.entries(preambleFields(title, regions)));
  const template = target.layout.preamble ?? usualPreamble(target);
  out.text(template.replace(/\{(\w+)\}/g, (whole, name) => fields.get(name) ?? whole));
  let step = target.layout.format === 'EEP' ? 0 : 1;
  for (const { name, address, data } of regions) {
    for (let offset = 0; offset < data.length; offset += chunk) {
      const part = data.subarray(offset, offset + chunk);
      out.text('\x1bBA\x01').u8(step++).text(`\x1b&${name}`);
      out.integer(addressBytes(name), address + offset, part.length);
      out.text('W').bytes(part);
    }
  }
  const { name } = regions[0];
  return out.text(`\x1bX\x02\x1b&${name}`).integer(addressBytes(name), 0, 0).text('J').finish();
}

export function layOut(program: Program): Region[] {
  const { layout } = program.target;
  for (const entry of program.entries) {
    const unplaced = whyUnplaced(program.target, entry);
    if (unplaced) throw unplaced;
  }
  return layout.format === 'DF' ? layOutDataFlash(program, layout) : layOutEeprom(program, layout);
}
