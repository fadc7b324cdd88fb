import { statSync } from 'node:fs';
import path from 'node:path';

export interface Surroundings {
  /** `edipc.path`: empty, a path, or a bare name to look for. */
  setting: string;
  folders: readonly string[];
  searchPath: string;
  isWindows: boolean;
}

export interface Launch {
  command: string;
  args: string[];
  options?: { shell: boolean };
}

/** The settings that stand for options of `edipc build`. */
export interface BuildSettings {
  includeFolders: readonly string[];
  defines: readonly string[];
  target: string;
  language: string;
  otherOptions: readonly string[];
}

export function optionsOf({ includeFolders, defines, target, language, otherOptions }: BuildSettings): string[] {
  const option = (name: string, values: readonly string[]): string[] =>
    values.filter((value) => value.trim()).map((value) => `--${name}=${value.trim()}`);
  return [
    ...option('include', includeFolders),
    ...option('define', defines),
    ...option('target', [target]),
    ...option('language', [language]),
    ...otherOptions,
  ];
}

/** Quotes an argument for cmd.exe. Quotes are doubled, and so are the backslashes before a quote. */
function quoted(argument: string): string {
  return /^[\w-]+$/.test(argument) ? argument : `"${argument.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function places({ setting, folders, searchPath, isWindows }: Surroundings): string[] {
  if (path.isAbsolute(setting)) return [setting];
  if (/[\\/]/.test(setting)) return folders.map((folder) => path.join(folder, setting));
  const installed = folders.map((folder) => path.join(folder, 'node_modules', '.bin'));
  const onPath = searchPath.split(isWindows ? ';' : ':').map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  return [...installed, ...onPath.filter(path.isAbsolute)].map((folder) => path.join(folder, setting || 'edipc'));
}

/** Beside edipc.cmd, npm puts a shell script named edipc that Windows cannot run. */
function windowsNames(file: string): string[] {
  return /\.(exe|cmd|bat|js)$/i.test(file) ? [file] : ['.exe', '.cmd', '.bat'].map((ending) => file + ending);
}

/** How to start edipc with these arguments, if edipc is there. */
export function findEdipc(surroundings: Surroundings, args: string[]): Launch | undefined {
  const { isWindows } = surroundings;
  const candidates = places(surroundings);
  const file = (isWindows ? candidates.flatMap(windowsNames) : candidates).find(isFile);
  if (!file) return undefined;
  if (/\.js$/i.test(file)) return { command: 'node', args: [file, ...args] };
  // Node starts a batch file only through the shell, and quotes nothing for it.
  if (isWindows && /\.(cmd|bat)$/i.test(file))
    return { command: `"${file}" ${args.map(quoted).join(' ')}`, args: [], options: { shell: true } };
  return { command: file, args };
}
