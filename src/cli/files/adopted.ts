// Reading and changing the .adopted folder, for `edipc adopt`. The compiler defines the folder's format.

import { utimesSync } from 'node:fs';
import path from 'node:path';
import type { Adoption, Learned } from '../../adopt/adopt.js';
import { historyOf } from '../../adopt/history.js';
import { encodePng } from '../../assets/pictures/files/sharp.js';
import {
  adoptedFolderOf,
  LAYOUT_FILE,
  PINS_FILE,
  type PinRow,
  pinsFileText,
  readPin,
  readPinList,
  rowOfPin,
} from '../../compiler/index.js';
import { labelOf } from '../../displays/kinds.js';
import { layoutFileText, readLayoutFile } from '../../displays/layout/layout-file.js';
import { changeSheets } from '../../simulator/changes/change-sheets.js';
import { objectChange } from '../../simulator/changes/object-change.js';
import { listFolder, statOf } from '../../support/disk.js';
import { unlessInputError } from '../../support/errors.js';
import { printMessage } from '../terminal/output.js';
import { sheetFile } from './sheets.js';
import { replaceFolder } from './write.js';

/** File contents by their names in the folder. */
export type FolderFiles = Map<string, Uint8Array | string>;

const COMPARISON = 'compare.png';
const COMPARISON_NAMES = /^compare(\.sheet\d+)?\.png$/;
const PIN_NAMES = /^[a-z]+-\d+(-page\d+)?\.(g16|i16|fh7|blh|bin)$/;
const GITIGNORE = '# The pictures from edipc adopt are only for checking. No build needs them.\ncompare*.png\n';

/** What an earlier `adopt` learned. Damaged files are ignored, because adopting again is how the user repairs them. */
export function learnedEarlier(folder: string): Partial<Learned> {
  const list = unlessInputError(() => readPinList(folder));
  return {
    layout: unlessInputError(() => readLayoutFile(path.join(folder, LAYOUT_FILE))),
    pins: list?.pins.flatMap((row) => unlessInputError(() => readPin(folder, row)) ?? []),
    history: list && historyOf(list),
  };
}

/** The files that a build reads. */
export function filesOf({ layout, pins, history }: Learned): FolderFiles {
  return new Map<string, Uint8Array | string>([
    ...pins.map(({ file, data }) => [file, data] as const),
    [LAYOUT_FILE, layoutFileText(layout)],
    [PINS_FILE, pinsFileText({ pins: pins.map(rowOfPin), history })],
  ]);
}

/** Draws each pin that was accepted by likeness beside edipc's own object. */
export async function comparisonPictures({ lookalikes, stored: { target } }: Adoption): Promise<FolderFiles> {
  const changes = lookalikes.map(({ pin, ours }) =>
    objectChange(labelOf(pin), { target, kind: pin.kind, data: ours }, { target, kind: pin.kind, data: pin.data }),
  );
  const pictures: FolderFiles = new Map();
  for (const [index, sheet] of changeSheets(changes, ['from your files', 'KitEditor']).entries())
    pictures.set(sheetFile(COMPARISON, index), await encodePng(sheet.draw()));
  return pictures;
}

/** A depfile cannot list a folder that did not exist yet. A newer source makes every build tool run edipc again. */
function markAsChanged(source: string): void {
  try {
    utimesSync(source, new Date(), new Date());
  } catch {
    printMessage('warning', `cannot set the time of ${source}, so make will not notice the pins`, 'run make -B once');
  }
}

/** Replaces all of edipc's files in the source's folder, or none. Files that the user has put there stay. */
export function writeAdoptedFolder(source: string, image: string, files: FolderFiles, pictures: FolderFiles): void {
  const folder = adoptedFolderOf(source);
  const isNew = !statOf(folder);
  const present = listFolder(folder);
  const all = new Map([...files, ...pictures]);
  if (pictures.size > 0 && !present.includes('.gitignore')) all.set('.gitignore', GITIGNORE);
  const obsolete = present.filter((name) => PIN_NAMES.test(name) || COMPARISON_NAMES.test(name));
  replaceFolder(folder, all, obsolete, { inputs: [source, image] });
  if (isNew) markAsChanged(source);
}

/** The history keeps what the pins were made from, so that a later adoption still cannot undo an edit. */
export function removePins(folder: string, dropped: readonly PinRow[]): void {
  const list = readPinList(folder);
  const files = dropped.map(({ file }) => file);
  const text = pinsFileText({ pins: list.pins.filter(({ file }) => !files.includes(file)), history: historyOf(list) });
  replaceFolder(folder, new Map([[PINS_FILE, text]]), files, {});
}
