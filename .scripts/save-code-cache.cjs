// Run as edipc is. What this run compiles goes into the cache, so it should do what users' builds do.
const { writeFileSync } = require('node:fs');
const { setFlagsFromString } = require('node:v8');

// The cache would tell every later run to make machine code at once of all that was hot in this one.
setFlagsFromString('--no-sparkplug');
const { script, cacheFile } = require('../bin/edipc.js');

process.on('exit', () => {
  // A cache is taken only under the flags that it was saved with.
  setFlagsFromString('--sparkplug');
  writeFileSync(cacheFile, script.createCachedData());
});
