// This folder shows people what is in an image. This file describes an image for `edipc inspect`, compare.ts lists the
// differences for `edipc diff`, and decompile.ts turns an image back into a project.

import { disassemble } from '../../displays/commands/disassemble.js';
import { isMacroKind } from '../../displays/kinds.js';
import type { Target } from '../../displays/targets/target.js';
import { beforeNul } from '../../support/bytes.js';
import { decodeCp1252 } from '../../support/encodings.js';
import type { StoredEntry, StoredProgram } from '../read-image.js';
import type { Shape } from '../shape.js';

export interface ObjectDescription extends Shape {
  /** Such as `font` or `touchMacro`; `block15` for data in a block of unknown use. */
  kind: string;
  number: number;
  page: number;
  /** The directory block, on the TFTs. */
  block?: number;
  address: number;
  bytes: number;
  /** A macro, as source lines. */
  commands?: string[];
  /** A string's character codes, read as CP1252. */
  text?: string;
}

/** What `edipc inspect --json` prints. */
export interface ImageDescription {
  target: string;
  title: string;
  format: 'DF' | 'EEP';
  /** Whether the image is marked "(unconfirmed layout)". */
  unconfirmedLayout: boolean;
  crc: { stored: number; computed: number; valid: boolean };
  usedBytes: number;
  memoryMap: { address: number; bytes: number; holds: string }[];
  objects: ObjectDescription[];
}

function describeEntry(target: Target, entry: StoredEntry): ObjectDescription {
  const { kind, number, page, block, address, data, shape } = entry;
  const description: ObjectDescription = { kind, number, page, block, address, bytes: data.length, ...shape };
  if (isMacroKind(kind)) description.commands = disassemble(target, data);
  if (kind === 'string') description.text = decodeCp1252(beforeNul(data));
  return description;
}

export function describeProgram({ target, title, file, map, entries }: StoredProgram): ImageDescription {
  return {
    target: target.name,
    title: decodeCp1252(title),
    format: file.format,
    unconfirmedLayout: file.unconfirmed,
    crc: { stored: file.storedCrc, computed: file.computedCrc, valid: !file.damage },
    usedBytes: file.usedBytes,
    memoryMap: map,
    objects: entries.map((entry) => describeEntry(target, entry)),
  };
}
