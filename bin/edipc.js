#!/usr/bin/env node
// The launcher is CommonJS because starting Node's module loader takes as long as compiling a small project.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

/** Every script that was loaded, by the name of its cache file. The build saves their bytecode. */
exports.scripts = new Map();
const loaded = new Map();

/**
 * Runs a bundle of dist/ from the bytecode that the build saved, which Node 20 cannot do by itself.
 * V8 passes over a cache from another version of itself, and compiles the source.
 */
function loadBundle(name) {
  const [filename, cache] = ['cjs', 'cache'].map((extension) => join(__dirname, `../dist/${name}.${extension}`));
  if (!existsSync(filename)) {
    console.error('edipc: error: this checkout has not been built\n  fix: run npm ci in it');
    process.exit(1);
  }
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  exports.scripts.set(cache, script);
  const bundle = { exports: {} };
  script.runInThisContext()(requireFromBundle, bundle, filename);
  return bundle.exports;
}

function requireFromBundle(id) {
  if (!loaded.has(id)) loaded.set(id, id.startsWith('bundle:') ? loadBundle(id.slice('bundle:'.length)) : require(id));
  return loaded.get(id);
}

loadBundle(['build', 'check'].includes(process.argv[2]) ? 'build' : 'cli');
