import { FONT_CODE_TABLE } from '../../displays/characters.js';
import { disassemble, quoteBytes } from '../../displays/commands/disassemble.js';
import { directiveOf, fileStemOf, isMacroKind, isSystemMacro } from '../../displays/kinds.js';
import { beforeNul } from '../../support/bytes.js';
import type { Entry, Program } from '../program.js';
import { OPTION_LINES, objectFiles } from './object-files.js';

export const MAIN_SOURCE = 'main.kmc';

const numberOf = ({ number, page }: Entry): string => `${number}${page ? `[${page}]` : ''}`;

async function objectLine(program: Program, entry: Entry, files: Map<string, Uint8Array>): Promise<string> {
  const { kind, data } = entry;
  const found = await objectFiles(program.target, entry);
  const { extension, contents } = found ?? { extension: 'bin', contents: [data] };
  const paths = contents.map((content, state) => {
    const folder = kind.startsWith('block') ? 'unknown' : `${kind}s`;
    const name = `${folder}/${fileStemOf(entry)}${state ? '-pressed' : ''}.${extension}`;
    files.set(name, content);
    return `<${name.replace('/', '\\')}>`;
  });
  return `${found ? `${directiveOf(kind)}:` : `Raw: "${kind}",`} ${numberOf(entry)} ${paths.join(', ')}`;
}

/** The files of a project that builds to the program, by their relative paths. The source keeps the stored order. */
export async function decompile(program: Program): Promise<Map<string, Uint8Array>> {
  const { target, title } = program;
  const files = new Map<string, Uint8Array>();
  const lines = [
    `${target.name} ${quoteBytes(title, false)}`,
    '',
    FONT_CODE_TABLE,
    '',
    '; The pictures are as the display holds them.',
    ...OPTION_LINES,
  ];
  // A TFT keeps objects and macros apart, so the source can begin with the objects.
  const isLate = ({ kind }: Entry): number => Number(target.layout.format === 'DF' && isMacroKind(kind));
  let previous: string | undefined;
  for (const entry of program.entries.toSorted((a, b) => isLate(a) - isLate(b))) {
    const { kind, data } = entry;
    if (isMacroKind(kind) || kind !== previous) lines.push('');
    previous = kind;
    if (kind === 'string') lines.push(`String: ${numberOf(entry)} ${quoteBytes(beforeNul(data))}`);
    else if (!isMacroKind(kind)) lines.push(await objectLine(program, entry, files));
    else {
      lines.push(`${directiveOf(kind)}:${isSystemMacro(kind) ? '' : ` ${numberOf(entry)}`}`);
      for (const line of disassemble(target, data)) lines.push(`\t${line}`);
    }
  }
  return files.set(MAIN_SOURCE, Buffer.from(`${lines.join('\n')}\n`));
}
