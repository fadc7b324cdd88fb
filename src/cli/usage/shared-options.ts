import { type Command, Option } from 'commander';
import { parseWarningFlag } from '../../compiler/reporter.js';
import { decodeAs } from '../../support/encodings.js';
import { requireTarget, TARGET_NAMES } from '../../targets/index.js';
import { DIAGNOSTIC_FORMATS } from '../render-diagnostics.js';
import { baud, checked, repeated, whole } from './parse-values.js';

/** An option's value stays text once `check` has accepted it. */
const validated = (check: (text: string) => unknown): ((text: string) => string) =>
  checked((text) => {
    check(text);
    return text;
  });

export const LAYOUT = ['--layout <file>', 'a layout file from edipc adopt or probe'] as const;
export const FORCE = ['-f, --force', 'replace a file of another kind that stands under a default name'] as const;
export const targetOption = (description: string): Option =>
  new Option('--target <name>', `${description}: ${TARGET_NAMES.join(', ')}`).argParser(validated(requireTarget));

/** For a command that reads a source. */
export function readsSource(command: Command): Command {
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
    .addOption(new Option('--diagnostics <format>', 'how to print errors and warnings').choices(DIAGNOSTIC_FORMATS))
    .option('-q, --quiet', 'print only errors and warnings');
}

export function compiles(command: Command): Command {
  return readsSource(command)
    .option(...LAYOUT)
    .option('--no-adopted', 'pass over the folder that edipc adopt wrote beside the source')
    .option(
      '-W <warning>',
      'no-NAME switches one off; error or error=NAME makes errors of them',
      repeated(validated(parseWarningFlag)),
    );
}

export function connects(command: Command): Command {
  return command
    .addOption(new Option('-p, --port <port>', 'a serial port, or tcp://host:port').env('EDIPC_PORT'))
    .option('-b, --baud <rate>', 'the baud rate, or auto to try each (default: 115200; KIT240: 9600)', baud)
    .option('--address <n>', 'the RS-485 address', whole(0, 255))
    .option('--no-protocol', 'for a display whose small protocol is switched off')
    .option('--trace', 'show every byte that is sent and received');
}
