import path from 'node:path';
import { modelWarning, requireTarget } from '../targets/index.js';
import { printMessage, printResult } from './output.js';
import { starterProject } from './starter-project.js';
import { writeProject } from './write-project.js';

export function init(folder: string, flags: { target: string; force?: boolean }): void {
  const target = requireTarget(flags.target);
  const warning = modelWarning(flags.target, target);
  if (warning) printMessage('warning', ...warning);
  writeProject(folder, starterProject(target), { force: flags.force });
  printResult(
    `Wrote a project for the ${target.name}. Build it with make, or look at it with edipc simulate ${path.join(folder, 'main.kmc')}`,
  );
}
