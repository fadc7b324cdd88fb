import { quoteBytes } from '../commands/disassemble.js';
import type { StoredProgram } from '../image/read-image.js';
import { parseUploadFile } from '../image/upload-file.js';
import { describeProgram } from '../readback/describe.js';
import { beforeNul, hex, hexBytes } from '../support/bytes.js';
import { about } from '../support/errors.js';
import { grouped, plural, printable } from '../support/words.js';
import { isMacroKind, labelOf } from '../targets/kinds.js';
import { openUploadFile, programOf } from './open-image.js';
import { printResult, table } from './output.js';

const addressOf = (address: number): string => `$${hex(address, 6)}`;

function detailOf({ kind, data, shape }: StoredProgram['entries'][number]): string {
  if (kind === 'string') return quoteBytes(beforeNul(data));
  if (kind.startsWith('block')) return `${hexBytes(data.subarray(0, 16))}${data.length > 16 ? ' ...' : ''}`;
  const { width, height, bitsPerPixel, images = 1 } = shape;
  const count = images > 1 && plural(images, kind === 'font' ? 'character' : 'image');
  return [`${width}x${height}`, bitsPerPixel && plural(bitsPerPixel, 'bit'), count].filter(Boolean).join(', ');
}

function asText(program: StoredProgram): string {
  const { target, title, format, unconfirmedLayout, crc, usedBytes, memoryMap, objects } = describeProgram(program);
  const head = [
    ['Display', `${target}, .${format}${unconfirmedLayout ? ' (unconfirmed layout)' : ''}`],
    ['Title', printable(title)],
    [
      'CRC',
      crc.valid
        ? `$${hex(crc.stored, 4)}, valid`
        : `WRONG: $${hex(crc.stored, 4)} is stored, and $${hex(crc.computed, 4)} computed`,
    ],
    ['Used', `${grouped(usedBytes)} bytes`],
  ];
  const stored = program.entries.filter(({ kind }) => !isMacroKind(kind));
  const macros = program.entries.flatMap((entry, index) => {
    const { commands } = objects[index];
    return commands
      ? [
          `  ${labelOf(entry)}, ${plural(entry.data.length, 'byte')} at ${addressOf(entry.address)}`,
          ...commands.map((line) => `    ${line}`),
        ]
      : [];
  });
  const sections = {
    Image: table(head, 'll'),
    Memory: table(
      memoryMap.map(({ address, bytes, holds }) => [addressOf(address), `${grouped(bytes)} bytes`, holds]),
      'lrl',
    ),
    Objects: table(
      stored.map((entry) => [
        addressOf(entry.address),
        `${grouped(entry.data.length)} bytes`,
        labelOf(entry),
        detailOf(entry),
      ]),
      'lrll',
    ),
    Macros: macros.join('\n'),
  };
  return Object.entries(sections)
    .map(([name, text]) => `${name}\n${text || '  none'}`)
    .join('\n\n');
}

/** An altered image is shown as far as it can be read, and then reported. */
export function inspect(name: string, flags: { json?: boolean; layout?: string }): void {
  const file = openUploadFile(name, parseUploadFile);
  const program = programOf(name, file, flags.layout);
  printResult(flags.json ? JSON.stringify(describeProgram(program), undefined, 2) : asText(program));
  if (file.damage) throw about(name, file.damage);
}
