import { lstatSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { requireTarget, wrongTargetWarning } from '../../displays/targets/index.js';
import { statOf } from '../../support/disk.js';
import { writeProject } from '../files/write.js';
import { examples } from '../options/help-texts.js';
import { targetOption } from '../options/source.js';
import { starterProject } from '../templates/starter-project.js';
import { printMessage, printResult } from '../terminal/output.js';

/** Whether something has this file's name, or a file has the name of its folder. */
function isTaken(file: string): boolean {
  const parent = statOf(path.dirname(file));
  if (!parent) return false;
  return !parent.isDirectory() || lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

function reportKept(folder: string, name: string, content: string): void {
  const patterns = content.split('\n').filter((line) => line !== '' && !line.startsWith('#'));
  printMessage(
    'note',
    `${path.join(folder, name)} was not written, because something with that name already exists`,
    name === '.gitignore'
      ? `make sure that your .gitignore has these lines: ${patterns.join(' ')}`
      : 'if you want that file, run edipc init in an empty folder and copy it from there',
  );
}

function init(folder: string, flags: { target: string; force?: boolean }): void {
  const target = requireTarget(flags.target);
  const warning = wrongTargetWarning(flags.target, target);
  if (warning) printMessage('warning', ...warning);
  const { essentials, extras } = starterProject(target);
  // Even --force leaves these alone, since a .gitignore or a firmware.c may be all the user's own work.
  const kept = new Map([...extras].filter(([name]) => isTaken(path.join(folder, name))));
  const added = [...extras].filter(([name]) => !kept.has(name));
  writeProject(folder, new Map([...essentials, ...added]), { force: flags.force });
  for (const [name, content] of kept) reportKept(folder, name, content);
  printResult(
    `Wrote a project for the ${target.name}. Build it with make, or look at it with edipc simulate ${path.join(folder, 'main.kmc')}\nRun make test to test the project, or make run to try its firmware with the simulator.`,
  );
}

export function register(program: Command): void {
  program
    .command('init')
    .description('create a small working project with a source, a Makefile, a test and example firmware')
    .argument('<dir>', 'the folder for the project, which is created if it does not exist')
    .addOption(targetOption('the display that the project is for').makeOptionMandatory())
    .option('-f, --force', 'overwrite main.kmc and the Makefile if they already exist')
    .addHelpText('after', examples('edipc init panel --target eDIPTFT43-A'))
    .action(init);
}
