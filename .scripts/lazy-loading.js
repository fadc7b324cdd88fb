import { fileURLToPath } from 'node:url';

/** Slow to load and seldom needed, so each has a bundle of its own. */
export const LAZY_BUNDLES = { opentype: 'opentype.js/dist/opentype.mjs', grammar: './grammar/parse-statement.ts' };

const LAZY_BUILTINS = fileURLToPath(new URL('lazy-builtins.cjs', import.meta.url));

/** Keeps what can wait out of the start of the command line. bin/edipc.js resolves `bundle:`. */
export const lazyLoading = {
  name: 'lazy-loading',
  setup(build) {
    build.onResolve({ filter: /opentype\.mjs$/ }, () => ({ path: 'bundle:opentype', external: true }));
    build.onResolve({ filter: /parse-statement\.js$/ }, () => ({ path: 'bundle:grammar', external: true }));
    build.onResolve({ filter: /^node:(child_process|module|os|url)$/ }, () => ({ path: LAZY_BUILTINS }));
    // esbuild would copy the module's exports anew for each file that imports it.
    build.onResolve({ filter: /^node:path$/ }, ({ kind }) =>
      kind === 'import-statement' ? { path: 'path', namespace: 'shared' } : undefined,
    );
    build.onLoad({ filter: /^path$/, namespace: 'shared' }, () => ({
      contents: "export default require('node:path')",
    }));
  },
};
