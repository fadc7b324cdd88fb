import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// With CI set, a test whose tool is missing fails instead of being skipped.
export const hasTool = (name) => Boolean(process.env.CI) || !spawnSync(name, ['--version']).error;
export const hasFile = (file) => Boolean(process.env.CI) || existsSync(file);
