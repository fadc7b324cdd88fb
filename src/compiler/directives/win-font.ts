import type { Argument, Span } from '../../../grammar/syntax.js';
import { charactersOf, type Region, scriptName } from '../../assets/fonts/charsets.js';
import { bestFace, type FontStyle } from '../../assets/fonts/find-font.js';
import { encodeFont } from '../../assets/fonts/font-file.js';
import { type FaceInfo, facesIn, rangesOf } from '../../assets/fonts/sfnt.js';
import { rasteriseFont } from '../../assets/fonts/win-font.js';
import { encodeFxt } from '../../assets/formats/fxt.js';
import { hex } from '../../support/bytes.js';
import { LIMITS } from '../../support/limits.js';
import { plural } from '../../support/words.js';
import type { Build, Scope } from '../build.js';
import { at, placed, SourceError } from '../diagnostics.js';
import { evaluate, evaluateWithin } from '../evaluate.js';
import { exportName } from '../exports.js';
import type { Arguments, Directive } from './arguments.js';
import { fontStorage, storeFont } from './fonts.js';

interface OpenedFace {
  /** As the source names it. */
  family: string;
  file: string;
  bytes: Uint8Array;
  face: FaceInfo;
}

/** In `52 + 55-60`, the signs are no arithmetic: `+` starts a region and `-` ends one. */
function regionsIn(scope: Scope, node: Argument): Region[] {
  if (node.type !== 'binary' || (node.operator !== '+' && node.operator !== '-')) {
    const code = evaluate(scope, node);
    return [[code, code]];
  }
  const regions = regionsIn(scope, node.left);
  const code = evaluate(scope, node.right);
  if (node.operator === '+') regions.push([code, code]);
  else regions[regions.length - 1] = [regions[regions.length - 1][0], code];
  return regions;
}

function readRegions(scope: Scope, nodes: Argument[]): Region[] {
  const groups = nodes.map((node) => regionsIn(scope, node));
  const isPair = groups.length === 2 && groups.every((group) => group.length === 1 && group[0][0] === group[0][1]);
  return isPair ? [[groups[0][0][0], groups[1][0][0]]] : groups.flat();
}

function openFamily({ sources, reporter }: Build, family: string, span: Span, style: FontStyle): OpenedFace {
  const { face, substitute } = sources.files.fonts.find(family, style);
  const file = sources.files.use(face.file, span);
  if (substitute) {
    const message = `the font "${family}" was not found, so ${file.name} is used`;
    const fix = 'put its file into the project or a --font-dir, or name a <file.ttf>';
    reporter.warn('font-substituted', sources.place(span), message, fix);
  }
  return { family, file: file.name, bytes: file.read(), face };
}

function openFace(build: Build, args: Arguments, name: Argument, style: FontStyle): OpenedFace {
  if (name.type === 'quoted') return openFamily(build, name.text.replaceAll('\u00a0', ' '), name, style);
  if (name.type !== 'path') throw args.error(name, 'expected a font name in quotes, or a <file>');
  const file = build.sources.find(name);
  const bytes = file.read();
  const face = bestFace(facesIn(rangesOf(bytes)), style);
  if (!face)
    throw new SourceError(
      name,
      `${file.name} is no TrueType or OpenType font, or is cut short`,
      'use a .ttf, .otf or .ttc; FXT and BDF go with Font:',
    );
  return { family: face.names[0] ?? 'font', file: file.name, bytes, face };
}

async function defineWinFont(build: Build, args: Arguments): Promise<void> {
  const { definitions, conversions, exports, reporter, sources } = build;
  const definition = definitions.define(args.address('font'), args.place);
  const name = args.next('the font name');
  const script = args.number('the script', -255, 255);
  const styleBits = args.number('the style', 0, 255);
  const regionNodes = args.rest();
  const heightNode = regionNodes.pop();
  if (!heightNode || regionNodes.length === 0) throw args.error(args.span, 'the regions or the height are missing');
  const height = evaluateWithin(build, heightNode, 'the height', 1, LIMITS.fontHeight);
  const characters = at(regionNodes[0], () => charactersOf(script, readRegions(build, regionNodes)));
  if (styleBits > 3)
    reporter.warn(
      'ignored-directive',
      args.place,
      `only bold (1) and italic (2) of the style ${styleBits} are known`,
      'use 0..3',
    );
  const style = { bold: (styleBits & 1) !== 0, italic: (styleBits & 2) !== 0 };

  const { family, file, bytes, face } = openFace(build, args, name, style);
  const { font, missing } = await conversions
    .cached({ bytes, face, style, characters, height }, (job) =>
      rasteriseFont(job.bytes, job.face, job.style, job.characters, job.height),
    )
    .catch((error) => Promise.reject(placed(name, error, file)));
  if (missing.length > 0) {
    const shown = missing.slice(0, 8).map((point) => `${String.fromCodePoint(point)} (U+${hex(point, 4)})`);
    const message = `${file} lacks ${plural(missing.length, 'character')}: ${shown.join(', ')}${missing.length > shown.length ? ', ...' : ''}`;
    reporter.warn('missing-glyph', sources.place(name), message, 'use another font, or leave them out of the regions');
  }
  const codes = [...characters.keys()];
  const details = [
    scriptName(script),
    ['N', 'B', 'I', 'BI'][styleBits & 3],
    `${Math.min(...codes)}-${Math.max(...codes)}`,
    height,
  ];
  const { format, rle } = fontStorage(build);
  const exported = [exportName(definition, family), ...details].join('_');
  at(name, () => storeFont(build, definition, encodeFont(font, format, rle), exported));
  if (exports.wanted.ExportWinFont)
    exports.files.push({
      name: `${exported}.fxt`,
      content: () => encodeFxt(font, `${face.names[0]}, ${height} dots high`),
    });
}

export const WIN_FONT_DIRECTIVES: Record<string, Directive> = {
  WinFont: { usage: 'number[page], "name" or <file>, script, style, regions, height', run: defineWinFont },
};
