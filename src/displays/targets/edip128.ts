import { EDIP160 } from './edip160.js';
import type { Target } from './target.js';

/**
 * The eDIP128 differs from the eDIP160 only in its screen size and in having no greys. Its real layout is unknown too.
 */
export const EDIP128: Target = {
  ...EDIP160,
  name: 'eDIP128-6',
  width: 128,
  height: 64,
  commands: new Map([...EDIP160.commands].filter(([letters]) => letters !== 'DG')),
};
