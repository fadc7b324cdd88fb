import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { PictureOptions } from '../options.js';
import type { Point, Remark, Size } from '../picture.js';

export const MOST_FRAMES = {
  picture: 1,
  pattern: 1,
  border: 2,
  button: 2,
  animation: LIMITS.frames,
  instrument: 256,
} as const;
export type PictureKind = keyof typeof MOST_FRAMES;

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
  /** From the pictures' top left corner, before MaxSize. Their centre, if left out. */
  pivot?: Point;
}

/** All that shapes one stored object. It is plain data, so it can go to another thread, and be a cache's key. */
export interface PictureJob {
  kind: PictureKind;
  files: InputFile[];
  screen: Size & { hasColors: boolean };
  /** Only those that the source sets. */
  options: Partial<PictureOptions>;
  /** For an instrument whose two files are its face and its needle. */
  sweep?: Sweep;
}

/** On a monochrome display, a picture is also the button: a second file shows it pressed. */
export function mostFiles(kind: PictureKind, screen: PictureJob['screen']): number {
  return kind === 'picture' && !screen.hasColors ? 2 : MOST_FRAMES[kind];
}

/** `file` is the index of the one that it is about. */
export type FileRemark = Remark & { file: number };

export interface Failure {
  message: string;
  fix?: string;
  /** The index of the file at fault, where it is one. */
  file?: number;
}

export type Outcome = { remarks: FileRemark[] } & ({ data: Uint8Array } | { failure: Failure });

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
