/**
 * The names that a source gives to numbers. Many constants have the same value, so a name is never looked up by its
 * value alone: it is the constant that was typed where the thing was defined. Undefined means that no name is sure.
 */
import type { Address } from '../../displays/kinds.js';
import type { Command } from '../../displays/targets/target.js';

/** Things that commands define and number, and that are not stored. */
export type Numbered = 'bar' | 'instrument' | 'radio group' | 'key';

/** An operand of a stored command, and the constant that was typed there. */
export interface NamedOperand {
  operand: string;
  value: number;
  name?: string;
}

export interface SourceNames {
  /** The macro or object that a display finds under this number while it is on this page. */
  ofStored(address: Address): string | undefined;
  ofPage(page: number): string | undefined;
  /** Only if all commands that define this number use the same name. */
  ofNumbered(kind: Numbered, number: number): string | undefined;
  /** The operands of the command at this address of the display's memory. */
  operandsAt(address: number): readonly NamedOperand[];
}

/** For an image. */
export const NO_NAMES: SourceNames = {
  ofStored: () => undefined,
  ofPage: () => undefined,
  ofNumbered: () => undefined,
  operandsAt: () => [],
};

export const KEY_OPERANDS = ['downCode', 'upCode', 'code'];

/** What an operand defines. The `bar` of #BR defines a bar, but that of #BA only refers to one. */
export function definedBy({ name }: Command, operand: string): Numbered | undefined {
  if (name === 'set_radio_group') return 'radio group';
  if (!name.startsWith('define_')) return undefined;
  if (operand === 'bar' || operand === 'instrument') return operand;
  return /_(key|switch)$/.test(name) && KEY_OPERANDS.includes(operand) ? 'key' : undefined;
}
