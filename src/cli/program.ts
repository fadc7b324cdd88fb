import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { parseWarningFlag } from '../compiler/reporter.js';
import { packageFile } from '../package.js';
import { FAULT_NAMES, parseFaults } from '../simulator/faults.js';
import { decodeAs } from '../support/encodings.js';
import { requireTarget, TARGET_NAMES } from '../targets/index.js';
import { baud, checked, macroName, milliseconds, pair, repeated, size, whole } from './parse-values.js';
import type { PreviewStep } from './preview.js';
import { DIAGNOSTIC_FORMATS } from './render-diagnostics.js';

/** An option's value stays text once `check` has accepted it. */
const validated = (check: (text: string) => unknown): ((text: string) => string) =>
  checked((text) => {
    check(text);
    return text;
  });

const LAYOUT = ['--layout <file>', 'a layout file from edipc probe'] as const;
const targetOption = (description: string): Option =>
  new Option('--target <name>', `${description}: ${TARGET_NAMES.join(', ')}`).argParser(validated(requireTarget));

function compiles(command: Command): Command {
  return command
    .optionsGroup('Options for a source:')
    .option('-I, --include <dir>', 'another folder for includes, pictures and fonts', repeated(String))
    .option('-D, --define <name=value>', "set a constant, in place of the source's first assignment", repeated(String))
    .addOption(targetOption('the display, for a source that names none'))
    .option('--font-dir <dir>', 'a folder of TrueType and OpenType fonts', repeated(String))
    .option(
      '--encoding <name>',
      'of sources that do not show their own, such as cp437',
      validated((name) => decodeAs(Uint8Array.of(), name)),
    )
    .option(...LAYOUT)
    .option(
      '-W <warning>',
      'no-NAME switches one off; error or error=NAME makes errors of them',
      repeated(validated(parseWarningFlag)),
    )
    .addOption(new Option('--diagnostics <format>', 'how to print errors and warnings').choices(DIAGNOSTIC_FORMATS))
    .option('-q, --quiet', 'print only errors and warnings');
}

function connects(command: Command): Command {
  return command
    .addOption(new Option('-p, --port <port>', 'a serial port, or tcp://host:port').env('EDIPC_PORT'))
    .option('-b, --baud <rate>', 'the baud rate, or auto to try each (default: 115200; KIT240: 9600)', baud)
    .option('--address <n>', 'the RS-485 address', whole(0, 255))
    .option('--no-protocol', 'for a display whose small protocol is switched off')
    .option('--trace', 'show every byte that is sent and received');
}

function addBuildCommands(program: Command): void {
  compiles(
    program
      .command('build')
      .description('compile a source to a .DF or .EEP image')
      .argument('<source>')
      .option('-o, --output <file>', "the image (default: the source's Destination, or its name with .DF or .EEP)")
      .addOption(new Option('--format <format>', 'c writes the image as a C array').choices(['image', 'c']))
      .option('--header <file>', "write the source's constants as #defines")
      .option('--depfile <file>', "write the files that were read, in make's syntax")
      .option('-w, --watch', 'build again whenever a file changes'),
  ).action(async (source, options) => (await import('./build.js')).build(source, options));

  compiles(
    program
      .command('check')
      .description('report the errors and warnings of a source, and write nothing')
      .argument('<source>'),
  ).action(async (source, options) => (await import('./build.js')).check(source, options));

  program
    .command('init')
    .description('write a small working project with a Makefile')
    .argument('<dir>')
    .addOption(targetOption('the display').makeOptionMandatory())
    .action(async (folder, options) => (await import('./init.js')).init(folder, options));

  program
    .command('convert')
    .description('convert a picture or a font')
    .argument('<in>', 'a picture, or an FXT, BDF, G16, TrueType or OpenType font')
    .argument('<out>', 'a .g16, .blh, .fxt, .png or .bmp')
    .option('--max-size <WxH>', 'as MaxSize', size)
    .addOption(new Option('--depth <bits>', 'as MaxColorDepth').choices(['1', '4', '8', '16']))
    .option('--dithering <n>', 'as Dithering', whole(0, 3))
    .option('--transparent <n>', 'as MakeTransparent', whole(0, 9))
    .option('--size <dots>', 'the height of an outline font', whole(1, 512))
    .option('--chars <first-last>', 'the codes of an outline font (default: 32-255)', (text) =>
      pair(text, /-/, '32-127', 0, 0x10ffff),
    )
    .option('--script <n>', 'as in WinFont (default: 0)', whole(-255, 255))
    .action(async (input, output, options) => (await import('./convert.js')).convert(input, output, options));
}

function addLinkCommands(program: Command): void {
  compiles(
    connects(
      program.command('flash').description('program a display, and check that it took').argument('<image|source>'),
    )
      .option('--no-verify', "do not compare the display's checksum with the image's")
      .option('--allow-unconfirmed', 'upload an image that is marked "(unconfirmed layout)"')
      .addOption(
        new Option('--since <image>', 'if the display holds this image, send only what changed').conflicts('verify'),
      ),
  ).action(async (input, options) => (await import('./flash.js')).flash(input, options));

  compiles(
    connects(
      program.command('send').description('run a macro on a display without programming it').argument('<source|image>'),
    )
      .requiredOption('--macro <n>', 'a number or a constant; touch:5 for a touch macro', macroName)
      .option('--page <n>', 'the page to take macros, pictures and strings from', whole(0, 15)),
  ).action(async (input, options) => (await import('./send.js')).send(input, options));

  program
    .command('ports')
    .description('list the serial ports')
    .action(async () => (await import('./ports.js')).ports());

  connects(program.command('probe').description("measure a TFT's memory layout; this replaces its memory"))
    .option('-o, --output <file>', 'the layout file', 'edipc-layout.json')
    .option('-y, --yes', 'agree to have the memory replaced')
    .action(async (options) => (await import('./probe.js')).probe(options));
}

function addReadingCommands(program: Command): void {
  program
    .command('inspect')
    .description('show what an image holds')
    .argument('<image>')
    .option('--json', 'print it as JSON')
    .option(...LAYOUT)
    .action(async (image, options) => (await import('./inspect.js')).inspect(image, options));

  program
    .command('diff')
    .description('show how two images differ; exit 1 if they do')
    .argument('<a>')
    .argument('<b>')
    .option(...LAYOUT)
    .action(async (a, b, options) => (await import('./diff.js')).diff(a, b, options));

  program
    .command('decompile')
    .description('write a project that builds back to an image')
    .argument('<image>')
    .requiredOption('-o, --output <dir>', 'the folder for the project')
    .option('-f, --force', 'overwrite files that are there')
    .option(...LAYOUT)
    .action(async (image, options) => (await import('./decompile.js')).decompile(image, options));
}

function addSimulatorCommands(program: Command): void {
  // Commander keeps no order between options, so the steps are gathered as they are parsed.
  const steps: PreviewStep[] = [];
  const step =
    (parse: (text: string) => PreviewStep) =>
    (text: string): number =>
      steps.push(parse(text));
  const touch = (type: 'touch' | 'hold'): ((text: string) => number) =>
    step((text) => {
      const [x, y] = pair(text, /,/, 'X,Y');
      return { type, x, y };
    });
  const voltage = (channel: number): ((text: string) => number) =>
    step((text) => ({ type: 'voltage', channel, millivolts: whole(0, 5000)(text) }));
  compiles(
    program
      .command('preview')
      .description('draw the screen after power-on as a PNG')
      .argument('<image|source>')
      .option('-o, --output <file>', 'the PNG; needed unless --expect is given')
      .option('--scale <n>', 'enlarge each pixel', whole(1, 16))
      .addOption(
        new Option('--all', 'one sheet of every screen in every page').conflicts([
          'macro',
          'page',
          'touch',
          'hold',
          'wait',
          'inputs',
          'ain1',
          'ain2',
        ]),
      )
      .option('--expect <file>', 'fail if the picture differs from this one, and show where')
      .optionsGroup('Steps, applied in the order given:')
      .option(
        '--macro <n>',
        'run a macro: a number or a constant; touch:5 for a touch macro',
        step((text) => ({ type: 'named macro', ...macroName(text) })),
      )
      .option(
        '--page <n>',
        'choose a page; as the first step, it holds from power-on',
        step((text) => ({ type: 'page', page: whole(0, 15)(text) })),
      )
      .option('--touch <x,y>', 'touch and release', touch('touch'))
      .option('--hold <x,y>', 'touch without releasing', touch('hold'))
      .option(
        '--wait <seconds>',
        'let time pass: 1.5, or 200ms',
        step((text) => ({ type: 'wait', ms: milliseconds(text) })),
      )
      .option(
        '--inputs <levels>',
        'set IN8..IN1, as in 0b11111110',
        step((text) => ({ type: 'inputs', levels: whole(0, 255)(text) })),
      )
      .option('--ain1 <millivolts>', 'set the first analogue input', voltage(1))
      .option('--ain2 <millivolts>', 'set the second analogue input', voltage(2)),
  ).action(async (input, options) => (await import('./preview.js')).preview(input, steps, options));

  compiles(
    program
      .command('simulate')
      .description('show a live display in the browser')
      .argument('[image|source]', 'without one, a blank display of the --target')
      .option('--http <port>', "the page's port (default: any free one)", whole(0, 65535))
      .option('--listen <port>', "offer the display's serial port over TCP; 0 for any free port", whole(0, 65535))
      .option('--no-protocol', 'switch its small protocol off')
      .option('--address <n>', 'its RS-485 address', whole(0, 255))
      .option('--fault <name=value,...>', `faults on that port: ${FAULT_NAMES.join(', ')}`, checked(parseFaults))
      .option('--seed <n>', 'the seed of the faults', whole(0, 2 ** 31)),
  ).action(async (input, options) => (await import('./simulate.js')).simulate(input, options));
}

/** The command line. Each subcommand's code is loaded only when it runs. */
export function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  const program = new Command('edipc')
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError('(--help shows the usage)');
  for (const add of [addBuildCommands, addLinkCommands, addReadingCommands, addSimulatorCommands]) add(program);
  return program;
}
