import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { charactersOf } from '../../assets/fonts/charsets.js';
import { faceFor } from '../../assets/fonts/find-font.js';
import { decodeFont } from '../../assets/fonts/font-file.js';
import { encodeFxt } from '../../assets/fonts/fxt.js';
import { isPcf } from '../../assets/fonts/pcf.js';
import { rasteriseFont } from '../../assets/fonts/rasterise.js';
import { facesIn, isSfnt, rangesOf } from '../../assets/fonts/sfnt.js';
import { isBdf } from '../../assets/fonts/x11-font.js';
import { unpackedStart } from '../../assets/inflate.js';
import { picturesToBlh, picturesToG16 } from '../../assets/pictures/encode.js';
import { findingsOnDelays } from '../../assets/pictures/files/animation.js';
import { encodeBmp } from '../../assets/pictures/files/bmp.js';
import { decodeFrames, isPicture } from '../../assets/pictures/files/decode.js';
import { encodePng } from '../../assets/pictures/files/sharp.js';
import { defaultOptions, hasTransparency, preparePictures } from '../../assets/pictures/options.js';
import { contactSheet, fontSheet } from '../../assets/pictures/sheet.js';
import type { BitmapFont } from '../../formats/bitmap-font.js';
import { BLH_LIMIT } from '../../formats/blh.js';
import { isFh7 } from '../../formats/fh7.js';
import { g16Pictures, i16Payload, isG16, isI16File, parseG16, trimG16 } from '../../formats/g16.js';
import type { Finding, Picture, Size } from '../../formats/picture.js';
import type { Depth } from '../../formats/rows.js';
import { encodeFont, fromBitmapFont, openFont } from '../../formats/stored-font.js';
import { hasText } from '../../support/bytes.js';
import { readInput } from '../../support/disk.js';
import { errorWithSubject, InputError } from '../../support/errors.js';
import { listOf, plural } from '../../support/words.js';
import { writeOutputs } from '../files/write.js';
import { examples } from '../options/help-texts.js';
import { integer, pair } from '../options/values.js';
import { printMessage, printResult, UsageError } from '../terminal/output.js';

interface ConvertFlags {
  maxSize?: Size;
  depth?: string;
  dithering?: number;
  transparent?: number;
  svgSize?: Size;
  svgColor?: number;
  size?: number;
  chars?: [number, number];
  script?: number;
}

const FORMATS = ['.g16', '.blh', '.fxt', '.png', '.bmp'];
/** The first bytes of WOFF2, for which the font reader has a message of its own, and of text in UTF-16. */
const FONT_STARTS = ['wOF2', '\xff\xfe', '\xfe\xff'];
const PICTURE_NAME = /\.(bmp|gif|png|jpe?g|tga|blh|tiff?|webp|svgz?)$/i;

/** An FXT font has no signature, so any text file may be one. A binary file needs a font's signature. */
function mayBeFont(bytes: Uint8Array): boolean {
  const isKnown =
    [isSfnt, isPcf, isFh7].some((test) => test(bytes)) || FONT_STARTS.some((start) => hasText(bytes, 0, start));
  return isKnown || !unpackedStart(bytes).subarray(0, 1024).includes(0);
}

async function asPictureFile(picture: Picture, format: string): Promise<Uint8Array> {
  return format === '.png' ? encodePng(picture, hasTransparency(picture, 255)) : encodeBmp(picture);
}

async function drawCharacters(
  bytes: Uint8Array,
  { size, chars = [32, 255], script = 0 }: ConvertFlags,
): Promise<BitmapFont> {
  const faces = facesIn(rangesOf(bytes));
  const face = faces.length > 0 && faceFor(faces, faces[0], script);
  if (!face) throw new InputError('the font is damaged or cut short', 'copy it again');
  const { font, missing } = await rasteriseFont(bytes, face, face, charactersOf(script, [chars]), size);
  if (missing.length > 0)
    printMessage(
      'warning',
      `the font lacks ${plural(missing.length, 'character')}: ${String.fromCodePoint(...missing.slice(0, 20))}`,
    );
  return font;
}

async function convertFont(
  bytes: Uint8Array,
  name: string,
  format: string,
  flags: ConvertFlags,
): Promise<Uint8Array | string> {
  if (format === '.blh')
    throw new InputError('this is a font, but a BLH file can only contain a picture', 'write .fxt, .g16 or .png');
  // A colour font has no 1-bit form, but can be shown and copied.
  if (isG16(bytes) && format !== '.fxt')
    return format === '.g16' ? trimG16(bytes) : asPictureFile(fontSheet(openFont(bytes)), format);
  const choosesCharacters = flags.script !== undefined || flags.chars !== undefined;
  const font =
    isSfnt(bytes) || (choosesCharacters && (isBdf(bytes) || isPcf(bytes)))
      ? await drawCharacters(bytes, flags)
      : decodeFont(bytes);
  if (format === '.fxt') return encodeFxt(font, `Converted from ${name}`);
  return format === '.g16' ? encodeFont(font, 'G16') : asPictureFile(fontSheet(fromBitmapFont(font)), format);
}

async function convertPicture(
  bytes: Uint8Array,
  format: string,
  flags: ConvertFlags,
  findings: Finding[],
): Promise<Uint8Array> {
  if (format === '.fxt')
    throw new InputError('this is a picture, but an FXT file can only contain a font', 'write .g16, .blh or .png');
  const limit = format === '.blh' ? BLH_LIMIT : 0xffff;
  const defaults = defaultOptions(flags.maxSize ?? { width: limit, height: limit });
  const { dithering = defaults.dithering, transparent = 0, depth = defaults.maxDepth } = flags;
  const options = { ...defaults, dithering, makeTransparent: transparent, maxDepth: Number(depth) as Depth };
  const wanted = format === '.blh' ? 1 : Number.POSITIVE_INFINITY;
  const frames = await decodeFrames(isI16File(bytes) ? i16Payload(bytes) : bytes, wanted, { ...options, ...flags });
  findings.push(...(frames[0].findings ?? []), ...(format === '.g16' ? findingsOnDelays(frames) : []));
  if (format === '.g16') return picturesToG16(frames, options, findings);
  if (format === '.blh') return picturesToBlh(frames, options, findings);
  // With --depth, the file shows what the display would store.
  const pictures = flags.depth
    ? g16Pictures(parseG16(picturesToG16(frames, options, findings)), wanted)
    : preparePictures(frames, options);
  return asPictureFile(pictures.length > 1 ? contactSheet(pictures, 8, 2) : pictures[0], format);
}

async function convert(input: string, output: string, flags: ConvertFlags): Promise<void> {
  const format = path.extname(output).toLowerCase();
  if (!FORMATS.includes(format))
    throw new UsageError(
      `cannot tell the output format from the name ${output}`,
      `end its name with ${listOf(FORMATS, 'or')}`,
    );
  const bytes = readInput(input);
  if (isSfnt(bytes) && !flags.size)
    throw new UsageError(`${input} is an outline font, which needs a size`, 'pass --size with its height in pixels');
  const findings: Finding[] = [];
  let converted: Uint8Array | string;
  try {
    // G16 holds both. The frames of a picture are numbered from 1, and the glyphs of a font by their character codes.
    const isFont = isG16(bytes)
      ? format === '.fxt' || parseG16(bytes).first !== 1
      : !isPicture(bytes) && !isI16File(bytes) && !PICTURE_NAME.test(input) && mayBeFont(bytes);
    converted = await (isFont
      ? convertFont(bytes, path.basename(input), format, flags)
      : convertPicture(bytes, format, flags, findings));
  } catch (error) {
    throw errorWithSubject(input, error);
  }
  for (const finding of findings) {
    if ('note' in finding) printMessage('note', `${input} ${finding.message}`);
    else printMessage('warning', `${input} ${finding.message}`, finding.fix);
  }
  writeOutputs([{ file: output, content: converted }], { inputs: [input] });
  printResult(`Wrote ${output} (${plural(Buffer.byteLength(converted), 'byte')}).`);
}

function sizeWithin(low: number, high: number): (text: string) => Size {
  return (text): Size => {
    const [width, height] = pair(text, /[x,]/i, 'WIDTHxHEIGHT', low, high);
    return { width, height };
  };
}

export function register(program: Command): void {
  program
    .command('convert')
    .description('convert a picture or a font to another file format')
    .argument('<in>', 'the file to read: a picture, or an FXT, BDF, PCF, G16, TrueType, OpenType, OTB or WOFF font')
    .argument('<out>', 'the file to write. Its extension chooses the format: .g16, .blh, .fxt, .png or .bmp')
    .option(
      '--max-size <WxH>',
      'shrink a larger picture to fit this size in pixels, such as 100x60 (like MaxSize:)',
      sizeWithin(1, 0xffff),
    )
    .addOption(
      new Option('--depth <bits>', 'use at most this many bits for each pixel (like MaxColorDepth:)').choices([
        '1',
        '4',
        '8',
        '16',
      ]),
    )
    .option(
      '--dithering <n>',
      'imitate missing colours with a mix of pixels: 0 never, 1 for true-colour files, 2 for files with a palette, 3 for both (like Dithering:)',
      integer(0, 3),
    )
    .option(
      '--transparent <n>',
      'make the colour of one pixel transparent: from 1 (top left) row by row to 9 (bottom right), or 0 for none (like MakeTransparent:)',
      integer(0, 9),
    )
    .option(
      '--svg-size <WxH>',
      'draw an SVG file to fit this size in pixels, such as 48x48 (like SvgSize:)',
      sizeWithin(0, 0x7fff),
    )
    .option(
      '--svg-color <RRGGBB>',
      'the colour for currentColor in an SVG file, such as FF8000 (like SvgColor:)',
      (text) => {
        if (/^[#$]?[\da-f]{6}$/i.test(text)) return Number.parseInt(text.slice(-6), 16);
        throw new InvalidArgumentError('Give six hexadecimal digits, such as FF8000.');
      },
    )
    .option(
      '--size <pixels>',
      'the height at which to draw a TrueType, OpenType or WOFF font, such as 16',
      integer(1, 512),
    )
    .option(
      '--chars <first-last>',
      'the character codes to draw, such as 48-57 for the digits (default: 32-255)',
      (text) => pair(text, /-/, '32-127', 0, 0x10ffff),
    )
    .option(
      '--script <n>',
      'the Windows character set, as in WinFont: 0 is Western, 238 Central European and 204 Cyrillic (default: 0)',
      integer(-255, 255),
    )
    .addHelpText(
      'after',
      examples('edipc convert logo.png logo.g16 --max-size 100x60', 'edipc convert font.ttf font.fxt --size 16'),
    )
    .action(convert);
}
