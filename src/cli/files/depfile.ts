import path from 'node:path';
import type { Series } from '../../compiler/series.js';

/** No escape gets these through every version of make, as a prerequisite and as a target. `a(b)` names an archive's member. */
const UNWRITABLE = /[;|\\\p{Cc}]|^~|\(.*\)$|[ &]$/u;
/** These would end or split the argument of one of make's functions. */
const UNWRITABLE_IN_FUNCTION = /[(){},:]/;

const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');
const isWritable = (file: string): boolean => !UNWRITABLE.test(withSlashes(file));

function escaped(file: string): string {
  const { root } = path.parse(file);
  const rest = withSlashes(file.slice(root.length))
    .replaceAll('$', '$$$$')
    .replace(/[ #*?[\]:]/g, '\\$&')
    .replaceAll('=', '$$(strip =)');
  return withSlashes(root) + rest;
}

const asTarget = (file: string): string => escaped(file).replaceAll('%', '\\%');

/**
 * Makes a series' folder a prerequisite, but only while it has more frames than were read: a folder also changes
 * with every file that is built in it.
 */
function whenGrown({ name, folder: absolute, files }: Series): string[] {
  const folder = path.relative('.', absolute) || '.';
  if (!isWritable(folder)) return [];
  if (UNWRITABLE_IN_FUNCTION.test(folder)) return [escaped(folder)];
  const pattern = name
    .replace(/[^\w.?-]+/g, '*')
    .replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)
    .replaceAll('?', '[0-9]');
  // make counts words, not names.
  const words = files.flatMap((file) => path.join(folder, path.basename(file)).split(/ +/)).length;
  return [`$(if $(word ${words + 1},$(wildcard ${escaped(folder)}/${pattern})),${escaped(folder)})`];
}

/** As gcc -MD -MP writes it: the empty rules let make go on after a file is deleted. The source comes first. */
export function depfile(
  target: string,
  dependencies: readonly string[],
  series: readonly Series[],
): { text: string; leftOut: string[] } {
  if (!isWritable(target)) return { text: '', leftOut: [target] };
  const names = [...dependencies.filter(isWritable).map(escaped), ...series.flatMap(whenGrown)];
  const rule = `${asTarget(target)}: ${names.join(' \\\n  ')}\n`;
  const emptyRules = dependencies
    .slice(1)
    .filter(isWritable)
    .map((file) => `${asTarget(file)}:\n`);
  return { text: [rule, ...emptyRules].join('\n'), leftOut: dependencies.filter((file) => !isWritable(file)) };
}
