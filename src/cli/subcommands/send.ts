import type { Command } from 'commander';
import { labelOf, PAGES } from '../../displays/kinds.js';
import { checkMacroName, findMacro } from '../../project/macro-name.js';
import { LAYOUT_DIAGNOSTICS } from '../../project/open.js';
import { findPage, isName } from '../../project/source-names.js';
import { inlineMacro } from '../../serial/inline-macro.js';
import { decodeAnswers, describeAnswer } from '../../serial/protocol/answers.js';
import { sendCommands } from '../../serial/send.js';
import { listOf, plural } from '../../support/words.js';
import { examples, IMAGE_OR_SOURCE_ARGUMENT } from '../options/help-texts.js';
import { addPortOptions, type PortFlags, withConnection } from '../options/port.js';
import { addCompileOptions, openInput, type SourceFlags } from '../options/source.js';
import { integer, optionParser } from '../options/values.js';
import { printMessage, printResult } from '../terminal/output.js';

interface SendFlags extends SourceFlags, PortFlags {
  macro: string;
  page?: number | string;
}

async function send(name: string, flags: SendFlags): Promise<void> {
  // Nothing is stored, so the display keeps its fonts.
  const { project } = await openInput(name, flags, [...LAYOUT_DIAGNOSTICS, 'no-fonts', 'second-eeprom']);
  if (!project) return;
  const program = project.readProgram();
  const { target } = program;
  const macro = { ...findMacro(flags.macro, project.output), page: findPage(flags.page ?? 0, project.output) };
  const { bytes, needs, needsFont } = inlineMacro(program, macro.kind, macro.number, macro.page);
  if (needs.length > 0 && !flags.quiet)
    printMessage(
      'note',
      `these objects cannot be sent, so the display uses the versions that it has stored: ${listOf(needs)}`,
    );
  if (project.output?.codes?.get(0)?.size && needsFont) {
    const message =
      'CodeTable: "auto" chose the codes of the non-ASCII characters, so only the fonts of this project show them correctly';
    printMessage('warning', message, 'flash the project first, or use CodeTable: "cp437" with the default fonts');
  }
  const onStatus = flags.quiet ? undefined : (message: string): void => printMessage('note', message);
  const settings = project.output?.upload ?? {};
  const { answer, doubtful } = await withConnection(flags, settings, !target.hasSmallProtocol, async (channel) => ({
    answer: await sendCommands(channel, target, bytes, onStatus),
    doubtful: channel.doubtfulPackets,
  }));
  if (doubtful > 0)
    printMessage(
      'warning',
      `${plural(doubtful, 'packet')} got no answer and may have arrived twice`,
      'send the macro again if the screen looks wrong',
    );
  if (flags.quiet) return;
  printResult(`The ${target.name} ran ${labelOf(macro)} (${plural(bytes.length, 'byte')}).`);
  for (const each of decodeAnswers(target, answer)) printResult(`It sent: ${describeAnswer(each)}`);
}

export function register(program: Command): void {
  const command = program
    .command('send')
    .description('run one macro on a connected display, without changing what the display has stored')
    .argument('<source|image>', IMAGE_OR_SOURCE_ARGUMENT)
    .addHelpText('after', examples('edipc send main.kmc --macro MnStart --port /dev/ttyUSB0'));
  addPortOptions(command)
    .requiredOption(
      '--macro <n>',
      'the macro to run, given by its number or a constant such as MnStart. touch:5 means touch macro 5',
      optionParser(checkMacroName),
    )
    .option(
      '--page <n>',
      'take the macros, pictures and strings from this page, given by its number or a constant (default: 0)',
      (text) => (isName(text) ? text : integer(0, PAGES - 1)(text)),
    );
  addCompileOptions(command).action(send);
}
