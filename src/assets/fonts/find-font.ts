import { closeSync, openSync, readSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { dependencyFile } from '../../package.js';
import { listFolder, statOf } from '../../support/files.js';
import { type FaceInfo, facesIn, WEIGHTS } from './sfnt.js';

export interface FontStyle {
  bold: boolean;
  italic: boolean;
}

export interface FoundFace extends FaceInfo {
  file: string;
}

const FOLDER_DEPTH = 4;
/** Keeps the search short where the project lies in a large folder, such as the home folder. */
const MOST_FOLDERS = 2000;

/** Free fonts with the same character widths. */
const METRIC_TWINS: Record<string, string[]> = {
  arial: ['Liberation Sans', 'Arimo'],
  timesnewroman: ['Liberation Serif', 'Tinos'],
  couriernew: ['Liberation Mono', 'Cousine'],
};

function systemFontFolders(platform: string = process.platform, env: NodeJS.ProcessEnv = process.env): string[] {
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

function fontFilesUnder(root: string): string[] {
  const files: string[] = [];
  const folders = [{ folder: root, depth: 0 }];
  for (let i = 0; i < Math.min(folders.length, MOST_FOLDERS); i++) {
    const { folder, depth } = folders[i];
    for (const name of listFolder(folder)) {
      if (name.startsWith('.') || name === 'node_modules') continue;
      const entry = path.join(folder, name);
      const stat = statOf(entry);
      if (stat?.isFile() && /\.(ttf|otf|ttc|otb|woff)$/i.test(name)) files.push(entry);
      else if (stat?.isDirectory() && depth < FOLDER_DEPTH) folders.push({ folder: entry, depth: depth + 1 });
    }
  }
  // A WOFF is often a subset of the font beside it.
  const isWoff = (file: string): number => Number(/\.woff$/i.test(file));
  return files.sort((a, b) => isWoff(a) - isWoff(b));
}

function facesInFile(file: string): FoundFace[] {
  let descriptor: number;
  try {
    descriptor = openSync(file, 'r');
  } catch {
    return [];
  }
  try {
    const read = (offset: number, length: number): Buffer => {
      const buffer = Buffer.allocUnsafe(length);
      return buffer.subarray(0, readSync(descriptor, buffer, 0, length, offset));
    };
    return facesIn(read).map((face) => ({ ...face, file }));
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The face nearest in style, then in weight. One with too little style can be thickened or slanted; one with too much
 * cannot be undone.
 */
export function bestFace<Face extends FaceInfo>(faces: readonly Face[], style: FontStyle): Face | undefined {
  const cost = (face: Face): number =>
    (['bold', 'italic'] as const).reduce((total, key) => total + (face[key] === style[key] ? 0 : face[key] ? 3 : 1), 0);
  const offWeight = (face: Face): number => Math.abs(face.weight - (style.bold ? WEIGHTS.bold : WEIGHTS.regular));
  return faces.toSorted((a, b) => cost(a) - cost(b) || offWeight(a) - offWeight(b))[0];
}

const squeeze = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Finds fonts by family name. Each folder is read once, and only when those before it had nothing. */
export class FontFinder {
  private readonly faces = new Map<string, FoundFace[]>();
  private readonly folders: string[];

  /** Our own DejaVu comes before the system's, so that it gives the same bytes everywhere. */
  constructor(userFolders: readonly string[], systemFolders: readonly string[] = systemFontFolders()) {
    this.folders = [
      ...userFolders,
      path.dirname(dependencyFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')),
      ...systemFolders,
    ];
  }

  private family(name: string, style: FontStyle): FoundFace | undefined {
    const wanted = squeeze(name);
    for (const folder of this.folders) {
      if (!this.faces.has(folder)) this.faces.set(folder, fontFilesUnder(folder).flatMap(facesInFile));
      const face = bestFace(
        this.faces.get(folder)?.filter(({ names }) => names.some((each) => squeeze(each) === wanted)) ?? [],
        style,
      );
      if (face) return face;
    }
    return undefined;
  }

  find(name: string, style: FontStyle): { face: FoundFace; substitute: boolean } {
    const isMonospaced = /mono|courier|consol/i.test(name);
    const hasSerifs = /times|georgia|(?<!sans[ -]?)serif/i.test(name);
    const last = `DejaVu ${isMonospaced ? 'Sans Mono' : hasSerifs ? 'Serif' : 'Sans'}`;
    for (const family of [
      name,
      ...(Object.hasOwn(METRIC_TWINS, squeeze(name)) ? METRIC_TWINS[squeeze(name)] : []),
      last,
    ]) {
      const face = this.family(family, style);
      const substitute = family !== name;
      if (face) return { face: { ...face, substitute }, substitute };
    }
    throw new Error(`${last} is missing from the dejavu-fonts-ttf package`);
  }
}
