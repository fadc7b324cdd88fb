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
  const message = `links to ${first}${others.length > 0 ? ` and ${others.length} more` : ''}, and is drawn without: links are never followed`;
  return [{ warning: 'svg-link', message, fix: 'embed what it links to in the SVG' }];
}

/** sharp's WebAssembly build draws with resvg, which has no fonts there. */
function findingsOnText(text: string): Finding[] {
  if (!('resvg' in loadSharp().versions) || !/<(?:\w+:)?text\b/.test(text)) return [];
  const message = 'has text, which this build of sharp does not draw';
  return [{ warning: 'svg-text', message, fix: 'turn the text into paths' }];
}

/** Always pass librsvg the bytes, never a path: without a path it cannot load linked files, only `data:` links. */
export function decodeSvg(bytes: Uint8Array, { svgSize, svgColor, maxSize = LARGE }: SvgOptions): Promise<Picture> {
  const svg = isGzip(bytes) ? inflate(bytes) : bytes;
  return withSharp(svg, 'SVG', async (open) => {
    const image = open(svgColor ? { svg: { stylesheet: `:root { color: #${hex(svgColor, 6)} }` } } : {});
    const text = asBuffer(svg).toString().replace(COMMENT, '');
    const findings = [...findingsOnLinks(text), ...findingsOnText(text)];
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
