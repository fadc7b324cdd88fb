// Printing and exit statuses. Results go to standard output. Messages, diagnostics and progress go to standard error.

import { fileError } from '../../support/disk.js';
import { InputError } from '../../support/errors.js';
import { printable } from '../../support/words.js';

export const EXIT = { done: 0, failed: 1, usage: 2, bug: 70, interrupted: 130 } as const;

/** A mistake in the command line that commander cannot detect, such as an output name with the wrong ending. */
export class UsageError extends InputError {}

const COLORS = { error: '1;31', warning: '1;35', note: '1;36', bold: '1', caret: '1;32' } as const;
export type Paint = (style: keyof typeof COLORS, text: string) => string;

export const plain: Paint = (_, text) => text;

/** Colours text if standard error is a terminal. NO_COLOR and FORCE_COLOR override that. */
export function painter(): Paint {
  const { env, stderr } = process;
  const isForced = env.FORCE_COLOR !== undefined && env.FORCE_COLOR !== '0';
  const usesColor = !env.NO_COLOR && (isForced || (stderr.isTTY && env.TERM !== 'dumb'));
  return usesColor ? (style, text): string => `\x1b[${COLORS[style]}m${text}\x1b[0m` : plain;
}

let carriesFile = false;

/** While standard output is reserved for a file, as with `-o -`, results go to standard error. */
export function reserveStandardOutput(isReserved = true): void {
  carriesFile = isReserved;
}

export function printResult(text: string): void {
  (carriesFile ? process.stderr : process.stdout).write(`${text}\n`);
}

/** Makes a failed write to standard output an error, even if the subcommand later reports success. */
export function watchStandardStreams(): void {
  process.stderr.on('error', () => {});
  let hasFailed = false;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe early. That is fine for a report, but half a file is useless.
    if (hasFailed || (error.code === 'EPIPE' && !carriesFile)) return;
    hasFailed = true;
    printMessage(
      'error',
      fileError('write', 'standard output', error).message,
      'check the file or pipe that the output is redirected to',
    );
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

/** Lays out rows as columns. `align` has a letter for each column: l for left, r for right. */
export function table(rows: readonly (readonly string[])[], align: string): string {
  const widths = [...align].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const pad = (cell: string, column: number): string =>
    align[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}
