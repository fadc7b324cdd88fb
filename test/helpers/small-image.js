import { fileOf } from './flashing.js';
import { blockFont } from './project.js';

/** A TFT image with two records in each region, for tests that upload hundreds of times. */
export const smallImage = () =>
  fileOf('DoRLE: 0\nFont: 1 <f.fxt>\nPowerOnMacro:\n#DL', { files: { 'f.fxt': blockFont('abc', 64, 64) } });
