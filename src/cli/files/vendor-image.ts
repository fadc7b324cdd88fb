// By default, edipc writes its image where KitEditor does. KitEditor's image cannot be made again without KitEditor,
// and `edipc adopt` needs it, so a build copies it before replacing it.
//
// Nothing in an image says who built it, and a clone loses file times and often KitEditor's log. A build therefore
// records the digest of its image in a small file beside it. Any image that does not match may be KitEditor's.

import path from 'node:path';
import { looksLikeImage } from '../../image/image-file.js';
import { hex, latin1Text, sameBytes } from '../../support/bytes.js';
import { identityOf, listFolder, readAsItIs, readInput, statOf } from '../../support/disk.js';
import { unlessInputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { OutputFile } from './write.js';

/** The files that a build writes in order to protect KitEditor's image. */
export interface Protection {
  /** A copy of the present image. It must be written before the new image. */
  copy?: OutputFile;
  /** The record of the new image. It is written afterwards. */
  record?: OutputFile;
}

const RECORD_HEADING =
  '# edipc built the image with this length and hash, and may replace it without keeping a copy.\n' +
  '# Commit this file if you commit the image.\n';

function recordFileOf(image: string): string {
  return path.join(path.dirname(image), `.${path.basename(image)}.edipc`);
}

/**
 * The length and the 32-bit FNV-1a hash. The image's own checksum is too short to tell images apart, and loading
 * node:crypto would slow down every build.
 */
function digestOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], 0x01000193);
  return `length ${bytes.length}, FNV-1a ${hex(hash >>> 0, 8)}`;
}

function recordOf(image: string, bytes: Uint8Array): OutputFile {
  return { file: recordFileOf(image), content: `${RECORD_HEADING}${digestOf(bytes)}\n`, keepsTime: true };
}

function isRecorded(image: string, bytes: Uint8Array): boolean {
  const record = unlessInputError(() => readInput(recordFileOf(image), LIMITS.textBytes));
  return record !== undefined && latin1Text(record).includes(digestOf(bytes));
}

/** The bytes of a file, if it exists and is a display image. */
function imageIn(file: string): Uint8Array | undefined {
  const stat = statOf(file);
  const bytes = stat?.isFile() && stat.size <= LIMITS.imageBytes ? readAsItIs(file) : undefined;
  return bytes && looksLikeImage(bytes) ? bytes : undefined;
}

/** 1 for main.kiteditor.DF, 2 for main.kiteditor2.DF, and 0 for a file that is not named like a kept copy. */
function copyNumberOf(file: string): number {
  const match = /\.kiteditor(\d*)(\.[^.]*)?$/i.exec(path.basename(file));
  return match ? Number(match[1] || 1) : 0;
}

function copyFileOf(image: string, number: number): string {
  const { dir, name, ext } = path.parse(image);
  return path.join(dir, `${name}.kiteditor${number > 1 ? number : ''}${ext}`);
}

/** The copies that builds have kept of an image, oldest first. */
export function keptCopiesOf(image: string): string[] {
  const folder = path.dirname(image);
  return listFolder(folder)
    .map((name) => path.join(folder, name))
    .filter((file) => file.toLowerCase() === copyFileOf(image, copyNumberOf(file)).toLowerCase())
    .sort((a, b) => copyNumberOf(a) - copyNumberOf(b));
}

function isKept(image: string, bytes: Uint8Array): boolean {
  return keptCopiesOf(image).some((copy) => {
    const kept = imageIn(copy);
    return kept !== undefined && sameBytes(kept, bytes);
  });
}

/** True if a build wrote this image, unless a kept copy shows that KitEditor gave the same bytes. */
export function isOwnImage(image: string): boolean {
  const bytes = imageIn(image);
  return bytes !== undefined && isRecorded(image, bytes) && !isKept(image, bytes);
}

/** True for the source's default image, for an image with KitEditor's log beside it, and for a kept copy. */
export function mayHoldVendorImage(file: string, source: string, defaultImage: string): boolean {
  if (identityOf(file) === identityOf(defaultImage) || copyNumberOf(file) > 0) return true;
  const logs = [file, source].map((each) => `${path.parse(each).name}.log`.toLowerCase());
  return listFolder(path.dirname(file)).some((name) => logs.includes(name.toLowerCase()));
}

/** Decides what else to write, so that replacing `image` with `content` loses nothing that KitEditor built. */
export function protectionOf(image: string, content: Uint8Array | string): Protection {
  const present = imageIn(image);
  const isUnknown = present !== undefined && !isRecorded(image, present);
  // The same bytes lose nothing yet. They are not recorded, so the first build that changes them keeps a copy.
  if (isUnknown && sameBytes(present, Buffer.from(content))) return {};
  // C code is never taken for KitEditor's image, so it needs no record.
  const record = typeof content === 'string' ? undefined : recordOf(image, content);
  if (!isUnknown || isKept(image, present)) return { record };
  const lastNumber = Math.max(0, ...keptCopiesOf(image).map(copyNumberOf));
  return { record, copy: { file: copyFileOf(image, lastNumber + 1), content: present } };
}
