import { homedir } from 'node:os';
import path from 'node:path';
import { dependencyFile } from '../../package.js';
import { asBuffer } from '../../support/bytes.js';
import { isLfsPointer } from '../../support/disk.js';
import { DISK, type FileSystem } from '../../support/file-system.js';
import { type FaceInfo, facesIn, WEIGHTS } from './sfnt.js';

export interface FontStyle {
  bold: boolean;
  italic: boolean;
}

export interface FoundFace extends FaceInfo {
  file: string;
}

interface FoundFont {
  face: FoundFace;
  /** The file system from which to read the face's file. */
  fileSystem: FileSystem;
  /** The family was not found, and this is another. */
  substitute: boolean;
}

const FOLDER_DEPTH = 4;
/** Keeps the search short if the project is in a large folder, such as the home folder. */
const MAX_FOLDERS = 2000;

/** Free fonts with the same character widths. */
const METRIC_TWINS: Record<string, string[]> = {
  arial: ['Liberation Sans', 'Arimo'],
  timesnewroman: ['Liberation Serif', 'Tinos'],
  couriernew: ['Liberation Mono', 'Cousine'],
};

function systemFontFolders(): string[] {
  const { platform, env } = process;
  const home = homedir();
  if (platform === 'win32') {
    const local = env.LOCALAPPDATA ?? path.join(home, 'AppData', 'Local');
    return [path.join(env.WINDIR ?? 'C:\\Windows', 'Fonts'), path.join(local, 'Microsoft', 'Windows', 'Fonts')];
  }
  if (platform === 'darwin') return [path.join(home, 'Library/Fonts'), '/Library/Fonts', '/System/Library/Fonts'];
  const dataFolders = [
    env.XDG_DATA_HOME || path.join(home, '.local/share'),
    ...(env.XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':'),
  ];
  return [path.join(home, '.fonts'), ...dataFolders.map((folder) => path.join(folder, 'fonts'))];
}

function fontFilesUnder(fileSystem: FileSystem, root: string): string[] {
  const files: string[] = [];
  const folders = [{ folder: root, depth: 0 }];
  for (let i = 0; i < Math.min(folders.length, MAX_FOLDERS); i++) {
    const { folder, depth } = folders[i];
    for (const name of fileSystem.list(folder)) {
      if (name.startsWith('.') || name === 'node_modules') continue;
      const entry = path.join(folder, name);
      const kind = fileSystem.kindOf(entry);
      if (kind === 'file' && /\.(ttf|otf|ttc|otb|woff)$/i.test(name)) files.push(entry);
      else if (kind === 'folder' && depth < FOLDER_DEPTH) folders.push({ folder: entry, depth: depth + 1 });
    }
  }
  // WOFF files come last, because a WOFF is often only a subset of the font beside it.
  const isWoff = (file: string): number => Number(/\.woff$/i.test(file));
  return files.sort((a, b) => isWoff(a) - isWoff(b));
}

function facesOf(fileSystem: FileSystem, file: string): FoundFace[] {
  const faces = facesIn((offset, length) => asBuffer(fileSystem.readPart(file, offset, length)));
  return faces.map((face) => ({ ...face, file }));
}

/** A font begins with the places and checksums of its tables, so this much tells a replaced file from the old one. */
const HEAD_BYTES = 512;
const installedFonts = new Map<string, { head: Buffer; faces: FoundFace[] }>();

/** A search for a missing family goes through hundreds of installed fonts, so each is parsed once while edipc runs. */
function installedFacesOf(fileSystem: FileSystem, file: string): FoundFace[] {
  const head = Buffer.from(fileSystem.readPart(file, 0, HEAD_BYTES));
  const known = installedFonts.get(file);
  if (known?.head.equals(head)) return known.faces;
  const faces = facesOf(fileSystem, file);
  // A file without faces may be one that is still being copied.
  if (faces.length > 0) installedFonts.set(file, { head, faces });
  return faces;
}

/**
 * The face nearest in style, then in weight. One with too little style can be thickened or slanted; one with too much
 * cannot be undone.
 */
export function bestFace<Face extends FaceInfo>(faces: readonly Face[], style: FontStyle): Face | undefined {
  const cost = (face: Face): number =>
    (['bold', 'italic'] as const).reduce((total, key) => total + (face[key] === style[key] ? 0 : face[key] ? 3 : 1), 0);
  const offWeight = (face: Face): number => Math.abs(face.weight - (style.bold ? WEIGHTS.bold : WEIGHTS.regular));
  const isNamedStyle = (face: Face): number => Number(face.instance !== undefined);
  return faces.toSorted(
    (a, b) => cost(a) - cost(b) || offWeight(a) - offWeight(b) || isNamedStyle(a) - isNamedStyle(b),
  )[0];
}

/**
 * Many characters have different forms in Japan, Korea, China and Taiwan. A collection has a face for each, and only
 * its name tells which, as in "Noto Sans CJK SC". The keys are scripts.
 */
const REGION_IN_NAME: Record<number, RegExp | undefined> = {
  128: /\b(JP|J)\b/,
  129: /\b(KR|K)\b/,
  134: /\b(SC|CN|GB)\b/,
  136: /\b(TC|TW)\b/,
};

export function suitsScript({ names }: FaceInfo, script: number): boolean {
  return names.some((name) => REGION_IN_NAME[script]?.test(name));
}

/** Chooses among the faces of one file: by script, then by style. */
export function faceFor(faces: readonly FaceInfo[], style: FontStyle, script: number): FaceInfo | undefined {
  const suitable = faces.filter((face) => suitsScript(face, script));
  return bestFace(suitable.length > 0 ? suitable : faces, style);
}

const squeeze = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Finds fonts by family name. Each folder is read at most once, and only if the folders before it have no match. */
export class FontFinder {
  private readonly folders: { folder: string; fileSystem: FileSystem; faces?: FoundFace[] }[];
  private readonly userFolderCount: number;

  constructor(
    userFolders: readonly string[],
    systemFolders: readonly string[] = systemFontFolders(),
    fileSystem: FileSystem = DISK,
  ) {
    this.userFolderCount = userFolders.length;
    this.folders = [
      ...userFolders.map((folder) => ({ folder, fileSystem })),
      // DejaVu is installed with edipc, so it is always on the disk. It comes before the system's fonts, so that it
      // gives the same bytes on every machine.
      { folder: path.dirname(dependencyFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')), fileSystem: DISK },
      ...systemFolders.map((folder) => ({ folder, fileSystem })),
    ];
  }

  /** A font file that was passed over because it is only a Git LFS pointer. It may be the family that was not found. */
  lfsPointer(): string | undefined {
    for (const { folder, fileSystem } of this.folders.slice(0, this.userFolderCount)) {
      const file = fontFilesUnder(fileSystem, folder).find((each) => isLfsPointer(fileSystem.readPart(each, 0, 64)));
      if (file) return file;
    }
    return undefined;
  }

  /** Faces that `accepts` refuses are treated as not installed. */
  find(name: string, style: FontStyle, accepts: (face: FoundFace) => boolean = () => true): FoundFont {
    const isMonospaced = /mono|courier|consol/i.test(name);
    const hasSerifs = /times|georgia|(?<!sans[ -]?)serif/i.test(name);
    const last = `DejaVu ${isMonospaced ? 'Sans Mono' : hasSerifs ? 'Serif' : 'Sans'}`;
    const twins = Object.hasOwn(METRIC_TWINS, squeeze(name)) ? METRIC_TWINS[squeeze(name)] : [];
    for (const family of [name, ...twins, last]) {
      const isOfFamily = ({ names }: FoundFace): boolean => names.some((each) => squeeze(each) === squeeze(family));
      const substitute = family !== name;
      for (const [index, place] of this.folders.entries()) {
        const read = index < this.userFolderCount ? facesOf : installedFacesOf;
        place.faces ??= fontFilesUnder(place.fileSystem, place.folder).flatMap((file) => read(place.fileSystem, file));
        const face = bestFace(place.faces.filter(isOfFamily).filter(accepts), style);
        if (face) return { face: { ...face, substitute }, fileSystem: place.fileSystem, substitute };
      }
    }
    throw new Error(`${last} is missing from the dejavu-fonts-ttf package`);
  }
}
