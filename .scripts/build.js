import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { noticesFor } from './notices.js';

const node = (args, stdout = 'inherit') =>
  execFileSync(process.execPath, args, { stdio: ['ignore', stdout, 'inherit'] });

const forNode = {
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
};

// The bundle is one function that bin/edipc.js calls, because only a plain script can have a bytecode cache.
const commandLine = {
  ...forNode,
  entryPoints: { cli: 'src/cli/main.ts' },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: '(function (require, importMetaUrl) { "use strict";' },
  footer: { js: '})' },
};

const modules = {
  ...forNode,
  entryPoints: { index: 'src/index.ts', 'convert-worker': 'src/assets/jobs/worker.ts' },
  outdir: 'dist',
  format: 'esm',
  splitting: true,
};

const simulatorPage = {
  entryPoints: ['client.ts', 'index.html', 'style.css'].map((name) => `src/simulator/live/page/${name}`),
  outdir: 'dist/page',
  format: 'esm',
  loader: { '.html': 'copy' },
};

rmSync('dist', { recursive: true, force: true });

const bundles = await Promise.all(
  [commandLine, modules, simulatorPage].map((options) => build({ ...options, bundle: true, metafile: true })),
);
// The launcher reads the bundle as ASCII. esbuild escapes other characters in strings, but not in regular expressions.
const escapeUnit = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/cli.cjs', readFileSync('dist/cli.cjs', 'utf8').replace(/[\u0080-\uffff]/g, escapeUnit));

const bundledFiles = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor(bundledFiles));
// lv_font_conv installs FreeType without its licence.
copyFileSync('.scripts/LICENSE-FreeType', 'dist/LICENSE-FreeType.txt');

node(['node_modules/typescript/bin/tsc']);

const warmUp = (...args) => node(['.scripts/save-code-cache.cjs', ...args, '--quiet'], 'ignore');
warmUp('build', '.scripts/warm-up.kmc', '-o', 'dist/warm-up.df');
warmUp('preview', '.scripts/warm-up.kmc', '-o', 'dist/warm-up.png');
for (const name of ['warm-up.df', 'warm-up.png']) rmSync(`dist/${name}`);
