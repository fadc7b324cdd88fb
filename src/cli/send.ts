import { describeResponse } from '../link/describe-response.js';
import { inlineMacro } from '../link/inline-macro.js';
import { decodeResponses } from '../link/responses.js';
import { sendCommands } from '../link/send.js';
import { findMacro, type MacroName } from '../project/macro-name.js';
import { LAYOUT_DIAGNOSTICS } from '../project/open.js';
import { listOf, plural } from '../support/words.js';
import { labelOf } from '../targets/kinds.js';
import type { SourceFlags } from './compile-source.js';
import { connected, type PortFlags } from './connection.js';
import { openInput } from './open-input.js';
import { printMessage, printResult } from './output.js';

interface SendFlags extends SourceFlags, PortFlags {
  macro: MacroName;
  page?: number;
}

export async function send(name: string, flags: SendFlags): Promise<void> {
  // Nothing is stored, so the display keeps its fonts.
  const { project } = await openInput(name, flags, [...LAYOUT_DIAGNOSTICS, 'no-fonts', 'second-eeprom']);
  if (!project) return;
  const program = project.readProgram();
  const { target } = program;
  const macro = { ...findMacro(flags.macro, project.output), page: flags.page ?? 0 };
  const { bytes, needs } = inlineMacro(program, macro.kind, macro.number, macro.page);
  if (needs.length > 0 && !flags.quiet)
    printMessage('note', `no command can send these, so the display uses its own: ${listOf(needs)}`);
  if (project.output?.codes?.get(0)?.size && needs.some((need) => need.startsWith('font'))) {
    const message =
      'characters beyond ASCII have the codes of CodeTable: "auto", which only this project\'s own fonts know';
    printMessage('warning', message, 'flash the project first, or use CodeTable: "cp437" with the default fonts');
  }
  const { answer, doubtful } = await connected(
    flags,
    project.output?.upload ?? {},
    target.family === 'kit',
    async (channel) => ({
      answer: await sendCommands(channel, target, bytes, (message) => flags.quiet || printMessage('note', message)),
      doubtful: channel.doubtfulPackets,
    }),
  );
  if (doubtful > 0)
    printMessage(
      'warning',
      `${plural(doubtful, 'packet')} went unanswered and may have arrived twice`,
      'send it again if the screen looks wrong',
    );
  if (flags.quiet) return;
  printResult(`The ${target.name} ran ${labelOf(macro)} (${plural(bytes.length, 'byte')}).`);
  for (const response of decodeResponses(answer, target.family === 'tft'))
    printResult(`It sent: ${describeResponse(response)}`);
}
