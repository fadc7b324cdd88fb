export { FORCE_OPTION as FORCE } from '../files/write.js';
export { addPortOptions as connects } from '../options/port.js';
export { addCompileOptions as compiles } from '../options/source.js';
