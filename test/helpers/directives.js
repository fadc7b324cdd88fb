const modules = Object.values(import.meta.glob('../../src/compiler/directives/*.ts', { eager: true }));
const groups = modules.flatMap(Object.entries).filter(([name]) => name.endsWith('_DIRECTIVES'));

/** Those of every group of directives that the compiler has. */
export const DIRECTIVE_NAMES = groups.flatMap(([, group]) => Object.keys(group)).sort();
