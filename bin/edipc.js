#!/usr/bin/env node
// Starts the bundled command line from the bytecode that the build saved. That spares V8 from compiling the bundle
// on every run. Without a usable cache, V8 compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { join, sep } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const filename = join(__dirname, '../dist/cli.cjs');
// A packed edipc takes its cache to other machines, and V8's own check of a cache misses some differences between
// them. With this name, only the same Node version, platform and architecture find the cache.
const cacheFile = join(__dirname, `../dist/cli-${process.version}-${process.platform}-${process.arch}.cache`);

if (!existsSync(filename)) {
  const isInstalled = __dirname.split(sep).includes('node_modules');
  console.error(
    isInstalled
      ? 'edipc: error: edipc was installed from git without its build script, as happens with --ignore-scripts\n' +
          '  fix: install it again with scripts allowed, or run npm pack in a clone of edipc and install that .tgz file'
      : 'edipc: error: this checkout has not been built\n  fix: run npm ci in it',
  );
  process.exit(1);
}

// The bundle is ASCII, and latin1 is the quickest way to read that.
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});
script.runInThisContext()(require, pathToFileURL(filename).href);

// .scripts/save-code-cache.cjs uses these to save the cache.
module.exports = { script, cacheFile };
