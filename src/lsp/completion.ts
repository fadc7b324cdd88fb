import path from 'node:path';
import { tokenMatcher } from 'chevrotain';
import { type CompletionItem, CompletionItemKind as ItemKind, type Position } from 'vscode-languageserver';
import { FUNCTIONS, STRING_FUNCTIONS } from '../../grammar/syntax.js';
import * as t from '../../grammar/tokens.js';
import { signatureOf } from '../commands/instruction.js';
import { DIRECTIVES } from '../compiler/directives/index.js';
import { FileFinder, isRooted } from '../compiler/find-file.js';
import type { TracedLine } from '../compiler/trace.js';
import { listFolder, statOf } from '../support/files.js';
import { TARGET_NAMES } from '../targets/index.js';
import { type Analysis, rangeOf } from './analysis.js';
import { type Cursor, cursorAfter } from './cursor.js';
import { describeValue } from './describe.js';
import { constantKey } from './mentions.js';

/** The items take the place of the line from `start` to the cursor. */
interface Offer {
  start: number;
  items: CompletionItem[];
}

const named = (labels: readonly string[], kind: ItemKind): CompletionItem[] => labels.map((label) => ({ label, kind }));

function commands({ build }: Analysis): CompletionItem[] {
  return [...(build.display.target?.commands.values() ?? [])].map((command) => ({
    label: command.letters,
    kind: ItemKind.Function,
    detail: command.summary,
    documentation: signatureOf(command),
  }));
}

function firstWords({ build }: Analysis): CompletionItem[] {
  const directives = [...DIRECTIVES.values()].map(({ name, usage }) => ({
    label: name,
    kind: ItemKind.Keyword,
    detail: usage,
  }));
  return [...directives, ...(build.display.place ? [] : named(TARGET_NAMES, ItemKind.Module))];
}

/** Without those that are first assigned on this line or later, which the compiler would not know here. */
function constants({ build, lines }: Analysis, here: TracedLine | undefined, isText: boolean): CompletionItem[] {
  const index = here ? lines.indexOf(here) : lines.length;
  const assignedIn = (some: readonly TracedLine[]): Map<string, TracedLine['names'][number]> =>
    new Map(
      some.flatMap(({ names }) => names.filter((each) => each.isAssigned)).map((each) => [constantKey(each), each]),
    );
  const [earlier, later] = [assignedIn(lines.slice(0, index)), assignedIn(lines.slice(index))];
  const table = build.symbols[isText ? 'texts' : 'numbers'];
  return table.names.flatMap((name) => {
    const key = constantKey({ name, isText });
    const value = earlier.get(key)?.value ?? (later.has(key) ? undefined : table.peek(name));
    return value === undefined ? [] : [{ label: name, kind: ItemKind.Constant, detail: describeValue(value) }];
  });
}

function paths({ build }: Analysis, { origin }: TracedLine, { unfinished, before, statement }: Cursor): Offer {
  const typed = unfinished.slice(1).trimStart();
  const folderPart = typed.replace(/[^\\/]*$/, '');
  const directive = statement?.type === 'directive' ? statement.name.toLowerCase() : '';
  const written = `${directive === 'path' || isRooted(typed) ? '' : origin.searchPath || '.'}/${folderPart}`;
  const finder = new FileFinder();
  const parts = written.split(/[\\/]+/).filter(Boolean);
  const roots = path.isAbsolute(typed) ? [path.parse(typed).root] : build.sources.files.searchRoots(origin);
  const items = new Map<string, CompletionItem>();
  for (const root of roots) {
    const folder = parts.reduce(
      (parent, part) => finder.find(part, parent, [])?.files[0] ?? path.join(parent, part),
      root,
    );
    for (const label of listFolder(folder).filter((name) => !name.startsWith('.'))) {
      const isFolder = statOf(path.join(folder, label))?.isDirectory();
      const suits = directive !== 'path' && /\.km[ci]$/i.test(label) === (directive === 'include');
      if (isFolder || suits) items.set(label, { label, kind: isFolder ? ItemKind.Folder : ItemKind.File });
    }
  }
  return { start: before.length - typed.length + folderPart.length, items: [...items.values()] };
}

function offerAt(analysis: Analysis, here: TracedLine | undefined, cursor: Cursor): Offer | undefined {
  const { before, tokens, touching, unfinished, inComment } = cursor;
  if (here && unfinished.startsWith('<')) return paths(analysis, here, cursor);
  if (unfinished || inComment || touching?.tokenType === t.NumberLiteral) return undefined;
  if (touching && (touching.tokenType === t.Hash || tokenMatcher(touching, t.Command)))
    return { start: before.length - touching.image.slice(1).trimStart().length, items: commands(analysis) };
  const word = touching?.tokenType === t.Identifier ? touching : undefined;
  const earlier = word ? tokens.slice(0, -1) : tokens;
  const start = word?.startOffset ?? before.length;
  if (earlier.at(-1)?.tokenType === t.Bang) {
    const opens = earlier.filter(({ tokenType }) => tokenType === t.Bang).length % 2 === 1;
    if (opens)
      return { start, items: [...constants(analysis, here, true), ...named(STRING_FUNCTIONS, ItemKind.Function)] };
    if (touching) return undefined;
  }
  const others = earlier.length === 0 ? firstWords(analysis) : named(FUNCTIONS, ItemKind.Function);
  return { start, items: [...constants(analysis, here, false), ...others] };
}

/** `before` is the line up to the cursor. */
export function complete(analysis: Analysis, uri: string, position: Position, before: string): CompletionItem[] {
  const offer = offerAt(analysis, analysis.lineAt(uri, position), cursorAfter(before, analysis.build.display.target));
  if (!offer) return [];
  const range = rangeOf(position.line, { start: offer.start, end: before.length });
  return offer.items.map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
}
