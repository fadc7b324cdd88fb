// Writes the files that are generated from the source. With --check it writes nothing, and fails if one is out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { decodePicture } from '../../src/assets/pictures/files/decode.ts';
import { encodePng } from '../../src/assets/pictures/files/sharp.ts';
import { commandLinePage } from './command-line-page.js';
import { commandReference } from './command-reference.js';
import { defaultsPage } from './defaults-page.js';
import { directivesPage } from './directives-page.js';
import { defaultFonts } from './fonts/index.js';
import { textMateGrammar } from './textmate-grammar.js';
import { warningsPage } from './warnings-page.js';

// Each gives pairs of a path and its content, which is a text or a picture. The fonts come first, as pictures use them.
const GENERATORS = [
  defaultFonts,
  defaultsPage,
  commandReference,
  commandLinePage,
  directivesPage,
  warningsPage,
  textMateGrammar,
];

/** Pictures are compared by their pixels, since each version of sharp compresses them differently. */
async function isCurrent(file, content) {
  if (!existsSync(file)) return false;
  if (typeof content === 'string') return readFileSync(file, 'utf8') === content;
  const { width, rgba } = await decodePicture(readFileSync(file));
  return width === content.width && Buffer.compare(rgba, content.rgba) === 0;
}

for (const generate of GENERATORS) {
  for (const [file, content] of await generate()) {
    if (await isCurrent(file, content)) continue;
    if (process.argv.includes('--check')) {
      console.error(`${file} is out of date; run npm run generate`);
      process.exitCode = 1;
      continue;
    }
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, typeof content === 'string' ? content : await encodePng(content));
    console.log(`Wrote ${file}`);
  }
}
