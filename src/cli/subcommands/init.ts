import path from 'node:path';
import type { Command } from 'commander';
import { requireTarget, wrongTargetWarning } from '../../displays/targets/index.js';
import { writeProject } from '../files/write.js';
import { targetOption } from '../options/source.js';
import { starterProject } from '../templates/starter-project.js';
import { printMessage, printResult } from '../terminal/output.js';

function init(folder: string, flags: { target: string; force?: boolean }): void {
  const target = requireTarget(flags.target);
  const warning = wrongTargetWarning(flags.target, target);
  if (warning) printMessage('warning', ...warning);
  writeProject(folder, starterProject(target), { force: flags.force });
  printResult(
    `Wrote a project for the ${target.name}. Build it with make, or look at it with edipc simulate ${path.join(folder, 'main.kmc')}`,
  );
}

export function register(program: Command): void {
  program
    .command('init')
    .description('write a small working project with a Makefile')
    .argument('<dir>')
    .addOption(targetOption('the display').makeOptionMandatory())
    .option('-f, --force', 'overwrite files that are there')
    .action(init);
}
