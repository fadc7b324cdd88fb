import { EDIP160 } from './edip160.js';
import type { Target } from './target.js';

/** Its datasheet is the eDIP160's but for the screen and the greys. The layout is the same stand-in. */
export const EDIP128: Target = {
  ...EDIP160,
  name: 'eDIP128-6',
  width: 128,
  height: 64,
  commands: new Map([...EDIP160.commands].filter(([letters]) => letters !== 'DG')),
};
