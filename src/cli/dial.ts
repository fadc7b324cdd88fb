import { FontFinder, type FoundFace } from '../assets/fonts/find-font.js';
import { facesIn, rangesOf } from '../assets/fonts/sfnt.js';
import { textOutline } from '../assets/fonts/text-outline.js';
import { anglesOf, type Design, drawFace, drawNeedle, NEEDLE_MARK, THEMES, type Zone } from '../dial/draw.js';
import { type Interval, valuesOf } from '../dial/scale.js';
import { hasText } from '../support/bytes.js';
import { about, InputError } from '../support/errors.js';
import { readInput } from '../support/files.js';
import { printResult, printStatus, UsageError } from './output.js';
import { type FileKind, writeOutputs } from './write-outputs.js';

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
    const [face] = facesIn(rangesOf(readInput(font)));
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
    try {
      const outline = textOutline(bytes, face, text, size);
      if (outline.missing.length === 0) return outline;
      throw new InputError(
        `the font lacks "${String.fromCodePoint(...outline.missing)}"`,
        'choose another with --font',
      );
    } catch (error) {
      throw about(face.file, error);
    }
  };
}

const written = ({ low, high }: Interval): string => `${low}..${high}`;

export function dial(flags: DialFlags): void {
  const { output, range, zone: zones = [], background, force } = flags;
  if (!/\.svg$/i.test(output)) throw new UsageError(`cannot write an SVG to ${output}`, 'end its name with .svg');
  if (/[<>?]/.test(output))
    throw new UsageError(`a source could not name ${output}`, 'leave <, > and ? out of the name');
  const stray = zones.find(({ low, high }) => low < range.low || high > range.high);
  if (stray)
    throw new UsageError(`the zone ${written(stray)} leaves the range ${written(range)}`, 'change --zone or --range');

  const theme = THEMES[flags.theme];
  const { faceColor: face = theme.face, textColor: text = theme.text, needleColor: needle = theme.needle } = flags;
  const font = findFace(flags.font);
  const design = { ...flags, zones, colors: { face, text, needle, background }, outline: outliner(font) };
  const needleFile = output.replace(/\.svg$/i, '-needle$&');
  writeOutputs(
    [
      { file: output, content: drawFace(design) },
      { file: needleFile, content: drawNeedle(design), replaces: NEEDLE },
    ],
    { inputs: [font.file], force },
  );

  const { low, high } = valuesOf(range);
  printStatus(`Wrote ${output} and ${needleFile}. Paste this into a source in the current folder:`);
  printResult(`Instrument: 1 <${output}>, <${needleFile}>, ${anglesOf(flags.sweep).join(', ')}, ${high - low + 1}`);
  printResult(`; In a macro, #IP 1, 0, 0, 1, 0, ${low}, ${high} places it.`);
  printResult(`; Then #IA 1, ${low} points at ${range.low}, and #IA 1, ${high} at ${range.high}.`);
}
