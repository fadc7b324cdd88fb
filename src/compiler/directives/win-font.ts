import type { Argument, Span } from '../../../grammar/syntax.js';
import type { BitmapFont } from '../../assets/fonts/bitmap-font.js';
import {
  type Characters,
  charactersOf,
  codePageOf,
  type Region,
  SYMBOL_SCRIPT,
  scriptName,
} from '../../assets/fonts/charsets.js';
import { bestFace, type FontStyle } from '../../assets/fonts/find-font.js';
import { encodeFont } from '../../assets/fonts/font-file.js';
import { type FaceInfo, facesIn, rangesOf } from '../../assets/fonts/sfnt.js';
import { rasteriseFont } from '../../assets/fonts/win-font.js';
import { encodeFxt } from '../../assets/formats/fxt.js';
import { LIMITS } from '../../support/limits.js';
import type { Build, Scope } from '../build.js';
import { reportLacking } from '../characters/advice.js';
import { charactersOnPage, charactersToDraw, fontOnPage } from '../characters/automatic-font.js';
import { codesOn } from '../characters/code-plan.js';
import { AUTO, winFontCharacters } from '../characters/font-characters.js';
import type { Definition } from '../definitions.js';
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
      `${file.name} is no font that WinFont reads, or is cut short`,
      'use a .ttf, .otf, .ttc, .otb, .woff, BDF or PCF; FXT and G16 go with Font:',
    );
  return { family: face.names[0] ?? 'font', file: file.name, bytes, face };
}

interface WinFont extends OpenedFace {
  name: Argument;
  script: number;
  styleBits: number;
  style: FontStyle;
  characters: Characters;
  height: number;
}

function readWinFont(build: Build, args: Arguments): WinFont {
  const name = args.next('the font name');
  const script = args.number('the script', -255, 255);
  const styleBits = args.number('the style', 0, 255);
  const regionNodes = args.rest();
  const heightNode = regionNodes.pop();
  if (!heightNode || regionNodes.length === 0) throw args.error(args.span, 'the regions or the height are missing');
  const height = evaluateWithin(build, heightNode, 'the height', 1, LIMITS.fontHeight);
  const characters = at(regionNodes[0], () => charactersOf(script, readRegions(build, regionNodes)));
  if (styleBits > 3) {
    const message = `only bold (1) and italic (2) of the style ${styleBits} are known`;
    build.reporter.warn('ignored-directive', args.place, message, 'use 0..3');
  }
  const style = { bold: (styleBits & 1) !== 0, italic: (styleBits & 2) !== 0 };
  return { ...openFace(build, args, name, style), name, script, styleBits, style, characters, height };
}

function draw({ conversions }: Build, winFont: WinFont, characters: Characters): ReturnType<typeof rasteriseFont> {
  const { bytes, face, style, height, name, file } = winFont;
  return conversions
    .cached({ bytes, face, style, characters, height }, (job) =>
      rasteriseFont(job.bytes, job.face, job.style, job.characters, job.height),
    )
    .catch((error) => Promise.reject(placed(name, error, file)));
}

function store(build: Build, definition: Definition, winFont: WinFont, font: BitmapFont): void {
  const { name, family, face, script, styleBits, characters, height } = winFont;
  const codes = [...characters.keys()];
  const details = [
    scriptName(script),
    ['N', 'B', 'I', 'BI'][styleBits & 3],
    `${Math.min(...codes)}-${Math.max(...codes)}`,
    height,
  ];
  const exported = [exportName(definition, family), ...details].join('_');
  const { format, rle } = fontStorage(build);
  at(name, () => storeFont(build, definition, encodeFont(font, format, rle), exported));
  if (build.exports.wanted.ExportWinFont)
    build.exports.files.push({
      name: `${exported}.fxt`,
      content: () => encodeFxt(font, `${face.names[0]}, ${height} dots high`),
    });
}

async function defineByScript(build: Build, definition: Definition, winFont: WinFont): Promise<void> {
  const { name, file, script, characters } = winFont;
  const { font, missing } = await draw(build, winFont, characters);
  const lacking = missing.map((point) => String.fromCodePoint(point));
  reportLacking(build.reporter, build.sources.place(name), { face: file, characters: lacking });
  // A symbol font is meant to draw other things than were typed.
  if (script !== SYMBOL_SCRIPT) definition.characters = winFontCharacters(characters, codePageOf(script));
  store(build, definition, winFont, font);
}

/** The script is passed over: the regions are codes, and the plan says which characters have them. */
async function defineAutomatic(build: Build, definition: Definition, winFont: WinFont): Promise<void> {
  const covered = new Set(winFont.characters.keys());
  definition.automaticCodes = covered;
  const { plan } = build.codes;
  // The first pass only gathers the texts.
  if (!plan) return;
  const { font, missing } = await draw(build, winFont, charactersToDraw(covered, plan));
  const otherPages = definition.page === 0 ? [...plan.keys()].filter((page) => page > 0) : [];
  const copies = otherPages.map((page): Definition => ({ ...definition, page, automaticCodes: undefined }));
  for (const each of [definition, ...copies]) {
    const characters = charactersOnPage(covered, codesOn(plan, each.page));
    const lacking = [...characters.values()].filter((point) => missing.includes(point));
    each.lacking = { face: winFont.file, characters: lacking.map((point) => String.fromCodePoint(point)) };
    each.characters = winFontCharacters(characters, AUTO);
    store(build, each, winFont, fontOnPage(font, characters));
  }
  // A font of figures, say, is the same on every page.
  const drawsOthers = (copy: Definition): boolean =>
    [...covered].some((code) => copy.characters?.at(code) !== definition.characters?.at(code));
  definition.forPages = copies.filter(drawsOthers);
}

async function defineWinFont(build: Build, args: Arguments): Promise<void> {
  const definition = build.definitions.define(args.address('font'), args.place);
  const winFont = readWinFont(build, args);
  const isAutomatic = build.codes.isAutomatic && winFont.script >= 0 && winFont.script !== SYMBOL_SCRIPT;
  await (isAutomatic ? defineAutomatic : defineByScript)(build, definition, winFont);
}

export const WIN_FONT_DIRECTIVES: Record<string, Directive> = {
  WinFont: { usage: 'number[page], "name" or <file>, script, style, regions, height', run: defineWinFont },
};
