import { type Command, Option } from 'commander';
import { build, check } from '../build.js';
import { compiles, FORCE } from './shared-options.js';

export function addBuildCommands(program: Command): void {
  compiles(
    program
      .command('build')
      .description('compile a source to a .DF or .EEP image')
      .argument('<source>')
      .option(
        '-o, --output <file>',
        "the image, or - for standard output (default: the source's Destination, or its name with .DF or .EEP)",
      )
      .addOption(new Option('--format <format>', 'c writes the image as a C array').choices(['image', 'c']))
      .option('--header <file>', "write the source's constants as #defines")
      .option('--depfile <file>', "write the files that were read, in make's syntax")
      .option(...FORCE)
      .option('-w, --watch', 'build again whenever a file changes'),
  ).action(build);

  compiles(
    program
      .command('check')
      .description('report the errors and warnings of a source, and write nothing')
      .argument('<source>'),
  ).action(check);
}
