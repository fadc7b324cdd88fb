import type { Finding, Picture, Size } from '../../../formats/picture.js';
import { asBuffer, hex } from '../../../support/bytes.js';
import { checkPixels, LIMITS } from '../../../support/limits.js';
import { inflate, isGzip } from '../../inflate.js';
import { fitWithin, scaledInto } from '../geometry.js';
import type { PictureOptions } from '../options.js';
import { loadSharp, rgbaPixels, withSharp } from './sharp.js';

export type SvgOptions = Partial<Pick<PictureOptions, 'svgSize' | 'svgColor' | 'maxSize'>>;

/** The longest side that librsvg draws. */
const MAX_SIDE = 32767;
/** A drawing that exceeds the limits is drawn at most this large. */
const LARGE: Size = { width: 2048, height: 2048 };

const TO_PATHS = 'turn the text into paths';
const COMMENT = /<!--.*?(?:-->|$)/gs;
const LINKS = [
  /<(?:(?:\w+:)?(?:image|use|feImage|include)|\?xml-stylesheet)\b[^<>]*?[\s:]href\s*=\s*["']\s*([^"'<>]{1,200})/g,
  /\burl\(\s*(?:["']|&quot;|&apos;)?([^"'()<>\s]{1,200})/g,
  /@import\s*["']([^"'<>]{1,200})/g,
];

function findingsOnLinks(text: string): Finding[] {
  const targets = LINKS.flatMap((pattern) => Array.from(text.matchAll(pattern), ([, target]) => target));
  const [first, ...others] = new Set(targets.filter((target) => !/^(?:#|&|data:)/i.test(target)));
  if (!first) return [];
  const message = `links to ${first}${others.length > 0 ? ` and ${others.length} more` : ''}, but edipc does not follow links, so the linked content is not drawn`;
  return [{ warning: 'svg-link', message, fix: 'embed the linked files in the SVG' }];
}

/** sharp's WebAssembly build draws with resvg, which has no fonts there. */
function findingsOnText(text: string): Finding[] {
  if (!('resvg' in loadSharp().versions) || !/<(?:\w+:)?text\b/.test(text)) return [];
  const message = 'has text, which the installed version of the sharp package does not draw';
  return [{ warning: 'svg-text', message, fix: TO_PATHS }];
}

/** What browsers or drawing programs show, but librsvg does not. Each entry says what happens instead. */
const UNSUPPORTED: { pattern: RegExp; message: string; fix: string }[] = [
  {
    // With a "required" attribute, the element is one choice of a <switch>, and the next choice is drawn.
    pattern: /<(?:\w+:)?foreignObject\b(?![^<>]*\brequired(?:Features|Extensions)\b)/,
    message: 'has HTML in a <foreignObject>, which is not drawn',
    fix: `export the picture with plain SVG text, or ${TO_PATHS}`,
  },
  { pattern: /<(?:\w+:)?textPath\b/, message: 'has text on a path, which is not drawn', fix: TO_PATHS },
  {
    // Inkscape often leaves empty text boxes behind.
    pattern: /<(?:\w+:)?flow(?:Para|Span)\b[^<>]*(?<!\/)>\s*[^<\s]/,
    message: "has Inkscape's flowed text, which is not drawn",
    fix: TO_PATHS,
  },
  {
    pattern: /\bvar\(\s*--[\w-]+\s*\)/,
    message: 'uses a CSS variable, which is ignored, so a colour may turn black or vanish',
    fix: 'write the value in place of var(...), or use currentColor with SvgColor',
  },
  {
    pattern: /\b(?:fill|stroke|color)\s*(?::|=\s*["'])\s*(?:(?:ok)?(?:lab|lch)|color-mix)\(/,
    message: 'has a colour such as oklch() or color-mix(), which is ignored, so it may turn black or vanish',
    fix: 'write the colour as #RRGGBB',
  },
  {
    // In a style, these two usually come with a plain colour, which is then used. An attribute has no such fallback.
    pattern: /\b(?:fill|stroke|color)\s*=\s*["']\s*(?:color|light-dark)\(/,
    message: 'has a colour written with color() or light-dark(), which is ignored, so it may turn black or vanish',
    fix: 'write the colour as #RRGGBB',
  },
];

/** `var(--name, fallback)` always gives the fallback, which is wrong only if the drawing defines the variable. */
function withoutWrongFallbacks(text: string): string {
  const defined = new Set(Array.from(text.matchAll(/(?<![\w-])(--[\w-]+)\s*:/g), ([, name]) => name));
  return text.replace(/\bvar\(\s*(--[\w-]+)\s*,/g, (use, name) => (defined.has(name) ? `var(${name})` : use));
}

function findingsOnFeatures(text: string): Finding[] {
  const effective = withoutWrongFallbacks(text);
  const used = UNSUPPORTED.filter(({ pattern }) => pattern.test(effective));
  return used.map(({ message, fix }) => ({ warning: 'svg-unsupported', message, fix }));
}

/** Always pass librsvg the bytes, never a path: without a path it cannot load linked files, only `data:` links. */
export function decodeSvg(bytes: Uint8Array, { svgSize, svgColor, maxSize = LARGE }: SvgOptions): Promise<Picture> {
  const svg = isGzip(bytes) ? inflate(bytes) : bytes;
  return withSharp(svg, 'SVG', async (open) => {
    const image = open(svgColor ? { svg: { stylesheet: `:root { color: #${hex(svgColor, 6)} }` } } : {});
    const text = asBuffer(svg).toString().replace(COMMENT, '');
    const findings = [...findingsOnLinks(text), ...findingsOnText(text), ...findingsOnFeatures(text)];
    const own = await image.metadata();
    let size: Size | undefined;
    if (svgSize?.width || svgSize?.height) size = scaledInto(own, svgSize);
    else if (own.width * own.height > LIMITS.pixels || Math.max(own.width, own.height) > MAX_SIDE) {
      size = fitWithin(fitWithin(own, maxSize, true), LARGE, true);
      const message = `is ${own.width}x${own.height}, and is drawn at ${size.width}x${size.height}`;
      findings.push({ note: 'resized', message });
    }
    const { width, height } = size ?? own;
    checkPixels(width, height);
    // For an SVG, sharp scales the drawing and not its pixels.
    return { ...(await rgbaPixels(size ? image.resize(width, height) : image)), findings };
  });
}
