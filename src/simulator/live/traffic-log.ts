import { disassemble, quoteBytes } from '../../displays/commands/disassemble.js';
import { writeInstruction } from '../../displays/commands/instruction.js';
import type { Target } from '../../displays/targets/target.js';
import { decodeAnswers, describeAnswer } from '../../serial/protocol/answers.js';
import { ByteWriter, concat, ESC, hasText, hexBytes, NO_BYTES } from '../../support/bytes.js';
import type { HostEvent } from '../display/host-input.js';
import type { LogLine } from './page/messages.js';

const LOG_LINES = 500;
const RAW_BYTES = 64;
const TEXT_LENGTH = 300;

export function describeHostEvent(target: Target, event: HostEvent, bytes: Uint8Array): string {
  if (event.type === 'command') {
    const binary = new ByteWriter();
    writeInstruction(target, event.instruction, binary);
    return disassemble(target, binary.finish()).join(' ');
  }
  if (event.type === 'invalid')
    return `not understood: ${bytes[0] === ESC ? 'ESC' : '#'} ${quoteBytes(event.letters, false)} starts no valid command of the ${target.name}`;
  if (event.type === 'write') return `${bytes.length} bytes for the memory at ${event.address}`;
  if (event.type === 'restart') return 'restart';
  if (event.bytes.length > 0) return `terminal text ${quoteBytes(event.bytes)}`;
  return hasText(bytes, 1, '&') ? 'memory command' : '#ZT';
}

/** The latest commands and answers between the host and the display, with the simulator's warnings. */
export class TrafficLog {
  readonly lines: LogLine[] = [];
  /** What the display has sent, and is not yet split into answers. */
  readonly sent: Uint8Array[] = [];

  constructor(private readonly display: () => { now: number; target: Target }) {}

  /** Returns the id of the new line. */
  add(kind: LogLine['kind'], text: string, bytes = NO_BYTES): number {
    this.flush();
    const id = (this.lines.at(-1)?.id ?? 0) + 1;
    this.lines.push({
      id,
      kind,
      seconds: this.display().now / 1000,
      text: text.length > TEXT_LENGTH ? `${text.slice(0, TEXT_LENGTH)} ...` : text,
      raw: hexBytes(bytes.subarray(0, RAW_BYTES)) + (bytes.length > RAW_BYTES ? ` ... (${bytes.length} bytes)` : ''),
    });
    if (this.lines.length > LOG_LINES) this.lines.shift();
    return id;
  }

  flush(): void {
    if (this.sent.length === 0) return;
    let bytes = concat(this.sent.splice(0));
    const answers = decodeAnswers(this.display().target, bytes);
    for (const [index, answer] of answers.entries()) {
      if (index >= answers.length - LOG_LINES)
        this.add('sent', describeAnswer(answer), bytes.subarray(0, answer.length));
      bytes = bytes.subarray(answer.length);
    }
  }
}
