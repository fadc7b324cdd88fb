import {
  type DocumentSymbol,
  type Location,
  type Position,
  type SymbolInformation,
  SymbolKind,
} from 'vscode-languageserver';
import { labelOf } from '../displays/kinds.js';
import { type Analysis, FILE_START, type Mention, touches } from './analysis.js';
import type { ClientFeatures } from './client.js';
import { describeValue } from './describe.js';

function filesAt(analysis: Analysis, uri: string, position: Position): string[] {
  const { traced, column } = analysis.placeAt(uri, position);
  return (traced?.files ?? []).flatMap(({ span, path }) => (path && touches(span, column) ? [path] : []));
}

/** For a macro or object, its definitions on all pages. For a constant, the latest assignment before this line. */
function definitionsOf({ mentions }: Analysis, mention: Mention): Mention[] {
  const defines = (each: Mention): boolean => each.defines && each.key === mention.key;
  if (!mention.constant) return mention.defines ? [] : mentions.filter(defines);
  if (mention.defines) return [mention];
  const earlier = mentions.slice(0, mentions.indexOf(mention)).filter(({ traced }) => traced !== mention.traced);
  const assignment = earlier.findLast(defines) ?? mentions.find(defines);
  return assignment ? [assignment] : [];
}

export function definitions(analysis: Analysis, uri: string, position: Position): Location[] {
  const [file] = filesAt(analysis, uri, position);
  if (file) return [{ uri: analysis.files.uriOf(file), range: FILE_START }];
  return analysis.locationsOf(analysis.mentionsAt(uri, position).flatMap((each) => definitionsOf(analysis, each)));
}

export function references(analysis: Analysis, uri: string, position: Position, withDefinitions: boolean): Location[] {
  const files = new Set<string | undefined>(filesAt(analysis, uri, position));
  const fileMentions = analysis.lines.flatMap((traced) =>
    traced.files.filter(({ path }) => files.has(path)).map(({ span }) => ({ traced, span })),
  );
  const keys = new Set(analysis.mentionsAt(uri, position).map(({ key }) => key));
  const mentions = analysis.mentions.filter(({ key, defines }) => keys.has(key) && (withDefinitions || !defines));
  return analysis.locationsOf([...fileMentions, ...mentions]);
}

function symbolOf(
  analysis: Analysis,
  { traced, span, constant, definition }: Mention,
  objectKind: SymbolKind,
): DocumentSymbol {
  const { line, statement } = traced;
  const selectionRange = analysis.rangeOf(line, span);
  const range = analysis.rangeOf(line, { start: 0, end: line.text.length });
  const name = line.text.slice(span.start, span.end);
  if (!definition) {
    const detail = constant?.value === undefined ? undefined : describeValue(constant.value);
    return { name, detail, kind: SymbolKind.Constant, range, selectionRange };
  }
  const { macro, kind } = definition;
  const last = macro?.instructions.findLast(({ place }) => place.line.file === line.file)?.place.line;
  if (last && last.number > line.number) range.end = analysis.rangeOf(last, { start: 0, end: last.text.length }).end;
  return {
    name: line.text.slice(statement?.start, span.end),
    detail: labelOf(definition),
    kind: macro ? SymbolKind.Function : kind === 'string' ? SymbolKind.String : objectKind,
    range,
    selectionRange,
  };
}

export function outline(
  analysis: Analysis,
  uri: string,
  client: ClientFeatures,
): DocumentSymbol[] | SymbolInformation[] {
  const lines = new Set(analysis.linesOf(uri));
  const objectKind = client.allSymbolKinds ? SymbolKind.Object : SymbolKind.Variable;
  const symbols = analysis.mentions
    .filter(({ traced, defines }) => defines && lines.has(traced))
    .map((mention) => symbolOf(analysis, mention, objectKind));
  if (client.hierarchicalSymbols) return symbols;
  return symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri, range } }));
}
