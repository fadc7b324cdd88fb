import { availableParallelism } from 'node:os';
import { BLH_LIMIT } from '../../formats/blh.js';
import { i16Payload, isG16, isI16File, parseG16, trimG16 } from '../../formats/g16.js';
import type { Picture } from '../../formats/picture.js';
import { InputError } from '../../support/errors.js';
import { checkPixels } from '../../support/limits.js';
import {
  checkTiledSize,
  type FrameFinding,
  hasColors,
  picturesToBlh,
  picturesToG16,
  picturesToTiled,
  suitsOptions,
} from '../pictures/encode.js';
import { findingsOnFaintParts } from '../pictures/faint.js';
import { findingsOnDelays } from '../pictures/files/animation.js';
import { decodeFrames } from '../pictures/files/decode.js';
import { clearBelow, defaultOptions, type PictureOptions, prepareFrame } from '../pictures/options.js';
import { InstrumentEncoder, turnNeedle } from './instrument.js';
import { type Failure, FileError, type FileFinding, MAX_FRAMES, type Outcome, type PictureJob } from './job.js';

/** How many files are decoded ahead. This keeps sharp's threads busy while this thread encodes. */
const READ_AHEAD = 4 * availableParallelism();

function withFileName({ files }: PictureJob, file: number, error: unknown): unknown {
  if (!(error instanceof InputError) || error instanceof FileError) return error;
  return new FileError(file, `${files[file].name}: ${error.message}`, error.fix);
}

function checkSize({ kind, files }: PictureJob, file: number, picture: Picture, first: Picture): void {
  const { width, height } = first;
  if (kind === 'pattern' || kind === 'border') checkTiledSize(kind, picture);
  else if (picture.width !== width || picture.height !== height) {
    const message = `${files[file].name} is ${picture.width}x${picture.height} pixels, but ${files[0].name} is ${width}x${height}`;
    const whole = kind === 'picture' ? 'button' : kind;
    throw new FileError(file, message, `give all pictures of this ${whole} the same size`);
  }
}

/**
 * Yields a job's pictures in order. Later files are decoded ahead, but only after the size of the first picture has
 * shown that the whole job stays within the limits.
 */
async function* decodeFiles(
  job: PictureJob,
  options: PictureOptions,
  findings: FileFinding[],
): AsyncGenerator<Picture> {
  const { kind, files } = job;
  // One animated file can hold every frame or state. In a list of files, each file gives one.
  const wanted = files.length > 1 ? 1 : kind === 'animation' ? Number.POSITIVE_INFINITY : MAX_FRAMES[kind];
  const decoding: Promise<Picture[]>[] = [];
  let started = 0;
  const startUpTo = (count: number): void => {
    while (started < Math.min(count, files.length)) {
      const frames = decodeFrames(files[started++].bytes, wanted, options);
      // The error is thrown when this file is reached. Until then it must not count as unhandled.
      frames.catch(() => {});
      decoding.push(frames);
    }
  };
  startUpTo(1);
  let first: Picture | undefined;
  for (const file of files.keys()) {
    try {
      const frames = (await decoding.shift()) ?? [];
      first ??= frames[0];
      checkSize(job, file, frames[frames.length - 1], first);
      checkPixels(first.width, first.height, Math.max(files.length, frames.length));
      startUpTo(file + 1 + READ_AHEAD);
      const ofFile = [...(frames[0].findings ?? []), ...(kind === 'animation' ? findingsOnDelays(frames) : [])];
      findings.push(...ofFile.map((finding) => ({ ...finding, file })));
      yield* frames;
    } catch (error) {
      throw withFileName(job, file, error);
    }
  }
}

/** The file's bytes, if the file is already in the display's format and no option would change it. */
function storedAsItIs(job: PictureJob, options: PictureOptions): Uint8Array | undefined {
  const { kind, files, screen } = job;
  const [{ bytes }] = files;
  if (files.length > 1 || kind === 'pattern' || kind === 'border' || !screen.hasColors) return undefined;
  try {
    if (kind !== 'instrument')
      return isG16(bytes) && suitsOptions(parseG16(bytes), options) ? trimG16(bytes) : undefined;
    return isI16File(bytes) ? i16Payload(bytes) : isG16(bytes, 'I16') ? trimG16(bytes) : undefined;
  } catch (error) {
    throw withFileName(job, 0, error);
  }
}

function noteShrinking({ screen, options }: PictureJob, { width, height }: Picture, findings: FileFinding[]): void {
  if (options.maxSize || (width <= screen.width && height <= screen.height)) return;
  const message = `is ${width}x${height}, and is shrunk to fit the screen (MaxSize sets another limit)`;
  findings.push({ note: 'resized', message });
}

function toBlh(job: PictureJob, pictures: Picture[], options: PictureOptions, findings: FileFinding[]): Uint8Array {
  const colored = [...job.files.keys()].filter((file) => hasColors(pictures[file]));
  for (const file of colored)
    findings.push({ note: 'made-monochrome', message: 'has colours, and is reduced to black and white', file });
  // A black and white picture is not shrunk to the screen: it may be meant for a rotated display, and scales badly.
  const keepsSize = colored.length === 0 && !job.options.maxSize;
  const { width, height } = keepsSize ? { width: BLH_LIMIT, height: BLH_LIMIT } : options.maxSize;
  const maxSize = { width: Math.min(width, BLH_LIMIT), height: Math.min(height, BLH_LIMIT) };
  return picturesToBlh(pictures, { ...options, maxSize }, findings);
}

/** Each position is compressed as it arrives, so that the whole series is never in memory. */
async function toInstrument(job: PictureJob, options: PictureOptions, findings: FileFinding[]): Promise<Uint8Array> {
  let encoder: InstrumentEncoder | undefined;
  for await (const picture of decodeFiles(job, options, findings)) {
    const frame = prepareFrame(picture, options);
    // The first position stands for all, since they show the same needle.
    if (!encoder?.hasPositions) {
      const faint = findingsOnFaintParts(frame, clearBelow(options));
      findings.push(...faint.map((finding) => ({ ...finding, frame: encoder ? 1 : 0 })));
    }
    if (encoder) encoder.add(frame);
    else {
      noteShrinking(job, picture, findings);
      encoder = new InstrumentEncoder(frame, options);
    }
  }
  if (encoder?.hasPositions) return encoder.finish();
  const fix = 'give an .I16 file, a series such as <dial_???.png>, or <face>, <needle>, from, to, positions';
  throw new FileError(0, `${job.files[0].name} is a single picture`, fix);
}

async function encode(job: PictureJob, findings: FileFinding[]): Promise<Uint8Array> {
  const { kind, screen, sweep } = job;
  const options = { ...defaultOptions(screen), ...job.options };
  const stored = storedAsItIs(job, options);
  if (stored) return stored;
  if (kind === 'instrument' && !sweep) return toInstrument(job, options, findings);
  const pictures: Picture[] = [];
  for await (const picture of decodeFiles(job, options, findings)) pictures.push(picture);
  if (!screen.hasColors) return toBlh(job, pictures, options, findings);
  if (kind === 'pattern' || kind === 'border') return picturesToTiled(kind, pictures, options, findings);
  noteShrinking(job, pictures[0], findings);
  if (sweep) return turnNeedle(job.files, pictures, sweep, options, findings);
  return picturesToG16(pictures, options, findings);
}

function failureOf(error: unknown): { failure: Failure } {
  if (!(error instanceof InputError)) throw error;
  const { message, fix } = error;
  return { failure: { message, fix, file: error instanceof FileError ? error.file : undefined } };
}

/** Converts a job on this thread. A mistake in the input becomes a `failure`; only a bug in edipc is thrown. */
export async function runJob(job: PictureJob): Promise<Outcome> {
  const findings: (FileFinding & FrameFinding)[] = [];
  const result = await encode(job, findings).then((data) => ({ data }), failureOf);
  // In a list of files, each file gives one frame.
  const placed = findings.map(({ frame = 0, ...finding }) => ({ file: job.files.length > 1 ? frame : 0, ...finding }));
  return { findings: placed, ...result };
}
