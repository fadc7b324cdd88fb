import { disassemble, quoteBytes } from '../../displays/commands/disassemble.js';
import { writeInstruction } from '../../displays/commands/instruction.js';
import type { Target } from '../../displays/targets/target.js';
import { decodeAnswers } from '../../serial/protocol/answers.js';
import { ByteWriter, concat, ESC, hasText, hexBytes, NO_BYTES } from '../../support/bytes.js';
import { grouped, plural } from '../../support/words.js';
import type { HostEvent } from '../display/host-input.js';
import type { LogNames } from './log-names.js';
import type { LogLine } from './page/messages.js';

const LOG_LINES = 500;
const RAW_BYTES = 64;
const TEXT_LENGTH = 300;
/** Every image starts with this command. The commands from there to the first record draw the upload's progress bar. */
const PREAMBLE_START = '#MS0;';
const MAX_PREAMBLE_LINES = 60;

function describeHostEvent(target: Target, event: HostEvent, bytes: Uint8Array, names: LogNames): string {
  if (event.type === 'command') {
    const binary = new ByteWriter();
    writeInstruction(target, event.instruction, binary);
    return names.inCommand(disassemble(target, binary.finish()).join(' '), event.instruction);
  }
  if (event.type === 'invalid')
    return `not understood: ${bytes[0] === ESC ? 'ESC' : '#'} ${quoteBytes(event.letters, false)} does not start a valid command of the ${target.name}`;
  if (event.type === 'restart') return 'restart';
  return event.bytes.length > 0 ? `terminal text ${quoteBytes(event.bytes)}` : '#ZT';
}

/** A packet has a start byte, a length byte, that many bytes of data, and a checksum. */
export function describeTimeout(bytes: Uint8Array, timeoutMs: number): string {
  const missing =
    bytes.length < 2 ? 'it ended after its first byte' : `it was ${plural(bytes[1] + 3 - bytes.length, 'byte')} short`;
  return `a packet was dropped without an answer after ${timeoutMs / 1000} s: ${missing}. Check its length byte and its checksum`;
}

function writesMemory(event: HostEvent, bytes: Uint8Array): boolean {
  return event.type === 'write' || (event.type === 'text' && hasText(bytes, 0, '\x1b&'));
}

/** What an upload sends besides its data: the progress bar's value, zeros that fill up a record, a pause and a restart. */
function accompaniesUpload(event: HostEvent): boolean {
  if (event.type === 'command') return ['BA', 'X'].includes(event.instruction.command.letters);
  return event.type === 'restart' || (event.type === 'text' && event.bytes.every((byte) => byte === 0));
}

/** The latest commands and answers between the host and the display, with the simulator's warnings. */
export class TrafficLog {
  lines: LogLine[] = [];
  /** What the display has sent, and is not yet split into answers. */
  readonly sent: Uint8Array[] = [];
  private lastId = 0;
  /** The id of the latest line that may have been the start of an image. */
  private preambleId?: number;
  /** The upload under way, with the id of its first line. */
  private upload?: { firstId: number; writtenBytes: number };

  constructor(
    private readonly display: () => { now: number; target: Target },
    private readonly names: LogNames,
  ) {}

  /** Returns the id of the new line. */
  add(kind: LogLine['kind'], text: string, bytes = NO_BYTES): number {
    this.flush();
    const id = ++this.lastId;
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

  /** Logs what the display has read, and returns the id of its line. A whole upload gets one line. */
  addFromHost(event: HostEvent, bytes: Uint8Array): number {
    if (writesMemory(event, bytes) || (this.upload && accompaniesUpload(event))) return this.addToUpload(event);
    this.upload = undefined;
    // The earlier answers get their names before this command can change them.
    this.flush();
    const text = describeHostEvent(this.display().target, event, bytes, this.names);
    const id = this.add(event.type === 'invalid' ? 'refused' : 'received', text, bytes);
    if (hasText(bytes, 0, PREAMBLE_START)) this.preambleId = id;
    return id;
  }

  /** Writes the upload's line again, in place of the earlier one and of the preamble's commands. */
  private addToUpload(event: HostEvent): number {
    const { preambleId, lastId } = this;
    const hasPreamble = preambleId !== undefined && lastId - preambleId < MAX_PREAMBLE_LINES;
    const upload = this.upload ?? { firstId: hasPreamble ? preambleId : lastId + 1, writtenBytes: 0 };
    if (event.type === 'write') upload.writtenBytes += event.bytes.length;
    const hasEnded = event.type === 'restart';
    this.upload = hasEnded ? undefined : upload;
    this.preambleId = undefined;
    this.lines = this.lines.filter(({ id, kind }) => id < upload.firstId || kind !== 'received');
    const id = this.add(
      'received',
      `upload: ${grouped(upload.writtenBytes)} bytes${hasEnded ? ', then a restart' : ' so far'}`,
    );
    this.lines[this.lines.length - 1].replacesFrom = upload.firstId;
    return id;
  }

  flush(): void {
    if (this.sent.length === 0) return;
    let bytes = concat(this.sent.splice(0));
    const answers = decodeAnswers(this.display().target, bytes);
    for (const [index, answer] of answers.entries()) {
      if (index >= answers.length - LOG_LINES)
        this.add('sent', this.names.describe(answer), bytes.subarray(0, answer.length));
      bytes = bytes.subarray(answer.length);
    }
  }
}
