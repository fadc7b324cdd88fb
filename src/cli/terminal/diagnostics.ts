import type { Diagnostic, Location } from '../../compiler/index.js';
import { printable } from '../../support/words.js';
import { type Paint, painter, plain, printStatus } from './output.js';

export const DIAGNOSTIC_FORMATS = ['text', 'json', 'github'] as const;
export type DiagnosticFormat = (typeof DIAGNOSTIC_FORMATS)[number];

/** A long source line is cut to this many characters on either side of the caret. */
const CONTEXT = 100;

const placeOf = ({ file, line, column }: Location): string => `${printable(file)}:${line}:${column}`;

function excerptLines({ excerpt, line, column }: Diagnostic, paint: Paint): string[] {
  if (!excerpt?.text) return [];
  const from = Math.max(0, column - 1 - CONTEXT);
  const before = printable(`${from > 0 ? '...' : ''}${excerpt.text.slice(from, column - 1)}`);
  const rest = printable(excerpt.text.slice(column - 1, column - 1 + CONTEXT));
  const gutter = String(line).padStart(5);
  // Tabs are kept, so that the caret lines up however wide they are.
  const caret = before.replace(/[^\t]/gu, ' ') + paint('caret', '^'.padEnd(Math.min(excerpt.length, CONTEXT), '~'));
  return [`${gutter} | ${before}${rest}`.trimEnd(), `${' '.repeat(gutter.length)} | ${caret}`];
}

function asText(diagnostic: Diagnostic, paint: Paint): string {
  const { severity, name, message, fix, includedFrom } = diagnostic;
  const label = `${paint('bold', `${placeOf(diagnostic)}:`)} ${paint(severity, `${severity}:`)}`;
  const lines = [`${label} ${printable(message)}${name ? ` [${name}]` : ''}`];
  // A note reports no mistake, so the source line is not shown.
  if (severity !== 'note')
    lines.push(...excerptLines(diagnostic, paint), ...includedFrom.map((each) => `  included from ${placeOf(each)}`));
  if (fix) lines.push(`  fix: ${printable(fix)}`);
  return lines.join('\n');
}

/** A workflow command of GitHub Actions, which shows the message beside the line in a pull request. */
function asGithub({ severity, name, message, fix, file, line, column }: Diagnostic): string {
  const escaped = (text: string, special: RegExp): string =>
    printable(text.replace(special, (character) => encodeURIComponent(character)).replaceAll('\t', ' '));
  const properties = Object.entries({ file, line, col: column, title: name ?? 'edipc' }).map(
    ([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${severity === 'note' ? 'notice' : severity} ${properties.join(',')}::${escaped(fix ? `${message}\nfix: ${fix}` : message, /[%\r\n]/g)}`;
}

/** Without diagnostics, the result is empty, or `[]` as JSON. */
export function renderDiagnostics(
  diagnostics: readonly Diagnostic[],
  format: DiagnosticFormat = 'text',
  paint: Paint = plain,
): string {
  if (format === 'json') return JSON.stringify(diagnostics);
  return diagnostics
    .map((diagnostic) => (format === 'github' ? asGithub(diagnostic) : asText(diagnostic, paint)))
    .join('\n');
}

export function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  flags: { quiet?: boolean; diagnostics?: DiagnosticFormat },
): void {
  const shown = diagnostics.filter(({ severity }) => !(flags.quiet && severity === 'note'));
  if (shown.length > 0 || flags.diagnostics === 'json')
    printStatus(renderDiagnostics(shown, flags.diagnostics, painter()));
}
