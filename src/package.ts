import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** In the command line's bundle, this is a path already. */
const HERE = import.meta.url;

/** A file of this package. This module and the bundles in dist/ both lie one folder below its root. */
export function packageFile(relative: string): string {
  return path.join(HERE.startsWith('file:') ? fileURLToPath(HERE) : HERE, '../..', relative);
}

/** Loads a dependency at the moment that it is needed, which keeps it out of start-up. */
export function requirePackage<T>(name: string): T {
  return createRequire(HERE)(name) as T;
}

export function dependencyFile(name: string): string {
  return createRequire(HERE).resolve(name);
}
