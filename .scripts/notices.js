import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LEGAL_FILE = /^(licen[cs]e|copying|notice)/i;

function noticeOf(folder) {
  const read = (file) => readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version } = JSON.parse(read('package.json'));
  const files = readdirSync(folder).filter((file) => LEGAL_FILE.test(file));
  const text = files.sort().map(read).join('\n\n');
  if (!text.trim()) throw new Error(`${name} is bundled, but ${folder} holds no licence text to ship with it`);
  return `${'='.repeat(80)}\n${name} ${version}\n\n${text}\n`;
}

/** The licences of the packages that these files belong to. Paths have forward slashes, as in esbuild's metafile. */
export function noticesFor(bundledFiles) {
  const folders = bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []);
  const all = new Set(folders);
  return ['The files in this folder contain code from these packages.\n', ...[...all].sort().map(noticeOf)].join('\n');
}
