import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/** A file of this package. This module and the bundles in dist/ both lie one folder below its root. */
export function packageFile(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

/** Loads a dependency at the moment that it is needed, which keeps it out of start-up. */
export function requirePackage<T>(name: string): T {
  return createRequire(import.meta.url)(name) as T;
}

export function dependencyFile(name: string): string {
  return createRequire(import.meta.url).resolve(name);
}
