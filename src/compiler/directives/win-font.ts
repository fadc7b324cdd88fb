import type { Argument, Span } from '../../../grammar/syntax.js';
import { charactersOf, type Region, scriptName } from '../../assets/fonts/charsets.js';
import { bestFace, FontFinder, type FontStyle } from '../../assets/fonts/find-font.js';
import { type FaceInfo, facesIn, rangesOf } from '../../assets/fonts/sfnt.js';
import { rasteriseFont } from '../../assets/fonts/win-font.js';
import { encodeFxt } from '../../assets/formats/fxt.js';
import { hex } from '../../support/bytes.js';
import { displayPath, readInput } from '../../support/files.js';
import { LIMITS } from '../../support/limits.js';
import { plural } from '../../support/words.js';
import type { Build } from '../build.js';
import { at, placed, SourceError } from '../diagnostics.js';
import { evaluate, evaluateWithin } from '../evaluate.js';
import { findFile } from '../load-file.js';
import type { Arguments, Directive } from './arguments.js';
import { storeFont } from './fonts.js';
import { exportName } from './pictures.js';

interface OpenedFace {
  /** As the source names it. */
  family: string;
  file: string;
  bytes: Uint8Array;
  face: FaceInfo;
}

/** In `52 + 55-60`, the signs are no arithmetic: `+` starts a region and `-` ends one. */
function regionsIn(build: Build, node: Argument): Region[] {
  if (node.type !== 'binary' || (node.operator !== '+' && node.operator !== '-')) {
    const code = evaluate(build, node);
    return [[code, code]];
  }
  const regions = regionsIn(build, node.left);
  const code = evaluate(build, node.right);
  if (node.operator === '+') regions.push([code, code]);
  else regions[regions.length - 1] = [regions[regions.length - 1][0], code];
  return regions;
}

function readRegions(build: Build, nodes: Argument[]): Region[] {
  const groups = nodes.map((node) => regionsIn(build, node));
  const isPair = groups.length === 2 && groups.every((group) => group.length === 1 && group[0][0] === group[0][1]);
  return isPair ? [[groups[0][0][0], groups[1][0][0]]] : groups.flat();
}

function openFamily(build: Build, family: string, span: Span, style: FontStyle): OpenedFace {
  build.fontFinder ??= new FontFinder([build.projectFolder, ...(build.options.fontDirs ?? [])]);
  const { face, substitute } = build.fontFinder.find(family, style);
  const file = displayPath(face.file);
  if (substitute) {
    build.warn(
      'font-substituted',
      span,
      `the font "${family}" was not found, so ${file} is used`,
      'put its file into the project or a --font-dir, or name a <file.ttf>',
    );
  }
  build.dependencies.add(face.file);
  return { family, file, bytes: at(span, () => readInput(face.file)), face };
}

function openFace(build: Build, args: Arguments, name: Argument, style: FontStyle): OpenedFace {
  if (name.type === 'quoted') return openFamily(build, name.text.replaceAll('\u00a0', ' '), name, style);
  if (name.type !== 'path') throw args.error(name, 'expected a font name in quotes, or a <file>');
  const file = findFile(build, name);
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
  const definition = build.define(args.address('font'), args.span);
  const name = args.next('the font name');
  const script = args.number('the script', -255, 255);
  const styleBits = args.number('the style', 0, 255);
  const regionNodes = args.rest();
  const heightNode = regionNodes.pop();
  if (!heightNode || regionNodes.length === 0) throw args.error(args.span, 'the regions or the height are missing');
  const height = evaluateWithin(build, heightNode, 'the height', 1, LIMITS.fontHeight);
  const characters = at(regionNodes[0], () => charactersOf(script, readRegions(build, regionNodes)));
  if (styleBits > 3)
    build.warn(
      'ignored-directive',
      args.span,
      `only bold (1) and italic (2) of the style ${styleBits} are known`,
      'use 0..3',
    );
  const style = { bold: (styleBits & 1) !== 0, italic: (styleBits & 2) !== 0 };

  const { family, file, bytes, face } = openFace(build, args, name, style);
  const { font, missing } = await rasteriseFont(bytes, face, style, characters, height).catch((error) =>
    Promise.reject(placed(name, error, file)),
  );
  if (missing.length > 0) {
    const shown = missing.slice(0, 8).map((point) => `${String.fromCodePoint(point)} (U+${hex(point, 4)})`);
    const message = `${file} lacks ${plural(missing.length, 'character')}: ${shown.join(', ')}${missing.length > shown.length ? ', ...' : ''}`;
    build.warn('missing-glyph', name, message, 'use another font, or leave them out of the regions');
  }
  const codes = [...characters.keys()];
  const details = [
    scriptName(script),
    ['N', 'B', 'I', 'BI'][styleBits & 3],
    `${Math.min(...codes)}-${Math.max(...codes)}`,
    height,
  ];
  const exported = (): string => [exportName(definition, family), ...details].join('_');
  at(name, () => storeFont(build, definition, font, exported));
  if (build.exporting.winFonts)
    build.exports.push({
      name: `${exported()}.fxt`,
      content: () => encodeFxt(font, `${face.names[0]}, ${height} dots high`),
    });
}

export const WIN_FONT_DIRECTIVES: Record<string, Directive> = {
  WinFont: { usage: 'number[page], "name" or <file>, script, style, regions, height', run: defineWinFont },
};
