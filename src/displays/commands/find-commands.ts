// Finds commands by ordinary words, for someone who does not know their letters. `edipc help` and the editor use it.

import type { Command } from '../targets/target.js';

/** Every C function of the generated driver starts with this. */
const FUNCTION_PREFIX = 'edip_';

/** The name of the command's function in the generated driver. */
export function functionNameOf({ name }: Pick<Command, 'name'>): string {
  return FUNCTION_PREFIX + name;
}

/** Splits a text into lower-case words. "fill rectangle", "fillRectangle" and "fill_rectangle" give the same two. */
function wordsOf(text: string): string[] {
  const spaced = text.replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** The command name that a query spells: "set bar", "set_bar" and "edip_set_bar" all give set_bar. */
export function commandNameOf(query: string): string {
  const name = wordsOf(query).join('_');
  return name.startsWith(FUNCTION_PREFIX) ? name.slice(FUNCTION_PREFIX.length) : name;
}

/** Whether each wanted word is the start of a word in the text. A plural also finds its singular. */
function hasWords(text: string, wanted: readonly string[]): boolean {
  const words = wordsOf(text);
  return wanted.every((start) => words.some((word) => word.startsWith(start) || `${word}s` === start));
}

/**
 * The commands that have all the words of the query. The command with exactly that name comes first, then
 * those with the words in their names, then those that have some of the words only in their summary or group.
 */
export function findCommands(query: string, commands: Iterable<Command>): Command[] {
  const name = commandNameOf(query);
  const wanted = wordsOf(name);
  if (wanted.length === 0) return [];
  const rank = (command: Command): number => (command.name === name ? 0 : hasWords(command.name, wanted) ? 1 : 2);
  return [...commands]
    .filter((command) => hasWords(`${command.name} ${command.summary} ${command.group}`, wanted))
    .sort((a, b) => rank(a) - rank(b));
}
