import { InputError } from '../support/errors.js';
import { type Address, isSystemMacro, labelOf, nounOf } from './kinds.js';
import type { Target } from './target.js';

/** Why an entry cannot be stored under a layout file that does not show its place, if so. */
export function whyUnplaced({ layout, name }: Target, { kind, number, page }: Address): InputError | undefined {
  const unknown = (what: string, add = 'one'): InputError =>
    new InputError(
      `the layout file does not show where the ${name} keeps ${what}`,
      `add ${add} in KitEditor, build there, and run edipc adopt again`,
    );
  const all = isSystemMacro(kind) ? `its ${nounOf(kind)}` : `${nounOf(kind)}s`;
  if (layout.format === 'EEP') {
    const tables = layout.tables.filter((table) => table.kind === kind);
    if (tables.length === 0) return unknown(all);
    const hasSlot = tables.some(({ first, last }) => number >= first && number <= last);
    return hasSlot ? undefined : unknown(labelOf({ kind, number, page }), 'one with this number');
  }
  if (!layout.blocks[kind] && !isSystemMacro(kind) && !kind.startsWith('block')) return unknown(all);
  return layout.pages[page].standing === 'unknown' ? unknown(`page ${page}`, 'a macro on this page') : undefined;
}
