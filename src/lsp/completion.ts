import path from 'node:path';
import { type IToken, tokenMatcher } from 'chevrotain';
import {
  type CompletionItem,
  type CompletionList,
  CompletionItemKind as ItemKind,
  Range,
  type SignatureHelp,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { spanOf } from '../../grammar/build-tree.js';
import { parseLine, tokenise } from '../../grammar/parse-line.js';
import { FUNCTIONS, type ParsedLine, STRING_FUNCTIONS } from '../../grammar/syntax.js';
import * as t from '../../grammar/tokens.js';
import { DIRECTIVES, findDirective, type HelpTexts, type TracedLine } from '../compiler/index.js';
import { findCommands } from '../displays/commands/find-commands.js';
import { isSingle, signatureOf } from '../displays/commands/instruction.js';
import { TARGET_NAMES } from '../displays/targets/index.js';
import type { Command, Target } from '../displays/targets/target.js';
import { normaliseText } from '../support/encodings.js';
import type { FileSystem } from '../support/file-system.js';
import { type Analysis, constantKey } from './analysis.js';
import type { ClientFeatures } from './client.js';
import { asPlainText, describeCommand, describeOperand, describeTopic, describeValue } from './describe.js';
import { characterAt } from './editor-text.js';
import { constantsWithRole, type Role, roleOfArgument, roleOfFunction } from './roles.js';

/** Replacements for the kinds that the protocol's first version did not have. */
const OLDER_KINDS = new Map<ItemKind | undefined, ItemKind>([
  [ItemKind.Constant, ItemKind.Value],
  [ItemKind.Folder, ItemKind.File],
]);

/** What the grammar makes of a line up to the cursor. */
interface Cursor extends ParsedLine {
  before: string;
  tokens: IToken[];
  /** The token that ends at the cursor. */
  touching?: IToken;
  /** The text from a character that starts no whole token, such as an open quote or `<`. */
  unfinished: string;
  inComment: boolean;
}

function cursorAfter(typed: string, target: Target | undefined): Cursor {
  const before = normaliseText(typed);
  const isCommand = (letters: string): boolean => target?.commands.has(letters) ?? false;
  const { tokens, errors } = tokenise(before, isCommand);
  const last = tokens.at(-1);
  const end = last ? spanOf(last).end : 0;
  return {
    ...parseLine(before, isCommand),
    before,
    tokens,
    touching: end === before.length ? last : undefined,
    unfinished: errors.length > 0 ? before.slice(errors[0].offset) : '',
    inComment: errors.length === 0 && before.includes(';', end),
  };
}

/** A chosen item replaces the text from column `start` to the cursor. */
interface Offer {
  start: number;
  /** The best come first. */
  items: CompletionItem[];
  /** The items were chosen for the typed text, so the editor must ask again after each key. */
  isIncomplete?: boolean;
}

/** What completion looks things up in. */
export interface Sources {
  disk: FileSystem;
  analysis: Analysis;
  help: HelpTexts;
}

const itemsOf = (labels: readonly string[], kind: ItemKind): CompletionItem[] =>
  labels.map((label) => ({ label, kind }));

/** The command with the typed letters, then those that start with them, then those that have them as a word. */
function offerCommands({ compiled: { target } }: Analysis, { before }: Cursor): Offer | undefined {
  const typed = /^\s*#\s*([\w@+]*)$/.exec(before)?.[1];
  if (typed === undefined) return undefined;
  const start = before.length - typed.length;
  if (!target) return { start, items: [] };
  const all = [...target.commands.values()];
  const byLetters = all
    .filter(({ letters }) => letters.startsWith(typed.toUpperCase()))
    .sort((a, b) => a.letters.localeCompare(b.letters, 'en'));
  const items = [...new Set([...byLetters, ...findCommands(typed, all)])].map((command) => ({
    label: command.letters,
    kind: ItemKind.Function,
    detail: command.summary,
    documentation: asPlainText(describeCommand(command, target)),
    // An editor drops an item that does not match the typed text, and "key" does not match "AT".
    filterText: typed || undefined,
  }));
  // If nothing matches, an operand may follow the letters without a space, as in #ZFBig.
  return items.length > 0 ? { start, items, isIncomplete: true } : undefined;
}

/** Directives or functions with their meanings. Those that the display lacks are left out. */
function topicItems({ analysis, help }: Sources, names: readonly string[], kind: ItemKind): CompletionItem[] {
  const { target } = analysis.compiled;
  return names.flatMap((label) => {
    const topic = help.topicNamed(label);
    if (!topic || (target && !topic.displays.includes(target.name))) return [];
    return [{ label, kind, detail: topic.summary, documentation: asPlainText(describeTopic(topic, help)) }];
  });
}

function firstWords(sources: Sources): CompletionItem[] {
  const names = [...DIRECTIVES.values()].map(({ name }) => name);
  const targets = sources.analysis.compiled.hasTargetLine ? [] : itemsOf(TARGET_NAMES, ItemKind.Module);
  return [...topicItems(sources, names, ItemKind.Keyword), ...targets];
}

/** What the word that starts at column `start` stands for. `earlier` are the tokens before it. */
function roleAt({ before }: Cursor, start: number, earlier: readonly IToken[], target?: Target): Role | undefined {
  if (!target) return undefined;
  const [previous, last] = [earlier.at(-2), earlier.at(-1)];
  if (last?.image === '[') return 'page';
  const measured = last?.image === '(' && previous && roleOfFunction(previous.image);
  if (measured) return measured;
  // With a name in the place of the word, the parser tells which argument it belongs to.
  const { statement } = parseLine(`${before.slice(0, start)} name`, (letters) => target.commands.has(letters));
  if (!statement || !('args' in statement)) return undefined;
  const index = statement.args.findIndex(({ end }) => end > start);
  return index < 0 ? undefined : roleOfArgument(statement, index, target);
}

/** The constants that the compiler would know on this line, each with the value that was assigned last. */
function constantItems({ compiled, lines }: Analysis, here: TracedLine | undefined, isText: boolean): CompletionItem[] {
  const index = here ? lines.indexOf(here) : lines.length;
  const assignedIn = (some: readonly TracedLine[]): Map<string, TracedLine['names'][number]> =>
    new Map(
      some.flatMap(({ names }) => names.filter((each) => each.isAssigned)).map((each) => [constantKey(each), each]),
    );
  const [earlier, later] = [assignedIn(lines.slice(0, index)), assignedIn(lines.slice(index))];
  const table = compiled.constants[isText ? 'texts' : 'numbers'];
  return table.names.flatMap((name) => {
    const key = constantKey({ name, isText });
    const value = earlier.get(key)?.value ?? (later.has(key) ? undefined : table.peek(name));
    return value === undefined ? [] : [{ label: name, kind: ItemKind.Constant, detail: describeValue(value) }];
  });
}

function suits(file: string, directive: string): boolean {
  if (directive === 'translations') return /\.(csv|tsv|txt)$/i.test(file);
  return directive !== 'path' && /\.km[ci]$/i.test(file) === (directive === 'include');
}

function offerPaths(disk: FileSystem, { compiled }: Analysis, { origin }: TracedLine, cursor: Cursor): Offer {
  const { unfinished, before, statement } = cursor;
  const typed = unfinished.slice(1).trimStart();
  const folderPart = typed.replace(/[^\\/]*$/, '');
  const directive = statement?.type === 'directive' ? statement.name.toLowerCase() : '';
  // A new Path does not depend on the one before.
  const folders = compiled.foldersOf(folderPart, directive === 'path' ? { ...origin, searchPath: '' } : origin);
  const items = new Map<string, CompletionItem>();
  for (const folder of folders) {
    for (const label of disk.list(folder).filter((name) => !name.startsWith('.'))) {
      const isFolder = disk.kindOf(path.join(folder, label)) === 'folder';
      if (isFolder || suits(label, directive))
        items.set(label, { label, kind: isFolder ? ItemKind.Folder : ItemKind.File });
    }
  }
  return { start: before.length - typed.length + folderPart.length, items: [...items.values()] };
}

function offerAt(sources: Sources, cursor: Cursor, here?: TracedLine): Offer | undefined {
  const { disk, analysis } = sources;
  const { before, tokens, touching, unfinished, inComment } = cursor;
  if (here && unfinished.startsWith('<')) return offerPaths(disk, analysis, here, cursor);
  const commands = offerCommands(analysis, cursor);
  if (commands) return commands;
  if (unfinished || inComment || touching?.tokenType === t.NumberLiteral) return undefined;
  if (touching && tokenMatcher(touching, t.Command)) return undefined;
  const word = touching?.tokenType === t.Identifier ? touching : undefined;
  const earlier = word ? tokens.slice(0, -1) : tokens;
  const start = word?.startOffset ?? before.length;
  if (earlier.at(-1)?.tokenType === t.Bang) {
    const opens = earlier.filter(({ tokenType }) => tokenType === t.Bang).length % 2 === 1;
    if (opens)
      return {
        start,
        items: [...constantItems(analysis, here, true), ...topicItems(sources, STRING_FUNCTIONS, ItemKind.Function)],
      };
    if (touching) return undefined;
  }
  const constants = constantItems(analysis, here, false);
  if (earlier.length === 0) return { start, items: [...firstWords(sources), ...constants] };
  const role = roleAt(cursor, start, earlier, analysis.compiled.target);
  const fitting = role ? constantsWithRole(role, analysis.compiled, here) : new Set();
  const rank = ({ label }: CompletionItem): number => (fitting.has(label.toUpperCase()) ? 0 : 1);
  constants.sort((a, b) => rank(a) - rank(b));
  return { start, items: [...constants, ...topicItems(sources, FUNCTIONS, ItemKind.Function)] };
}

/** `before` is the line up to the cursor. */
export function complete(
  sources: Sources,
  { textDocument, position }: TextDocumentPositionParams,
  before: string,
  client: ClientFeatures,
): CompletionItem[] | CompletionList {
  const { analysis } = sources;
  const { traced } = analysis.placeAt(textDocument.uri, position);
  const offer = offerAt(sources, cursorAfter(before, analysis.compiled.target), traced);
  if (!offer) return [];
  const range = Range.create(position.line, characterAt(before, offer.start), position.line, before.length);
  const items = offer.items.map((item, index) => ({
    ...item,
    // Editors sort by this text, or else by the label.
    sortText: String(index).padStart(6, '0'),
    kind: client.allCompletionKinds ? item.kind : (OLDER_KINDS.get(item.kind) ?? item.kind),
    labelDetails: client.labelDetails && item.detail ? { description: item.detail } : undefined,
    textEdit: { range, newText: item.label },
  }));
  return offer.isIncomplete ? { isIncomplete: true, items } : items;
}

function commandHelp(command: Command, target: Target, index: number, client: ClientFeatures): SignatureHelp {
  const { operands, letters, summary } = command;
  const label = signatureOf(command);
  let end = letters.length + 1;
  const parameters = operands.map((operand) => {
    const start = label.indexOf(operand.name, end);
    end = start + operand.name.length;
    const offsets: [number, number] = [start, end];
    return { label: client.labelOffsets ? offsets : operand.name, documentation: describeOperand(operand, target) };
  });
  return {
    signatures: [{ label, documentation: summary, parameters }],
    activeSignature: 0,
    activeParameter: operands.every(isSingle) ? index : Math.min(index, operands.length - 1),
  };
}

/** `typed` is the line up to the cursor. */
export function operandHelp(target: Target | undefined, typed: string, client: ClientFeatures): SignatureHelp | null {
  const { statement, inComment, before } = cursorAfter(typed, target);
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
  return target && command ? commandHelp(command, target, finished.length, client) : null;
}
