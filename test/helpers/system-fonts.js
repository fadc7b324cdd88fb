import { beforeAll } from 'vitest';

/** An environment in which edipc finds no fonts of the system on Linux. */
export const NO_SYSTEM_FONTS = { XDG_DATA_DIRS: '/no-such-folder' };

/**
 * Hides the system's fonts from the tests of this file. A build that asks for a missing family opens every installed
 * font, which takes longer than most tests.
 */
export function hideSystemFonts() {
  beforeAll(() => {
    const before = process.env.XDG_DATA_DIRS;
    Object.assign(process.env, NO_SYSTEM_FONTS);
    return () => {
      if (before === undefined) delete process.env.XDG_DATA_DIRS;
      else process.env.XDG_DATA_DIRS = before;
    };
  });
}
