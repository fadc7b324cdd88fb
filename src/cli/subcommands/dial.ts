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
    throw new InputError(`${font} is no font that edipc can read`, 'use a .ttf, .otf, .ttc or .woff file');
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
    throw new InputError(`${face.file}: the font lacks "${missing}"`, 'choose another with --font');
  };
}

const rangeText = ({ low, high }: Interval): string => `${low}..${high}`;

function dial(flags: DialFlags): void {
  const { output, range, zone: zones = [], background, force } = flags;
  if (!/\.svg$/i.test(output)) throw new UsageError(`cannot write an SVG to ${output}`, 'end its name with .svg');
  if (/[<>?]/.test(output))
    throw new UsageError(`a source could not name ${output}`, 'leave <, > and ? out of the name');
  const stray = zones.find(({ low, high }) => low < range.low || high > range.high);
  if (stray)
    throw new UsageError(
      `the zone ${rangeText(stray)} leaves the range ${rangeText(range)}`,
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
  throw new InvalidArgumentError('Write it as LOW..HIGH, the lower first, such as -20..60 or 0..2.5.');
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
    .description("draw an instrument's face and needle, and print the line that uses them")
    .requiredOption('-o, --output <face.svg>', 'the face; the needle goes beside it, as face-needle.svg')
    .option('--size <dots>', 'the width and height', integer(48, 480), 160)
    .addOption(new Option('--range <low..high>', 'the scale').argParser(interval).default(interval('0..100'), '0..100'))
    .option('--sweep <degrees>', 'the angle that the scale covers', integer(30, 360), 270)
    .option('--step <value>', 'from one main tick to the next (default: a round one)', positive)
    .option('--minor <parts>', 'into how many parts minor ticks cut a step; 1 for none', integer(1, 20))
    .option('--zone <low..high:color>', 'a coloured band, such as 80..100:red; may be repeated', repeated(zone))
    .option('--caption <text>', 'under the pivot, such as the unit')
    .addOption(new Option('--theme <name>', 'the default colours').choices(['dark', 'light']).default('dark'))
    .option('--face-color <color>', 'RRGGBB, or a name such as white', color)
    .option('--text-color <color>', 'of the figures, ticks and rim', color)
    .option('--needle-color <color>', 'of the needle', color)
    .option('--background <color>', "the screen's colour, for a smooth rim (default: transparent)", color)
    .option('--font <family|file>', 'of the figures and the caption', 'DejaVu Sans')
    .option('-f, --force', "replace another file that has the needle's name")
    .action(dial);
}
