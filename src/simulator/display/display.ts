/**
 * A simulated display, as the outside sees it: bytes, touches and inputs go in; answers and a picture come out.
 * Its `Firmware` runs the macros. What each command does is in tft/, in mono/ for the monochrome eDIPs, in kit.ts for
 * the KIT240, and in common/.
 */

import type { MacroKind } from '../../displays/kinds.js';
import type { Target } from '../../displays/targets/target.js';
import type { Picture } from '../../formats/picture.js';
import { ByteWriter, NO_BYTES } from '../../support/bytes.js';
import type { Tracer } from './common/surface.js';
import type { Board, Mistake } from './core.js';
import { Firmware } from './firmware.js';
import { type HostEvent, HostInput } from './host-input.js';

/** How long `finishMacros` lets macros wait before it calls them endless. */
const SETTLE_SECONDS = 120;
const RECEIVE_BUFFER = 255;
const RESTART_MS = 300;
/** Far larger than a real display's, so that a hard copy fits. The limit only stops a macro that sends without end. */
const SEND_BUFFER = 1 << 20;

export interface DisplayOptions {
  /** The memory from address 0. Without it the display is blank. */
  memory?: Uint8Array;
  memoryBytes?: number;
  writeProtected?: boolean;
  tracer?: Tracer;
  onWarning?: (message: string) => void;
  /** Without it, a mistake goes to `onWarning`, followed by its fix. */
  onMistake?: (mistake: Mistake) => void;
  /** Sees all that the display puts into its send buffer. */
  onSend?: (bytes: Uint8Array) => void;
}

/** Time is virtual: it passes only when a method of this class lets it pass. */
export class VirtualDisplay implements Board {
  readonly memory: Uint8Array;
  readonly tracer?: Tracer;
  now = 0;
  inputs = 0xff;
  readonly millivolts = [0, 0];
  readonly kept = { brightness: 100, fadeTenths: 5, gains: [1, 1] };
  readonly infoQuirks = { seconds: 0, extraBytes: 0 };
  /** While it restarts, the display ignores the host until this time. */
  deafUntil = 0;
  restarts = 0;
  private started?: Firmware;
  private input: HostInput;
  private sent = new ByteWriter();
  private sentTaken = 0;
  private readonly warned = new Set<string>();

  constructor(
    readonly target: Target,
    private readonly options: DisplayOptions = {},
  ) {
    const { memory = NO_BYTES, memoryBytes = target.memoryBytes } = options;
    const size = memory.length > memoryBytes ? Math.max(memory.length, target.expandedMemoryBytes ?? 0) : memoryBytes;
    this.memory = new Uint8Array(size).fill(0xff);
    this.memory.set(memory);
    this.tracer = options.tracer;
    this.input = new HostInput(target);
  }

  /** Made when it is first needed, because most displays are powered on at once, and that makes a new one. */
  get firmware(): Firmware {
    this.started ??= new Firmware(this);
    return this.started;
  }

  /** Starts afresh, on `page` if one is given, and runs the start-up macro until it ends or waits. */
  powerOn(page = 0, startup: MacroKind = 'powerOnMacro'): this {
    this.started = new Firmware(this);
    this.input = new HostInput(this.target);
    this.takeSent();
    this.restarts++;
    const { core, ioPorts } = this.firmware;
    core.page = page;
    core.trigger(this.target.startsWithMacro0 ? 'macro' : startup, 0);
    if (this.target.startsWithMacro0) ioPorts.runPortMacro();
    this.run();
    return this;
  }

  warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.options.onWarning?.(message);
  }

  reportMistake(mistake: Mistake): void {
    const text = `${mistake.message}; ${mistake.fix}`;
    if (this.warned.has(text)) return;
    this.warned.add(text);
    if (this.options.onMistake) this.options.onMistake(mistake);
    else this.options.onWarning?.(text);
  }

  send(bytes: ArrayLike<number>): void {
    if (this.sentWaiting + bytes.length <= SEND_BUFFER) this.sent.bytes(bytes);
    this.options.onSend?.(Uint8Array.from(bytes));
  }

  get sentWaiting(): number {
    return this.sent.length - this.sentTaken;
  }

  takeSent(most = Number.POSITIVE_INFINITY): Uint8Array {
    const bytes = this.sent.finish().subarray(this.sentTaken, this.sentTaken + most);
    this.sentTaken += bytes.length;
    if (this.sentWaiting === 0) [this.sent, this.sentTaken] = [new ByteWriter(), 0];
    return bytes;
  }

  get receiveBufferFree(): number {
    return Math.max(0, RECEIVE_BUFFER - this.input.waiting);
  }

  /** Takes bytes from the host, without their packet frames. Any byte stops the automatic macros. */
  receive(bytes: Uint8Array): void {
    this.firmware.core.stopAutomaticMacros();
    this.input.add(bytes);
    this.run();
  }

  private handle(event: HostEvent): void {
    const { firmware } = this;
    if (event.type === 'command') {
      // If the command had to wait for a macro, that macro may have started automatic macros in the meantime.
      firmware.core.stopAutomaticMacros();
      firmware.core.runsHostCommand = true;
      try {
        firmware.execute(event.instruction);
      } finally {
        firmware.core.runsHostCommand = false;
      }
    } else if (event.type === 'text') firmware.print(event.bytes);
    // A KIT240 that is not selected ignores an upload too.
    else if (firmware.family.listens?.(undefined) === false) return;
    else if (event.type === 'restart') {
      this.deafUntil = this.now + RESTART_MS;
      this.warned.clear();
      this.powerOn();
    } else if (event.type === 'write' && !this.options.writeProtected && event.address < this.memory.length) {
      this.memory.set(event.bytes.subarray(0, this.memory.length - event.address), event.address);
      firmware.core.memoryChanged();
    }
  }

  /** Runs macros and the host's commands until one waits or none is left. */
  private run(): void {
    for (;;) {
      this.firmware.runMacros();
      const event = this.firmware.isBusy ? undefined : this.input.next(this.firmware.glyphBytes());
      if (!event) return;
      const { tracer } = this;
      if (tracer) tracer.author = tracer.heard(event, this.input.taken);
      this.handle(event);
      if (tracer) tracer.author = 0;
    }
  }

  advance(ms: number): void {
    const end = this.now + ms;
    for (;;) {
      const { firmware } = this;
      const next = Math.min(firmware.core.timers.nextAt, firmware.isWaiting ? firmware.waitsUntil : Infinity);
      if (next > end) break;
      this.now = next;
      for (const action of firmware.core.timers.takeDue()) firmware.survivingDamage('a timer', action);
      this.run();
    }
    this.now = end;
  }

  /** Lets time pass until no macro is left waiting. */
  finishMacros(): this {
    const limit = this.now + SETTLE_SECONDS * 1000;
    while (this.firmware.isWaiting && this.now < limit) this.advance(this.firmware.waitsUntil - this.now);
    if (this.firmware.isWaiting) this.firmware.abandon(`${SETTLE_SECONDS} seconds`);
    return this;
  }

  private act(subject: string, action: () => void): void {
    this.firmware.survivingDamage(subject, action);
    this.run();
  }

  /** Returns false if there is no such macro. */
  runMacro(kind: MacroKind, number: number): boolean {
    const exists = this.firmware.core.trigger(kind, number);
    this.run();
    return exists;
  }

  /** The coordinates are those of the touch panel, and do not turn with the screen. */
  touch(action: 'down' | 'drag' | 'up', x: number, y: number): void {
    const { core } = this.firmware;
    const { touch, screen } = core;
    // A release stops nothing, so that a key can start automatic macros.
    if (action === 'down' && touch.enabled && this.target.touchStopsMacros) core.stopAutomaticMacros();
    this.act('a touch', () => touch[action](...screen.fromPanel(x, y)));
  }

  setInputs(levels: number): void {
    const previous = this.inputs;
    this.inputs = levels & 0xff;
    this.act('an input', () => this.firmware.ioPorts.inputsChanged(previous));
  }

  /** `channel` is 1 or 2. */
  setVoltage(channel: number, millivolts: number): void {
    this.millivolts[channel - 1] = millivolts;
    this.act('an input', () => this.firmware.family.voltageChanged?.(channel - 1));
  }

  pressMatrixKey(key: number): void {
    for (const each of [key, 0]) this.act('a key', () => this.firmware.ioPorts.matrixKey(each));
  }

  pullWakePin(): void {
    this.act('waking', () => this.firmware.family.wake?.('wakeupPinMacro'));
  }

  render(): Picture {
    return this.firmware.family.render();
  }
}
