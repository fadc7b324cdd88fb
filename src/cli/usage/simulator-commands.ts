import { type Command, Option } from 'commander';
import type { FlowStep } from '../../flow/run-flow.js';
import { FAULT_NAMES, parseFaults } from '../../simulator/port/faults.js';
import { checked, macroName, milliseconds, pair, whole } from './parse-values.js';
import { compiles, FORCE } from './shared-options.js';

export function addSimulatorCommands(program: Command): void {
  // Commander keeps no order between options, so the steps are gathered as they are parsed.
  const steps: FlowStep[] = [];
  const step =
    (parse: (text: string) => FlowStep) =>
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
      .option('-o, --output <file>', 'the PNG; needed unless --expect or --answers is given')
      .option(...FORCE)
      .option('--scale <n>', 'enlarge each pixel', whole(1, 16))
      .addOption(
        new Option('--all', 'every screen in every page, on one sheet or, if too large, on several').conflicts([
          'macro',
          'page',
          'touch',
          'hold',
          'send',
          'answers',
          'wait',
          'inputs',
          'ain1',
          'ain2',
        ]),
      )
      .option('--expect <file>', 'fail if the picture differs from this one, and show where')
      .option('--answers <file>', 'write a line for each thing that the display sent; - for standard output')
      .optionsGroup('Steps, in the order given (a page and inputs that come first hold from power-on):')
      .option(
        '--macro <n>',
        'run a macro: a number or a constant; touch:5 for a touch macro',
        step((text) => ({ type: 'named macro', ...macroName(text) })),
      )
      .option(
        '--page <n>',
        'choose a page',
        step((text) => ({ type: 'page', page: whole(0, 15)(text) })),
      )
      .option('--touch <x,y>', 'touch and release', touch('touch'))
      .option('--hold <x,y>', 'touch without releasing', touch('hold'))
      .option(
        '--send <command>',
        "send a command from the host, as in '#BA 1,50'",
        step((text) => ({ type: 'commands', text })),
      )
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
  ).action(async (input, options) => (await import('../preview.js')).preview(input, steps, options));

  compiles(
    program
      .command('simulate')
      .description('show a live display in the browser')
      .argument('[image|source]', 'without one, the --target as it is shipped')
      .option('--http <port>', "the page's port (default: any free one)", whole(0, 65535))
      .option('--listen <port>', "offer the display's serial port over TCP; 0 for any free port", whole(0, 65535))
      .option('--no-protocol', 'switch its small protocol off')
      .option('--address <n>', 'its RS-485 address', whole(0, 255))
      .option('--fault <name=value,...>', `faults on that port: ${FAULT_NAMES.join(', ')}`, checked(parseFaults))
      .option('--seed <n>', 'the seed of the faults', whole(0, 2 ** 31)),
  ).action(async (input, options) => (await import('../simulate.js')).simulate(input, options));
}
