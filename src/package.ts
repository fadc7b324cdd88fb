import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file of this package. This module and the bundles in dist/ both lie one folder below its root. */
export function packageFile(relative: string): string {
  return path.join(fileURLToPath(import.meta.url), '../..', relative);
}

/** Loads a package that is installed beside us, not bundled. It must be among package.json's `dependencies`. */
export function requirePackage<T>(name: string): T {
  return createRequire(import.meta.url)(name) as T;
}

export function dependencyFile(name: string): string {
  return createRequire(import.meta.url).resolve(name);
}
