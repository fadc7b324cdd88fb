import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { LAZY_BUNDLES, lazyLoading } from './lazy-loading.js';
import { speedPatches } from './speed-patches.js';

const node = (args, stdout = 'inherit') =>
  execFileSync(process.execPath, args, { stdio: ['ignore', stdout, 'inherit'] });

const forNode = {
  plugins: [speedPatches],
  bundle: true,
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
};

rmSync('dist', { recursive: true, force: true });

const COMMAND_LINES = { cli: 'src/cli/main.ts', build: 'src/cli/main-build.ts' };

// Each bundle is one function, which bin/edipc.js calls. Only a plain script can have a code cache.
const cacheable = {
  ...forNode,
  format: 'cjs',
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'bundleFile' },
  banner: { js: '(function(require,module,bundleFile){"use strict";' },
  footer: { js: '})' },
};
await build({ ...cacheable, entryPoints: LAZY_BUNDLES });
await build({
  ...cacheable,
  entryPoints: COMMAND_LINES,
  supported: { 'dynamic-import': false },
  plugins: [lazyLoading],
});

// Pure ASCII needs no decoding, and half the memory. esbuild escapes all but regular expressions.
for (const name of Object.keys({ ...LAZY_BUNDLES, ...COMMAND_LINES })) {
  const file = `dist/${name}.cjs`;
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}

await build({ ...forNode, entryPoints: ['src/index.ts'], outdir: 'dist', format: 'esm', splitting: true });

await build({
  entryPoints: ['client.ts', 'index.html', 'style.css'].map((name) => `src/simulator/page/${name}`),
  outdir: 'dist/page',
  bundle: true,
  format: 'esm',
  loader: { '.html': 'copy' },
});

node(['node_modules/typescript/bin/tsc']);
const warmUp = (...args) => node(['.scripts/save-code-cache.cjs', ...args], 'ignore');
warmUp('build', '.scripts/warm-up.kmc', '-o', 'dist/warm-up.df', '-Wno-default-used', '-Wno-inferred-layout');
warmUp('preview', 'dist/warm-up.df', '-o', 'dist/warm-up.png', '--quiet');
for (const name of ['warm-up.df', 'warm-up.png']) rmSync(`dist/${name}`);
