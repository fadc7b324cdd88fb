// Takes edipc's arguments, runs edipc, and saves the bytecode of every function that ran. bin/edipc.js starts from
// that cache, so the run should do what users' builds do.
const { writeFileSync } = require('node:fs');
const { setFlagsFromString } = require('node:v8');

// Otherwise the cache would make every later run start by generating machine code for all that ran often in this one.
setFlagsFromString('--no-sparkplug');
const { script, cacheFile } = require('../bin/edipc.js');

process.on('exit', () => {
  // V8 accepts a cache only under the flags that it was saved with, and a run starts with the default flags.
  // So this undoes the flag above and those of src/cli/main.ts.
  setFlagsFromString('--sparkplug --wasm-dynamic-tiering --wasm-tier-up');
  writeFileSync(cacheFile, script.createCachedData());
});
