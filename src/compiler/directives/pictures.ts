import path from 'node:path';
import { g16Pictures } from '../../assets/decoders/g16.js';
import { decodeFrames } from '../../assets/decoders/index.js';
import { hasColors, picturesToG16, pictureToBlh, suitsOptions } from '../../assets/encode-picture.js';
import { checkTiledSize, picturesToTiled } from '../../assets/encode-tiled.js';
import { BLH_LIMIT } from '../../assets/formats/blh.js';
import { encodeBmp } from '../../assets/formats/bmp-writer.js';
import { isG16, parseG16, trimG16 } from '../../assets/formats/g16.js';
import type { TiledKind } from '../../assets/formats/tiles.js';
import { i16Payload, isI16File, picturesToI16 } from '../../assets/instrument.js';
import type { PictureOptions } from '../../assets/options.js';
import type { Picture } from '../../assets/picture.js';
import { contactSheet } from '../../assets/pixels/sheet.js';
import { preparePictures } from '../../assets/prepare.js';
import { shapeOf } from '../../image/describe-entry.js';
import { checkPixels, LIMITS } from '../../support/limits.js';
import { didYouMean } from '../../support/words.js';
import { directiveOf, type Kind, nounOf, OBJECT_KINDS, type ObjectKind } from '../../targets/kinds.js';
import type { Target } from '../../targets/target.js';
import type { Build, Definition } from '../build.js';
import { at, placed, SourceError } from '../diagnostics.js';
import { findFile, findFiles, type NamedFile } from '../load-file.js';
import type { Arguments, Directive } from './arguments.js';
import { currentOptions } from './picture-options.js';

type PictureKind = Exclude<ObjectKind, 'font'>;
const MOST_FRAMES: Record<PictureKind, number> = {
  picture: 1,
  pattern: 1,
  border: 2,
  button: 2,
  animation: LIMITS.frames,
  instrument: 256,
};

async function decodeAll(kind: PictureKind, files: NamedFile[], first: Uint8Array): Promise<Picture[]> {
  const pictures: Picture[] = [];
  // One GIF or G16 can hold every frame or state. In a list, each file is one.
  const wanted = files.length > 1 ? 1 : kind === 'animation' ? Number.POSITIVE_INFINITY : MOST_FRAMES[kind];
  for (const file of files) {
    try {
      pictures.push(...(await decodeFrames(file === files[0] ? first : file.read(), wanted)));
      const [{ width, height }, latest] = [pictures[0], pictures[pictures.length - 1]];
      if (kind === 'pattern' || kind === 'border') checkTiledSize(kind, latest);
      else if (latest.width !== width || latest.height !== height) {
        const message = `${file.name} is ${latest.width}x${latest.height} pixels, but ${files[0].name} is ${width}x${height}`;
        throw new SourceError(file.span, message, `give all pictures of this ${kind} one size`);
      }
      checkPixels(width, height, Math.max(files.length, pictures.length));
    } catch (error) {
      throw placed(file.span, error, file.name);
    }
  }
  return pictures;
}

/** A file that is in the display's own format already, and that no option would change. */
function storedAsItIs(
  kind: PictureKind,
  bytes: Uint8Array,
  target: Target,
  options: PictureOptions,
): Uint8Array | undefined {
  if (kind === 'instrument')
    return isI16File(bytes) ? i16Payload(bytes) : isG16(bytes, 'I16') ? trimG16(bytes) : undefined;
  if (kind === 'pattern' || kind === 'border' || target.family !== 'tft' || !isG16(bytes)) return undefined;
  return suitsOptions(parseG16(bytes), options) ? trimG16(bytes) : undefined;
}

function toBlh(build: Build, file: NamedFile, picture: Picture, options: PictureOptions): Uint8Array {
  const isColored = hasColors(picture);
  if (isColored)
    build.note('made-monochrome', file.span, `${file.name} has colours, and is reduced to black and white`);
  // A 1-bit picture may be meant to be shown turned, and would suffer from being scaled.
  const keepsSize = !isColored && !build.pictureOptions.maxSize;
  const { width, height } = keepsSize ? { width: BLH_LIMIT, height: BLH_LIMIT } : options.maxSize;
  return pictureToBlh(picture, {
    ...options,
    maxSize: { width: Math.min(width, BLH_LIMIT), height: Math.min(height, BLH_LIMIT) },
  });
}

async function encode(build: Build, kind: PictureKind, files: NamedFile[], target: Target): Promise<Uint8Array> {
  const options = currentOptions(build, target);
  const [file] = files;
  const bytes = file.read();
  const stored = files.length === 1 && at(file.span, () => storedAsItIs(kind, bytes, target, options), file.name);
  if (stored) return stored;
  const pictures = await decodeAll(kind, files, bytes);
  if (target.family !== 'tft') return toBlh(build, file, pictures[0], options);
  if (kind === 'pattern' || kind === 'border') return picturesToTiled(kind as TiledKind, pictures, options);
  const { width, height } = pictures[0];
  if (!build.pictureOptions.maxSize && (width > target.width || height > target.height)) {
    build.note(
      'resized',
      file.span,
      `${file.name} is ${width}x${height}, and is shrunk to fit the screen; MaxSize sets another limit`,
    );
  }
  if (kind !== 'instrument') return picturesToG16(pictures, options);
  if (pictures.length < 2)
    throw new SourceError(
      file.span,
      `${file.name} is a single picture`,
      'give an .I16 file, or a series such as <dial_???.png>',
    );
  return picturesToI16(preparePictures(pictures, options), options);
}

export function store(build: Build, definition: Definition, data: Uint8Array): void {
  Object.assign(definition, { data, failed: false });
  build.consumed.outputBytes += data.length;
}

/** The start of the name of a file that is exported for a definition, such as Font9_Arial. */
export function exportName({ kind, number, page }: Definition, source: string): string {
  return `${directiveOf(kind)}${number}${page ? `[${page}]` : ''}_${path.basename(source)}`.replace(
    /[^\p{L}\d\-_[\] ]/gu,
    '_',
  );
}

function pictureDirective(kind: PictureKind): Directive {
  const more = MOST_FRAMES[kind] === 1 ? '' : MOST_FRAMES[kind] === 2 ? ' [, <pressed>]' : ' [, <file>...]';
  return {
    usage: `number[page] <file>${more}`,
    async run(build, args): Promise<void> {
      const definition = build.define(args.address(kind), args.span);
      const files = args.paths().flatMap((each) => findFiles(build, each));
      const surplus = files[MOST_FRAMES[kind]];
      if (surplus)
        throw args.error(
          surplus.span,
          `${files.length} files are too many for one ${kind}, which takes ${MOST_FRAMES[kind]}`,
        );
      const data = await encode(build, kind, files, build.requireTarget(args.span));
      store(build, definition, data);
      if (kind === 'animation' && build.exporting.overview & 2) {
        const g16 = parseG16(data);
        const name = `${exportName(definition, files[0].name)}_1-${g16.entries.length}.bmp`;
        build.exports.push({ name, content: () => encodeBmp(contactSheet(g16Pictures(g16, LIMITS.frames), 8, 2)) });
      }
    },
  };
}

/** Our own directive, with which `decompile` keeps what no other would give back byte for byte. */
function rawObject(build: Build, args: Arguments): void {
  const kind = args.quoted('the kind') as Kind;
  if (!OBJECT_KINDS.includes(kind as ObjectKind) && !/^block(\d|1[0-5])$/.test(kind)) {
    throw new SourceError(
      args.span,
      `Raw cannot store a "${kind}"`,
      didYouMean(kind, OBJECT_KINDS) ?? 'use an object kind such as "picture", or "block0" to "block15"',
    );
  }
  const definition = build.define(args.address(kind), args.span);
  const file = findFile(build, args.path());
  const data = file.read(LIMITS.imageBytes);
  at(file.span, () => shapeOf(build.requireTarget(args.span), { kind, data }), `${file.name} is no ${nounOf(kind)}`);
  store(build, definition, data);
}

export const PICTURE_DIRECTIVES: Record<string, Directive> = {
  ...Object.fromEntries(
    (Object.keys(MOST_FRAMES) as PictureKind[]).map((kind) => [directiveOf(kind), pictureDirective(kind)]),
  ),
  Raw: { usage: '"kind", number[page] <file>', run: rawObject },
};
