import path from 'node:path';

function escaped(file: string): string {
  return file
    .replaceAll(path.sep, '/')
    .replaceAll('$', '$$$$')
    .replace(/[ \t#*?[\]]|(?<!^[A-Za-z]):/g, '\\$&')
    .replaceAll('=', '$$(strip =)');
}

/** As gcc -MD -MP writes it: the empty rules let make go on after a file is deleted. */
export function depfile(targets: readonly string[], dependencies: readonly string[]): string {
  const names = dependencies.map(escaped);
  const asTarget = (name: string): string => name.replaceAll('%', '\\%');
  const rule = `${targets.map(escaped).map(asTarget).join(' ')}: ${names.join(' \\\n  ')}\n`;
  return [rule, ...names.slice(1).map((name) => `${asTarget(name)}:\n`)].join('\n');
}
