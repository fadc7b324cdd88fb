import { InputError } from '../../support/errors.js';
import { fileError } from '../../support/files.js';
import { printable } from '../../support/words.js';

export const EXIT = { done: 0, failed: 1, usage: 2, bug: 70, interrupted: 130 } as const;

/** A command line that makes no sense, where commander cannot tell. */
export class UsageError extends InputError {}

const COLORS = { error: '1;31', warning: '1;35', note: '1;36', bold: '1', caret: '1;32' } as const;
export type Paint = (style: keyof typeof COLORS, text: string) => string;

export const plain: Paint = (_, text) => text;

export function painter(isTTY: boolean = process.stderr.isTTY, env: NodeJS.ProcessEnv = process.env): Paint {
  const isForced = env.FORCE_COLOR !== undefined && env.FORCE_COLOR !== '0';
  const usesColor = !env.NO_COLOR && (isForced || (isTTY && env.TERM !== 'dumb'));
  return usesColor ? (style, text): string => `\x1b[${COLORS[style]}m${text}\x1b[0m` : plain;
}

let carriesFile = false;

/** Standard output carries a file from now on, so results go to standard error. */
export function reserveStandardOutput(isReserved = true): void {
  carriesFile = isReserved;
}

export function printResult(text: string): void {
  (carriesFile ? process.stderr : process.stdout).write(`${text}\n`);
}

/** Makes a failed write to standard output an error, whatever status the command goes on to set. */
export function watchStandardStreams(): void {
  process.stderr.on('error', () => {});
  let hasFailed = false;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may have seen enough of a report, but a part of a file is of no use.
    if (hasFailed || (error.code === 'EPIPE' && !carriesFile)) return;
    hasFailed = true;
    printMessage('error', fileError('write', 'standard output', error).message, 'check where it is redirected to');
    process.on('exit', () => {
      process.exitCode ||= EXIT.failed;
    });
  });
}

export function printStatus(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function printMessage(severity: 'error' | 'warning' | 'note', message: string, fix?: string): void {
  printStatus(
    `edipc: ${painter()(severity, `${severity}:`)} ${printable(message)}${fix ? `\n  fix: ${printable(fix)}` : ''}`,
  );
}

export function printError(error: InputError): void {
  printMessage('error', error.message, error.fix);
  process.exitCode ||= error instanceof UsageError ? EXIT.usage : EXIT.failed;
}

/** Columns two spaces apart. `align` has an l or an r for each. */
export function table(rows: readonly (readonly string[])[], align: string): string {
  const widths = [...align].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const pad = (cell: string, column: number): string =>
    align[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}
