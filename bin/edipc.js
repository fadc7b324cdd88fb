#!/usr/bin/env node
// Runs the bundle from the bytecode that the build saved, which Node 20 cannot do by itself.
// V8 passes over a cache from another version of itself, and compiles the source.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, '../dist/cli.cjs');
const cacheFile = join(__dirname, '../dist/cli.cache');

if (!existsSync(filename)) {
  console.error('edipc: error: this checkout has not been built\n  fix: run npm ci in it');
  process.exit(1);
}

const script = new Script(`(function (require, __filename) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});
script.runInThisContext()(require, filename);

// For the build, which saves the cache.
module.exports = { script, cacheFile };
