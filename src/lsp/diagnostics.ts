import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from 'vscode-languageserver';
import type { Diagnostic as Reported } from '../compiler/diagnostics.js';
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

export function quickFixes(analysis: Analysis, uri: string, { start, end }: Range): CodeAction[] {
  return diagnosticsOf(analysis).flatMap(({ uri: where, diagnostic, reported }) => {
    const { line } = diagnostic.range.start;
    const isAsked = where === uri && analysis.uris.has(reported.file) && line >= start.line && line <= end.line;
    const replacement = isAsked && analysis.build.reporter.replacements.get(reported);
    if (!replacement) return [];
    const edit = { range: rangeOf(line, replacement), newText: replacement.text };
    const title = `Change to ${replacement.text}`;
    return [{ title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], edit: { changes: { [uri]: [edit] } } }];
  });
}
