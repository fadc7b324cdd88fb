import { type Command, InvalidArgumentError, Option } from 'commander';
import { anglesOf, type Design, drawFace, drawNeedle, NEEDLE_MARK, THEMES, type Zone } from '../../assets/dial/draw.js';
import { type Interval, valuesOf } from '../../assets/dial/scale.js';
import { bestFace, FontFinder, type FoundFace } from '../../assets/fonts/find-font.js';
import { facesIn, rangesOf } from '../../assets/fonts/sfnt.js';
import { textOutline } from '../../assets/fonts/text-outline.js';
import { hasText } from '../../support/bytes.js';
import { readInput } from '../../support/disk.js';
import { InputError, withErrorSubject } from '../../support/errors.js';
import { type FileKind, writeOutputs } from '../files/write.js';
import { examples } from '../options/help-texts.js';
import { integer, repeated } from '../options/values.js';
import { printResult, printStatus, UsageError } from '../terminal/output.js';

interface DialFlags extends Pick<Design, 'size' | 'range' | 'sweep' | 'step' | 'minor' | 'caption'> {
  output: string;
  zone?: Zone[];
  theme: keyof typeof THEMES;
  faceColor?: string;
  textColor?: string;
  needleColor?: string;
  background?: string;
  font: string;
  force?: boolean;
}

const NEEDLE: FileKind = {
  noun: 'a needle that edipc dial drew',
  recognises: (bytes) => hasText(bytes, 0, NEEDLE_MARK.trimEnd()),
};

function findFace(font: string): FoundFace {
  if (/[\\/]|\.(ttf|otf|ttc|woff2?)$/i.test(font)) {
    const faces = facesIn(rangesOf(readInput(font)));
    const face = faces.length > 0 && bestFace(faces, faces[0]);
    if (face) return { ...face, file: font };
    throw new InputError(`${font} is not a font that edipc can read`, 'use a .ttf, .otf, .ttc or .woff file');
  }
  const { face, substitute } = new FontFinder([]).find(font, { bold: false, italic: false });
  if (substitute) throw new InputError(`no font is called "${font}"`, "give --font the font's file, or leave it out");
  return face;
}

function outliner(face: FoundFace): Design['outline'] {
  const bytes = readInput(face.file);
  return (text, size) => {
    const outline = withErrorSubject(face.file, () => textOutline(bytes, face, text, size));
    if (outline.missing.length === 0) return outline;
    const missing = String.fromCodePoint(...outline.missing);
    throw new InputError(`${face.file}: the font lacks "${missing}"`, 'choose another font with --font');
  };
}

const rangeText = ({ low, high }: Interval): string => `${low}..${high}`;

function dial(flags: DialFlags): void {
  const { output, range, zone: zones = [], background, force } = flags;
  if (!/\.svg$/i.test(output)) throw new UsageError(`cannot write an SVG to ${output}`, 'end its name with .svg');
  if (/[<>?]/.test(output))
    throw new UsageError(`the file name ${output} cannot be used in a source`, 'leave <, > and ? out of the name');
  const stray = zones.find(({ low, high }) => low < range.low || high > range.high);
  if (stray)
    throw new UsageError(
      `the zone ${rangeText(stray)} is not inside the range ${rangeText(range)}`,
      'change --zone or --range',
    );

  const theme = THEMES[flags.theme];
  const { faceColor: face = theme.face, textColor: text = theme.text, needleColor: needle = theme.needle } = flags;
  const font = findFace(flags.font);
  const design = { ...flags, zones, colors: { face, text, needle, background }, outline: outliner(font) };
  const needleFile = output.replace(/\.svg$/i, '-needle$&');
  const files = [
    { file: output, content: drawFace(design) },
    { file: needleFile, content: drawNeedle(design), replaces: NEEDLE },
  ];
  writeOutputs(files, { inputs: [font.file], force });

  const { low, high } = valuesOf(range);
  printStatus(`Wrote ${output} and ${needleFile}. Paste this into a source in the current folder:`);
  printResult(`Instrument: 1 <${output}>, <${needleFile}>, ${anglesOf(flags.sweep).join(', ')}, ${high - low + 1}`);
  printResult(`; In a macro, #IP 1, 0, 0, 1, 0, ${low}, ${high} places it.`);
  printResult(`; Then #IA 1, ${low} points at ${range.low}, and #IA 1, ${high} at ${range.high}.`);
}

const NUMBER = /^[-+]?\d{1,7}(?:\.\d{1,4})?$/;
const COLORS = new Map([
  ['red', 'ef4938'],
  ['orange', 'ff9a29'],
  ['yellow', 'f7cf31'],
  ['green', '39be7b'],
  ['blue', '429ef7'],
  ['black', '000000'],
  ['white', 'ffffff'],
]);

function positive(text: string): number {
  if (NUMBER.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, such as 10 or 0.5.');
}

function interval(text: string): Interval {
  const ends = text.split('..');
  const [low, high] = ends.map(Number);
  if (ends.length === 2 && ends.every((end) => NUMBER.test(end)) && low < high) return { low, high };
  throw new InvalidArgumentError('Write it as LOW..HIGH, with the lower value first, such as -20..60 or 0..2.5.');
}

function color(text: string): string {
  const digits = COLORS.get(text.toLowerCase()) ?? /^[#$]?([\da-f]{6})$/i.exec(text)?.[1];
  if (digits) return `#${digits}`;
  throw new InvalidArgumentError(
    `Give six hexadecimal digits, such as FF8000, or one of ${[...COLORS.keys()].join(', ')}.`,
  );
}

function zone(text: string): Zone {
  const parts = text.split(':');
  if (parts.length !== 2) throw new InvalidArgumentError('Write it as LOW..HIGH:COLOR, such as 80..100:red.');
  return { ...interval(parts[0]), color: color(parts[1]) };
}

export function register(program: Command): void {
  program
    .command('dial')
    .description(
      'draw the face and the needle of a round instrument as SVG files, and print the source line that uses them',
    )
    .requiredOption(
      '-o, --output <face.svg>',
      'write the face to this file. For speed.svg, the needle is written to speed-needle.svg',
    )
    .option('--size <pixels>', 'the width and height of the face, from 48 to 480', integer(48, 480), 160)
    .addOption(
      new Option('--range <low..high>', 'the first and last value of the scale, such as -20..60')
        .argParser(interval)
        .default(interval('0..100'), '0..100'),
    )
    .option('--sweep <degrees>', 'the angle that the scale covers, from 30 to 360', integer(30, 360), 270)
    .option(
      '--step <value>',
      'the distance between main ticks, in the units of the scale (default: a round number that suits the range)',
      positive,
    )
    .option(
      '--minor <parts>',
      'divide each step into this many parts with small ticks. 1 draws no small ticks',
      integer(1, 20),
    )
    .option(
      '--zone <low..high:color>',
      'mark a part of the scale with a colour, such as 80..100:red (may be repeated)',
      repeated(zone),
    )
    .option('--caption <text>', 'a text below the centre, such as km/h')
    .addOption(
      new Option('--theme <name>', 'the set of colours to start from').choices(['dark', 'light']).default('dark'),
    )
    .option('--face-color <color>', 'the colour of the face: RRGGBB such as FF8000, or a name such as white', color)
    .option('--text-color <color>', 'the colour of the numbers, the ticks and the rim', color)
    .option('--needle-color <color>', 'the colour of the needle', color)
    .option(
      '--background <color>',
      'the colour of the screen behind the instrument, which gives a smooth rim (default: transparent)',
      color,
    )
    .option(
      '--font <family|file>',
      'the font of the numbers and the caption: a family name or a font file',
      'DejaVu Sans',
    )
    .option('-f, --force', "overwrite an unrelated file that has the name of the needle's file")
    .addHelpText('after', examples('edipc dial -o speed.svg --range 0..120 --zone 100..120:red --caption km/h'))
    .action(dial);
}
