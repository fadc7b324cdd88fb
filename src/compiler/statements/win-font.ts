import type { Argument } from '../../../grammar/syntax.js';
import {
  type Characters,
  charactersOf,
  codePageOf,
  type Region,
  SYMBOL_SCRIPT,
  scriptName,
} from '../../assets/fonts/charsets.js';
import { decodeFont } from '../../assets/fonts/font-file.js';
import { encodeFxt } from '../../assets/fonts/fxt.js';
import { type RasterisedFont, rasteriseFont } from '../../assets/fonts/rasterise.js';
import type { BitmapFont } from '../../formats/bitmap-font.js';
import { encodeFont } from '../../formats/stored-font.js';
import { decodeCp1252 } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { reportLacking } from '../code-tables/advice.js';
import { type CodePlan, codesOn, type PageCodes } from '../code-tables/code-plan.js';
import { AUTO, winFontCharacters } from '../code-tables/font-characters.js';
import { errorWithSpan, withErrorSpan } from '../diagnostics/diagnostics.js';
import { evaluate, evaluateWithin } from '../expressions/evaluate.js';
import { exportName } from '../outputs/exports.js';
import type { Pass, Scope } from '../pass.js';
import type { Definition } from '../program/definitions.js';
import type { Recipe } from '../program/recipe.js';
import type { Arguments } from './arguments.js';
import { fontStorage, reportFont } from './fonts.js';
import {
  type FaceRequest,
  type Found,
  filesInRecipe,
  findFont,
  type OpenFace,
  openFace,
  openFallback,
} from './win-font-face.js';

const pointOf = (character: string): number => character.codePointAt(0) ?? 0;

/** What a WinFont under `CodeTable: "auto"` draws on one page, at the codes that its regions cover. */
function charactersOnPage(covered: ReadonlySet<number>, codes: PageCodes): Characters {
  const ascii = [...covered].filter((code) => code < 128).map((code) => [code, code] as const);
  const given = [...codes].map(([character, code]) => [code, pointOf(character)] as const);
  return new Map([...ascii, ...given.filter(([code]) => covered.has(code))]);
}

/**
 * The characters to render for such a font, each under its own code point. They also decide the font's size.
 * So they include those of all pages, which then have the same size, and the CP1252 characters of the regions,
 * so that the font does not shrink when a project gets its first accent.
 */
function charactersToDraw(covered: ReadonlySet<number>, plan: CodePlan): Characters {
  const onPages = [...plan.values()].flatMap((codes) => [...charactersOnPage(covered, codes).values()]);
  const points = [...onPages, ...Array.from(decodeCp1252(Uint8Array.from(covered)), pointOf), pointOf(' ')];
  return new Map(points.map((point) => [point, point]));
}

/** Picks one page's glyphs. A font cannot be empty, so it keeps a space if the page needs none of them. */
function fontOnPage(drawn: BitmapFont, characters: Characters): BitmapFont {
  const pick = (wanted: Characters): BitmapFont =>
    new Map(
      [...wanted].flatMap(([code, point]) => {
        const glyph = drawn.get(point);
        return glyph ? [[code, glyph]] : [];
      }),
    );
  const font = pick(characters);
  return font.size > 0 ? font : pick(new Map([[32, drawn.has(32) ? 32 : [...drawn.keys()][0]]]));
}

/** What a WinFont line says. */
interface Request extends FaceRequest {
  styleBits: number;
  characters: Characters;
  height: number;
}

interface WinFont extends Request, OpenFace {}

/** In `52 + 55-60`, the signs are not arithmetic: `+` starts a region of codes, and `-` ends one. */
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

function recipeOf(pass: Pass, request: Request, found: Found): Recipe {
  const { script, styleBits, characters, height } = request;
  return {
    operands: { family: found.family?.toLowerCase(), script, style: styleBits, codes: [...characters], height },
    files: filesInRecipe(pass, request, found),
  };
}

function openWinFont(pass: Pass, request: Request, found: Found): WinFont {
  return { ...request, ...openFace(pass, request, found) };
}

function readRequest(pass: Pass, args: Arguments): Request {
  const name = args.next('the font name');
  const script = args.number('the script', -255, 255);
  const styleBits = args.number('the style', 0, 255);
  const regionNodes = args.rest();
  const heightNode = regionNodes.pop();
  if (!heightNode || regionNodes.length === 0) throw args.error(args.span, 'the regions or the height are missing');
  const height = evaluateWithin(pass, heightNode, 'the height', 1, LIMITS.fontHeight);
  const characters = withErrorSpan(regionNodes[0], () => charactersOf(script, readRegions(pass, regionNodes)));
  if (styleBits > 3) {
    const message = `the style ${styleBits} contains bits other than bold (1) and italic (2), and edipc ignores them`;
    pass.reporter.warn('ignored-directive', args.place, message, 'use 0..3');
  }
  const style = { bold: (styleBits & 1) !== 0, italic: (styleBits & 2) !== 0 };
  return { name, script, styleBits, style, characters, height };
}

/** The result names the font that was used, which is a fallback if the requested family cannot draw the characters. */
async function drawGlyphs(
  pass: Pass,
  winFont: WinFont,
  characters: Characters,
): Promise<RasterisedFont & { file: string }> {
  const { bytes, face, style, height, name, file } = winFont;
  try {
    const drawn = await pass.conversions.cached({ bytes, face, style, characters, height }, (job) =>
      rasteriseFont(job.bytes, job.face, job.style, job.characters, job.height),
    );
    return { ...drawn, file };
  } catch (error) {
    const fallback = error instanceof InputError && openFallback(pass, winFont, error);
    if (fallback) return drawGlyphs(pass, { ...winFont, ...fallback }, characters);
    throw errorWithSpan(name, error, file);
  }
}

function storeFont(pass: Pass, definition: Definition, winFont: WinFont, font: BitmapFont): void {
  const { format, rle } = fontStorage(pass);
  const data = withErrorSpan(winFont.name, () => encodeFont(font, format, rle));
  pass.definitions.store(definition, data);
  exportFont(pass, definition, winFont, winFont.family);
}

function exportFont(pass: Pass, definition: Definition, request: Request, family: string): void {
  const { script, styleBits, characters, height } = request;
  const codes = [...characters.keys()];
  const style = ['N', 'B', 'I', 'BI'][styleBits & 3];
  const details = [scriptName(script), style, `${Math.min(...codes)}-${Math.max(...codes)}`, height];
  const name = [exportName(definition, family), ...details].join('_');
  reportFont(pass, definition, name);
  const content = (): string => encodeFxt(decodeFont(definition.data), `${family}, ${height} dots high`);
  if (pass.exports.wanted.ExportWinFont) pass.exports.files.push({ name: `${name}.fxt`, content });
}

async function defineByScript(pass: Pass, definition: Definition, winFont: WinFont): Promise<void> {
  const { name, characters } = winFont;
  const { font, missing, file } = await drawGlyphs(pass, winFont, characters);
  const lacking = missing.map((point) => String.fromCodePoint(point));
  reportLacking(pass.reporter, pass.sources.place(name), { face: file, characters: lacking });
  storeFont(pass, definition, winFont, font);
}

/**
 * Under `CodeTable: "auto"` the script is ignored. The regions are codes, and the plan says which character has each.
 */
async function defineAutomatic(pass: Pass, definition: Definition, winFont: WinFont): Promise<void> {
  const covered = new Set(winFont.characters.keys());
  definition.automaticCodes = covered;
  const { plan } = pass.codes;
  // The first pass only gathers the texts.
  if (!plan) return;
  const { font, missing, file } = await drawGlyphs(pass, winFont, charactersToDraw(covered, plan));
  const charactersOn = (page: number): Characters => charactersOnPage(covered, codesOn(plan, page));
  const own = charactersOn(definition.page);
  // A page needs its own copy only if a code means another character there. A font of digits never needs one.
  const drawsOthers = (page: number): boolean => {
    const characters = charactersOn(page);
    return [...covered].some((code) => characters.get(code) !== own.get(code));
  };
  const otherPages = definition.page === 0 ? [...plan.keys()].filter(drawsOthers) : [];
  const copies = otherPages.map((page): Definition => ({ ...definition, page, automaticCodes: undefined }));
  for (const each of [definition, ...copies]) {
    const characters = charactersOn(each.page);
    const lacking = [...characters.values()].filter((point) => missing.includes(point));
    each.lacking = { face: file, characters: lacking.map((point) => String.fromCodePoint(point)) };
    each.characters = winFontCharacters(characters, AUTO);
    storeFont(pass, each, winFont, fontOnPage(font, characters));
  }
  definition.forPages = copies;
}

export async function defineWinFont(pass: Pass, args: Arguments): Promise<void> {
  const definition = pass.definitions.define(args.address('font'), args.place);
  const request = readRequest(pass, args);
  const { script, characters } = request;
  const found = findFont(pass, args, request);
  // A symbol font draws symbols in place of the typed letters, so its characters are not checked.
  const drawsText = script !== SYMBOL_SCRIPT;
  if (pass.codes.isAutomatic && drawsText && script >= 0)
    return defineAutomatic(pass, definition, openWinFont(pass, request, found));
  if (drawsText) definition.characters = winFontCharacters(characters, codePageOf(script));
  if (pass.pins.usePin(definition, recipeOf(pass, request, found)))
    exportFont(pass, definition, request, found.family ?? found.file.written);
  else await defineByScript(pass, definition, openWinFont(pass, request, found));
}
