// A job holds everything needed to convert picture files into one object for the display. The compiler creates jobs,
// the pool shares them between threads, run-job.ts does the work, and the cache keeps the results between builds.

import type { Finding, Point, Size } from '../../formats/picture.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { PictureOptions } from '../pictures/options.js';

export const MAX_FRAMES = {
  picture: 1,
  pattern: 1,
  border: 2,
  button: 2,
  animation: LIMITS.frames,
  instrument: 256,
} as const;
export type PictureKind = keyof typeof MAX_FRAMES;

export interface InputFile {
  /** For messages. */
  name: string;
  bytes: Uint8Array;
}

/** How an instrument's needle turns, in degrees clockwise from up. */
export interface Sweep {
  from: number;
  to: number;
  positions: number;
  /** Measured from the top left corner, before MaxSize is applied. The default is the centre. */
  pivot?: Point;
}

/** Plain data, so that a job can be sent to another thread and serve as a cache key. */
export interface PictureJob {
  kind: PictureKind;
  files: InputFile[];
  screen: Size & { hasColors: boolean };
  /** Only the options that the source sets. */
  options: Partial<PictureOptions>;
  /** For an instrument whose two files are its face and its needle. */
  sweep?: Sweep;
}

/** On a monochrome display, a picture can also be a button. A second file then shows it pressed. */
export function maxFiles(kind: PictureKind, screen: PictureJob['screen']): number {
  return kind === 'picture' && !screen.hasColors ? 2 : MAX_FRAMES[kind];
}

/** `file` is the index, in the job's files, of the file concerned. Without it, the first file is meant. */
export type FileFinding = Finding & { file?: number };

export interface Failure {
  message: string;
  fix?: string;
  /** The index of the faulty file, if the cause lies in one file. */
  file?: number;
}

export type Outcome = { findings: Required<FileFinding>[] } & ({ data: Uint8Array } | { failure: Failure });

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
