import type { UploadOptions } from '../../serial/upload.js';
import { grouped } from '../../support/words.js';
import { printMessage } from './output.js';

const BAR_WIDTH = 30;
const REDRAW_MS = 100;
const PLAIN_STEP_PERCENT = 10;

/** Shows an upload's progress. A terminal gets a bar that is redrawn in place, and a log gets a line every 10%. */
export class Progress {
  private started = 0;
  private lastSent = Number.POSITIVE_INFINITY;
  private shown = { at: 0, percent: 0 };
  private isOpen = false;

  constructor(
    private readonly out: { isTTY?: boolean; write(text: string): unknown },
    private readonly now: () => number = (): number => performance.now(),
  ) {}

  readonly update = (sent: number, total: number): void => {
    const now = this.now();
    // If the count does not rise, the upload has started again.
    if (sent <= this.lastSent) [this.started, this.shown] = [now, { at: Number.NEGATIVE_INFINITY, percent: 0 }];
    this.lastSent = sent;
    const percent = Math.floor((100 * sent) / total);
    const isDue = this.out.isTTY
      ? now - this.shown.at >= REDRAW_MS
      : percent >= this.shown.percent + PLAIN_STEP_PERCENT;
    if (!isDue && sent < total) return;
    this.shown = { at: now, percent: percent - (percent % PLAIN_STEP_PERCENT) };
    const counts = `${String(percent).padStart(3)}%  ${grouped(sent)} of ${grouped(total)} bytes`;
    if (!this.out.isTTY) return void this.out.write(`${counts}\n`);
    const rate = now > this.started ? sent / (now - this.started) : 0;
    const pace = rate > 0 ? `  ${rate.toFixed(1)} kB/s  ${Math.ceil((total - sent) / rate / 1000)} s left` : '';
    this.out.write(
      `\r[${'#'.repeat(Math.floor((BAR_WIDTH * sent) / total)).padEnd(BAR_WIDTH, '-')}] ${counts}${pace}\x1b[K`,
    );
    this.isOpen = true;
  };

  /** Moves the cursor from the bar to a new line, where a message or the shell's prompt can follow. */
  close(): void {
    if (this.isOpen) this.out.write('\n');
    this.isOpen = false;
  }
}

/** Runs an upload and shows its progress and notes on standard error. The bar's line is ended however it ends. */
export async function withProgress<T>(
  flags: { quiet?: boolean; trace?: boolean },
  action: (reports: UploadOptions) => Promise<T>,
): Promise<T> {
  const progress = new Progress(process.stderr);
  const onStatus = (message: string): void => {
    progress.close();
    printMessage('note', message);
  };
  try {
    return await action(flags.quiet ? {} : { onStatus, onProgress: flags.trace ? undefined : progress.update });
  } finally {
    progress.close();
  }
}
