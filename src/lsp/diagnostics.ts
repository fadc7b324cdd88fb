import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import type { Diagnostic as Reported } from '../compiler/diagnostics.js';
import { baseNameOf } from '../compiler/find-file.js';
import { type Analysis, rangeOf } from './analysis.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

export const ORPHAN: Diagnostic = {
  range: rangeOf(0, { start: 0, end: 0 }),
  severity: DiagnosticSeverity.Information,
  source: 'edipc',
  message: 'no .kmc was found that includes this file, so it is not checked\nfix: open the one that does',
};

/** One in a default include stands at the line that includes that. */
function placeOf({ uris, build }: Analysis, reported: Reported): { uri?: string; range: Range } {
  const place = [reported, ...reported.includedFrom].find(({ file }) => uris.has(file));
  const { file, line, column } = place ?? { file: build.sources.start.file, line: 1, column: 1 };
  const length = (place === reported && reported.excerpt?.length) || 0;
  return { uri: uris.get(file), range: rangeOf(line - 1, { start: column - 1, end: column - 1 + length }) };
}

function toProtocol({ severity, name, message, fix }: Reported, range: Range): Diagnostic {
  const text = fix ? `${message}\nfix: ${fix}` : message;
  return { range, severity: SEVERITIES[severity], code: name, source: 'edipc', message: text };
}

export function diagnosticsOf(analysis: Analysis): { uri: string; diagnostic: Diagnostic; reported: Reported }[] {
  return analysis.build.reporter.diagnostics.flatMap((reported) => {
    const { uri, range } = placeOf(analysis, reported);
    return uri ? [{ uri, diagnostic: toProtocol(reported, range), reported }] : [];
  });
}

/** Only where the compiler names both the wrong word and one word to take its place. */
function editFor({ message, fix = '', excerpt, line, column }: Reported): TextEdit | undefined {
  const [, guess, hex] = /^did you mean ((?:(?! or ).)+)\?$|^write (\$[\da-f]+)$/i.exec(fix) ?? [];
  const [, word, number, file] =
    /^unknown (?:name|directive|command|(?:string )?function) (\S+)$|^(\S+) is not a number$|^cannot find (.+?)(?: under the Path .*)?$/.exec(
      message,
    ) ?? [];
  const [wrong, newText] = [word ?? number ?? (file && baseNameOf(file)), guess ?? hex];
  if (!wrong || !newText || !excerpt || wrong.includes('?')) return undefined;
  const marked = excerpt.text.slice(column - 1, column - 1 + excerpt.length);
  const offset = file ? marked.lastIndexOf(wrong) : marked.indexOf(wrong);
  const start = column - 1 + offset;
  return offset < 0 ? undefined : { range: rangeOf(line - 1, { start, end: start + wrong.length }), newText };
}

export function quickFixes(analysis: Analysis, uri: string, { start, end }: Range): CodeAction[] {
  return diagnosticsOf(analysis).flatMap(({ uri: where, diagnostic, reported }) => {
    const { line } = diagnostic.range.start;
    const isAsked = where === uri && analysis.uris.has(reported.file) && line >= start.line && line <= end.line;
    const edit = isAsked && editFor(reported);
    if (!edit) return [];
    const title = `Change to ${edit.newText}`;
    return [{ title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], edit: { changes: { [uri]: [edit] } } }];
  });
}
