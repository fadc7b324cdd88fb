// Turns a program back into a project: a source, and files for its fonts and pictures, that build to the same bytes.

import { decodeFont } from '../../assets/fonts/font-file.js';
import { encodeFxt } from '../../assets/fonts/fxt.js';
import { picturesToBlh, picturesToG16, picturesToTiled } from '../../assets/pictures/encode.js';
import { encodeBmp } from '../../assets/pictures/files/bmp.js';
import { decodePicture } from '../../assets/pictures/files/decode.js';
import { defaultOptions, type PictureOptions } from '../../assets/pictures/options.js';
import { FONT_CODE_TABLE } from '../../displays/characters.js';
import { disassemble, quoteBytes } from '../../displays/commands/disassemble.js';
import { directiveOf, fileStemOf, isMacroKind, isSystemMacro, labelOf } from '../../displays/kinds.js';
import type { Target } from '../../displays/targets/target.js';
import { decodeBlh, splitBlhStates } from '../../formats/blh.js';
import { encodeG16, framePicture, g16Pictures, i16File, isG16, parseG16, trimG16 } from '../../formats/g16.js';
import { bitPicture, type Picture } from '../../formats/picture.js';
import { encodeFont } from '../../formats/stored-font.js';
import { decodeTiled } from '../../formats/tiles.js';
import { beforeNul, sameBytes } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import type { Entry, Program } from '../program.js';

/** The files are checked with these options, so the decompiled source sets the same ones with OPTION_LINES. */
const OPTIONS: PictureOptions = { ...defaultOptions({ width: 0xffff, height: 0xffff }), dithering: 0 };
const OPTION_LINES = ['MaxSize: 65535, 65535, 1', 'Dithering: 0'];

/** A way to write an object, and what the compiler would make of the files. */
interface Form {
  extension: string;
  write(): Uint8Array[];
  build(contents: Uint8Array[]): Uint8Array | Promise<Uint8Array>;
}

const decodeEach = (contents: Uint8Array[]): Promise<Picture[]> => Promise.all(contents.map(decodePicture));

function formsOf({ fontFormat, pictureFormat }: Target, entry: Entry): Form[] {
  const { kind, data } = entry;
  const asG16: Form[] = isG16(data)
    ? [{ extension: 'g16', write: () => [data], build: ([file]) => trimG16(file) }]
    : [];
  if (kind.startsWith('block')) return [];
  if (kind === 'instrument')
    return isG16(data, 'I16') ? [{ extension: 'i16', write: () => [i16File(data)], build: () => data }] : [];
  if (kind === 'font') {
    const write = (): Uint8Array[] => [Buffer.from(encodeFxt(decodeFont(data), labelOf(entry)))];
    return [{ extension: 'fxt', write, build: ([file]) => encodeFont(decodeFont(file), fontFormat) }, ...asG16];
  }
  if (kind === 'pattern' || kind === 'border') {
    const { states, ...colors } = decodeTiled(kind, data);
    const header = { ...colors, bits: 8, first: 1 } as const;
    const build = async (files: Uint8Array[]): Promise<Uint8Array> =>
      picturesToTiled(kind, await decodeEach(files), OPTIONS);
    return [
      { extension: 'bmp', write: () => states.map((state) => encodeBmp(framePicture(header, state))), build },
      { extension: 'g16', write: () => states.map((state) => encodeG16(header, [state], 0)), build },
    ];
  }
  if (pictureFormat === 'BLH') {
    const write = (): Uint8Array[] => splitBlhStates(data).map((state) => encodeBmp(bitPicture(decodeBlh(state))));
    return [{ extension: 'bmp', write, build: async (files) => picturesToBlh(await decodeEach(files), OPTIONS) }];
  }
  const asBmp = (oneBit: boolean): Form => ({
    extension: 'bmp',
    write: () =>
      g16Pictures(parseG16(data), kind === 'button' ? 2 : 1).map((picture) =>
        encodeBmp({ ...picture, oneBit: oneBit && picture.oneBit }),
      ),
    build: async (files) => picturesToG16(await decodeEach(files), OPTIONS),
  });
  return kind === 'animation' ? asG16 : [asBmp(true), asBmp(false), ...asG16];
}

/** Writes an object as files, in the format that is easiest to edit among those that compile back to the same bytes. */
async function objectFiles(
  target: Target,
  entry: Entry,
): Promise<{ extension: string; contents: Uint8Array[] } | undefined> {
  for (const { extension, write, build } of formsOf(target, entry)) {
    try {
      const contents = write();
      if (sameBytes(await build(contents), entry.data)) return { extension, contents };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

export const MAIN_SOURCE = 'main.kmc';

const numberOf = ({ number, page }: Entry): string => `${number}${page ? `[${page}]` : ''}`;

async function objectLine(program: Program, entry: Entry, files: Map<string, Uint8Array>): Promise<string> {
  const { kind, data } = entry;
  const found = await objectFiles(program.target, entry);
  const { extension, contents } = found ?? { extension: 'bin', contents: [data] };
  const paths = contents.map((content, state) => {
    const folder = kind.startsWith('block') ? 'unknown' : `${kind}s`;
    const name = `${folder}/${fileStemOf(entry)}${state ? '-pressed' : ''}.${extension}`;
    files.set(name, content);
    return `<${name.replace('/', '\\')}>`;
  });
  return `${found ? `${directiveOf(kind)}:` : `Raw: "${kind}",`} ${numberOf(entry)} ${paths.join(', ')}`;
}

/** The files of a project that builds to the program, by their relative paths. The source keeps the stored order. */
export async function decompile(program: Program): Promise<Map<string, Uint8Array>> {
  const { target, title } = program;
  const files = new Map<string, Uint8Array>();
  const lines = [
    `${target.name} ${quoteBytes(title, false)}`,
    '',
    FONT_CODE_TABLE,
    '',
    '; The pictures are as the display holds them.',
    ...OPTION_LINES,
  ];
  // A TFT keeps objects and macros apart, so the source can begin with the objects.
  const isLate = ({ kind }: Entry): number => Number(target.layout.format === 'DF' && isMacroKind(kind));
  let previous: string | undefined;
  for (const entry of program.entries.toSorted((a, b) => isLate(a) - isLate(b))) {
    const { kind, data } = entry;
    if (isMacroKind(kind) || kind !== previous) lines.push('');
    previous = kind;
    if (kind === 'string') lines.push(`String: ${numberOf(entry)} ${quoteBytes(beforeNul(data))}`);
    else if (!isMacroKind(kind)) lines.push(await objectLine(program, entry, files));
    else {
      lines.push(`${directiveOf(kind)}:${isSystemMacro(kind) ? '' : ` ${numberOf(entry)}`}`);
      for (const line of disassemble(target, data)) lines.push(`\t${line}`);
    }
  }
  return files.set(MAIN_SOURCE, Buffer.from(`${lines.join('\n')}\n`));
}
