import { concat } from '../support/bytes.js';
import { directiveOf, isSystemMacro, labelOf } from '../targets/kinds.js';
import { cInitializer } from './c-source.js';
import type { Definition } from './definitions.js';
import type { ExportedFile } from './exports.js';

function nameOf({ kind, number, page }: Definition): string {
  return directiveOf(kind) + (isSystemMacro(kind) ? '' : `_${number}`) + (page ? `_${page}` : '');
}

function asC(definition: Definition): string {
  const symbol = nameOf(definition).toUpperCase();
  const { data, macro } = definition;
  return `/* ${labelOf(definition)} */\n#define ${symbol}_LEN ${data.length}\n${macro?.export?.type} ${symbol}[${symbol}_LEN] = ${cInitializer(data)}`;
}

/** Whether a text holds nothing but what `asC` writes, with either kind of line end. */
export function isMacrosAsC(text: string): boolean {
  return text.replace(/\/\* .* \*\/\s+#define (\w+)_LEN \d+\r?\n.* \1\[\1_LEN\] = \{[\d,\s]*\};/g, '').trim() === '';
}

/** The files that ExportMacro asks for. Macros that name the same file share it. */
export function exportedMacros(definitions: readonly Definition[]): ExportedFile[] {
  const files = new Map<string, Definition[]>();
  for (const definition of definitions) {
    const { forms = 0, file = undefined } = definition.macro?.export ?? {};
    for (const extension of [forms & 1 && 'h', forms & 2 && 'bin'].filter(Boolean)) {
      const name = `${file || nameOf(definition)}.${extension}`;
      const sharing = files.get(name) ?? [];
      sharing.push(definition);
      files.set(name, sharing);
    }
  }
  return [...files].map(([name, macros]) => ({
    name,
    content: () => (name.endsWith('.h') ? macros.map(asC).join('\n') : concat(macros.map(({ data }) => data))),
  }));
}
