import type { Command } from 'commander';
import { macroName, whole } from './parse-values.js';
import { compiles, connects } from './shared-options.js';

export function register(program: Command): void {
  compiles(
    connects(
      program.command('send').description('run a macro on a display without programming it').argument('<source|image>'),
    )
      .requiredOption('--macro <n>', 'a number or a constant; touch:5 for a touch macro', macroName)
      .option('--page <n>', 'the page to take macros, pictures and strings from', whole(0, 15)),
  ).action(async (input, options) => (await import('../send.js')).send(input, options));
}
