// Run as edipc is. What this run compiles goes into the cache, so it should do what users' builds do.
const { writeFileSync } = require('node:fs');
const { scripts } = require('../bin/edipc.js');

process.on('exit', () => {
  for (const [file, script] of scripts) writeFileSync(file, script.createCachedData());
});
