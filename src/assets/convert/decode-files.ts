import { availableParallelism } from 'node:os';
import { InputError } from '../../support/errors.js';
import { checkPixels } from '../../support/limits.js';
import { decodeFrames } from '../decoders/index.js';
import { checkTiledSize } from '../encode-tiled.js';
import type { PictureOptions } from '../options.js';
import type { Picture } from '../picture.js';
import { remarksOnDelays } from '../timing.js';
import { type FileRemark, MOST_FRAMES, type PictureJob } from './job.js';

/** Enough to keep sharp's threads busy while this one encodes. */
const READ_AHEAD = 4 * availableParallelism();

/** A mistake in one of a job's files. */
export class FileError extends InputError {
  constructor(
    readonly file: number,
    message: string,
    fix?: string,
  ) {
    super(message, fix);
  }
}

export function aboutFile({ files }: PictureJob, file: number, error: unknown): unknown {
  if (!(error instanceof InputError) || error instanceof FileError) return error;
  return new FileError(file, `${files[file].name}: ${error.message}`, error.fix);
}

function checkSize({ kind, files }: PictureJob, file: number, picture: Picture, first: Picture): void {
  const { width, height } = first;
  if (kind === 'pattern' || kind === 'border') checkTiledSize(kind, picture);
  else if (picture.width !== width || picture.height !== height) {
    const message = `${files[file].name} is ${picture.width}x${picture.height} pixels, but ${files[0].name} is ${width}x${height}`;
    const whole = kind === 'picture' ? 'button' : kind;
    throw new FileError(file, message, `give all pictures of this ${whole} one size`);
  }
}

/** A job's pictures in order. Later files are decoded meanwhile, once the first has shown that all fit the limit. */
export async function* decodeFiles(
  job: PictureJob,
  options: PictureOptions,
  remarks: FileRemark[],
): AsyncGenerator<Picture> {
  const { kind, files } = job;
  // One animated file can hold every frame or state. In a list, each file is one.
  const wanted = files.length > 1 ? 1 : kind === 'animation' ? Number.POSITIVE_INFINITY : MOST_FRAMES[kind];
  const decoding: Promise<Picture[]>[] = [];
  let started = 0;
  const startUpTo = (count: number): void => {
    while (started < Math.min(count, files.length)) {
      const frames = decodeFrames(files[started++].bytes, wanted, options);
      // A failure is met in its turn, or not at all after an earlier one.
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
      const ofFile = [...(frames[0].remarks ?? []), ...(kind === 'animation' ? remarksOnDelays(frames) : [])];
      remarks.push(...ofFile.map((remark) => ({ ...remark, file })));
      yield* frames;
    } catch (error) {
      throw aboutFile(job, file, error);
    }
  }
}
