import { fstatSync, writeSync } from 'node:fs';
import { InputError } from '../support/errors.js';
import { printable } from '../support/words.js';

export const EXIT = { done: 0, failed: 1, usage: 2, bug: 70, interrupted: 130 } as const;

/** A command line that makes no sense, where commander cannot tell. */
export class UsageError extends InputError {}

const COLORS = { error: '1;31', warning: '1;35', note: '1;36', bold: '1', caret: '1;32' } as const;
export type Paint = (style: keyof typeof COLORS, text: string) => string;

export const plain: Paint = (_, text) => text;

function errorsGoToTerminal(): boolean {
  return fstatSync(2).isCharacterDevice() && process.stderr.isTTY;
}

export function painter(isTTY: boolean = errorsGoToTerminal(), env: NodeJS.ProcessEnv = process.env): Paint {
  const isForced = env.FORCE_COLOR !== undefined && env.FORCE_COLOR !== '0';
  const usesColor = !env.NO_COLOR && (isForced || (isTTY && env.TERM !== 'dumb'));
  return usesColor ? (style, text): string => `\x1b[${COLORS[style]}m${text}\x1b[0m` : plain;
}

const streamed = new Set<number>();

/** Writes straight to the descriptor where it can: setting up Node's streams is a tenth of a small build. */
function print(descriptor: 1 | 2, text: string): void {
  let bytes = Buffer.from(`${text}\n`);
  try {
    // Only the stream can write other characters than ASCII to a Windows console.
    if (!streamed.has(descriptor) && process.platform !== 'win32') bytes = bytes.subarray(writeSync(descriptor, bytes));
  } catch {
    // A full or closed pipe is left to the stream.
  }
  if (bytes.length === 0) return;
  const stream = descriptor === 1 ? process.stdout : process.stderr;
  // A reader such as `head` may close the pipe early.
  if (!streamed.has(descriptor)) stream.on('error', () => {});
  streamed.add(descriptor);
  stream.write(bytes);
}

export function printResult(text: string): void {
  print(1, text);
}

export function printStatus(text: string): void {
  print(2, text);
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
