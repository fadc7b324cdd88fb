import type { StoredProgram } from '../../image/read-image.js';
import { describeResponse } from '../../link/describe-response.js';
import { decodeResponses, type Response } from '../../link/responses.js';
import { concat, latin1Text } from '../../support/bytes.js';
import type { Target } from '../../targets/target.js';
import { VirtualDisplay } from '../firmware/display.js';
import { type PortOptions, ProtocolPort } from './protocol-port.js';

const LOG_LINES = 500;
/** After the computer has slept, the display does not run the whole night through. */
const LONGEST_STEP_MS = 5000;

export interface LogLine {
  id: number;
  seconds: number;
  kind: 'sent' | 'notice';
  text: string;
}

/** A virtual display that keeps up with the wall clock, and logs what it sends. */
export class LiveDisplay {
  display: VirtualDisplay;
  port: ProtocolPort;
  readonly log: LogLine[] = [];
  /** The errors of the last build, as text. */
  problems = '';
  /** The eDIP240 does not keep it in its memory. */
  imageTitle = '';
  private readonly bugs = new Set<string>();
  private sent: Uint8Array[] = [];
  private lastTick = performance.now();

  constructor(
    target: Target,
    private readonly options: PortOptions = {},
    private readonly onBug?: (error: unknown) => void,
  ) {
    this.display = this.create(target).powerOn();
    this.port = new ProtocolPort(this.display, options);
  }

  private create(target: Target, memory?: Uint8Array): VirtualDisplay {
    const writeProtected = Boolean(this.options.faults?.writeProtect);
    return new VirtualDisplay(target, {
      memory,
      writeProtected,
      onNotice: (text) => this.addLine('notice', text),
      onSend: (bytes) => this.sent.push(bytes),
    });
  }

  /** The inputs and the page stay as the user set them. */
  load({ target, file, title }: StoredProgram): void {
    const { inputs, millivolts, firmware } = this.display;
    this.display = this.create(target, file.memory);
    this.display.inputs = inputs;
    this.display.millivolts.splice(0, 2, ...millivolts);
    this.display.powerOn(target.commands.has('MK') ? firmware.core.page : 0);
    this.reconnect();
    this.imageTitle = latin1Text(title);
  }

  /** Plugs the cable in again. */
  reconnect(): void {
    this.port = new ProtocolPort(this.display, this.options);
  }

  private addLine(kind: LogLine['kind'], text: string): void {
    this.log.push({ id: (this.log.at(-1)?.id ?? 0) + 1, seconds: (this.display?.now ?? 0) / 1000, kind, text });
    if (this.log.length > LOG_LINES) this.log.shift();
  }

  /** A bug of ours spoils the one request that met it. Each is told once. */
  reportBug(error: unknown): void {
    if (this.bugs.has(String(error))) return;
    this.bugs.add(String(error));
    this.addLine('notice', `a bug in edipc stopped an action: ${error}`);
    this.onBug?.(error);
  }

  survive(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.reportBug(error);
    }
  }

  /** Brings the display up to now. */
  tick(): void {
    const now = performance.now();
    this.display.advance(Math.min(now - this.lastTick, LONGEST_STEP_MS));
    this.lastTick = now;
    const { family } = this.display.target;
    const bytes = concat(this.sent.splice(0));
    if (bytes.length === 0) return;
    const responses: Response[] =
      family === 'kit' ? [{ type: 'bytes', bytes }] : decodeResponses(bytes, family === 'tft');
    for (const response of responses.slice(-LOG_LINES)) this.addLine('sent', describeResponse(response));
  }
}
