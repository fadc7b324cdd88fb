import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { noticesFor } from './notices.js';
import { opentypePatches } from './opentype-patches.js';

const node = (args, stdout = 'inherit') =>
  execFileSync(process.execPath, args, { stdio: ['ignore', stdout, 'inherit'] });

const forNode = {
  plugins: [opentypePatches],
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
};

// CommonJS, since only a plain script can have a code cache.
const commandLine = {
  ...forNode,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/cli.cjs',
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: '"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
};

const modules = {
  ...forNode,
  entryPoints: { index: 'src/index.ts', 'convert-worker': 'src/assets/convert/worker.ts' },
  outdir: 'dist',
  format: 'esm',
  splitting: true,
};

const simulatorPage = {
  entryPoints: ['client.ts', 'index.html', 'style.css'].map((name) => `src/simulator/page/${name}`),
  outdir: 'dist/page',
  format: 'esm',
  loader: { '.html': 'copy' },
};

rmSync('dist', { recursive: true, force: true });

const bundles = await Promise.all(
  [commandLine, modules, simulatorPage].map((options) => build({ ...options, bundle: true, metafile: true })),
);
const bundledFiles = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor(bundledFiles));

node(['node_modules/typescript/bin/tsc']);

const warmUp = ['build', '.scripts/warm-up.kmc', '-o', 'dist/warm-up.df', '-Wno-default-used', '-Wno-inferred-layout'];
node(['.scripts/save-code-cache.cjs', ...warmUp], 'ignore');
rmSync('dist/warm-up.df');
