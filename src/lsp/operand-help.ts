import type { SignatureHelp } from 'vscode-languageserver';
import { isSingle, signatureOf } from '../commands/instruction.js';
import { findDirective } from '../compiler/directives/index.js';
import type { Command, Target } from '../targets/target.js';
import { cursorAfter } from './cursor.js';
import { describeOperand } from './describe.js';

function commandHelp(command: Command, target: Target, index: number): SignatureHelp {
  const { operands, letters, summary } = command;
  const label = signatureOf(command);
  let end = letters.length + 1;
  const parameters = operands.map((operand) => {
    const start = label.indexOf(operand.name, end);
    end = start + operand.name.length;
    return { label: [start, end] as [number, number], documentation: describeOperand(operand, target) };
  });
  return {
    signatures: [{ label, documentation: summary, parameters }],
    activeSignature: 0,
    activeParameter: operands.every(isSingle) ? index : Math.min(index, operands.length - 1),
  };
}

/** `before` is the line up to the cursor. */
export function operandHelp(target: Target | undefined, before: string): SignatureHelp | null {
  const { statement, inComment } = cursorAfter(before, target);
  if (inComment) return null;
  if (statement?.type === 'directive') {
    const directive = findDirective(statement.name);
    return directive?.usage
      ? { signatures: [{ label: `${directive.name}: ${directive.usage}` }], activeSignature: 0 }
      : null;
  }
  if (statement?.type !== 'command') return null;
  const command = target?.commands.get(statement.letters.toUpperCase());
  const finished = statement.args.filter(({ end }) => end < before.length);
  return target && command ? commandHelp(command, target, finished.length) : null;
}
