#!/usr/bin/env node
// Runs the bundle from the bytecode that the build saved, which Node 20 cannot do by itself.
// V8 passes over a cache from another version of itself, and compiles the source.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const bundle = ['build', 'check'].includes(process.argv[2]) ? 'build' : 'cli';
const filename = join(__dirname, `../dist/${bundle}.cjs`);
const cacheFile = join(__dirname, `../dist/${bundle}.cache`);

if (!existsSync(filename)) {
  console.error('edipc: error: this checkout has not been built\n  fix: run npm ci in it');
  process.exit(1);
}

// The bundles are ASCII.
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});
script.runInThisContext()(require, pathToFileURL(filename).href);

// Node 20 would spend a third of a small build's processor time on optimising code that then hardly runs again.
// Later versions lack the flag. A cache holds only under the flags that it was saved with, so the build does without.
if (process.versions.node.startsWith('20.') && require.main === module)
  require('node:v8').setFlagsFromString('--interrupt-budget=400000');

// For the build, which saves the cache.
module.exports = { script, cacheFile };
