/**
 * The display of `edipc simulate`. It keeps up with the wall clock and logs its traffic. When a new build is loaded,
 * it replays the user's steps, so that the same screen stays in view. page-server.ts shows it in a browser, and
 * tcp-server.ts offers its serial port.
 */

import type { Target } from '../../displays/targets/target.js';
import type { StoredProgram } from '../../image/read-image.js';
import { latin1Text } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { grouped, plural } from '../../support/words.js';
import { VirtualDisplay } from '../display/display.js';
import type { HostEvent } from '../display/host-input.js';
import { NO_NAMES, type SourceNames } from '../script/names.js';
import { applyStep, type MacroId, type Step, type Translator } from '../script/step.js';
import { type PortOptions, ProtocolPort } from '../serial/protocol-port.js';
import { LogNames } from './log-names.js';
import type { Problem, SourceLine } from './page/messages.js';
import { describeTimeout, TrafficLog } from './traffic-log.js';

const MAX_STEPS = 20_000;
/** A replay shortens longer pauses to this, which is still enough for a splash screen. */
const LONGEST_PAUSE_MS = 30_000;
/** A replay that has taken this much real time cuts its remaining pauses short. */
const PATIENCE_MS = 2000;
const HURRIED_PAUSE_MS = 100;

/** The steps since the display was switched on, so that they can be replayed on a new build. */
class History {
  private readonly list: { pause: number; step: Step; author?: number }[] = [];
  private readonly start: { inputs: number; millivolts: number[] };
  private lastAt: number;

  constructor(
    { inputs, millivolts, now }: VirtualDisplay,
    readonly page = 0,
  ) {
    this.start = { inputs, millivolts: [...millivolts] };
    this.lastAt = now;
  }

  get count(): number {
    return this.list.length;
  }

  get isFull(): boolean {
    return this.list.length >= MAX_STEPS;
  }

  /** For bytes from the host, `author` identifies their line in the log. */
  add(now: number, step: Step, author?: number): void {
    if (!this.isFull) this.list.push({ pause: now - this.lastAt, step, author });
    this.lastAt = now;
  }

  /** Switches a new display on with the inputs and the page that the first one started with. */
  powerOn(display: VirtualDisplay): void {
    display.inputs = this.start.inputs;
    display.millivolts.splice(0, 2, ...this.start.millivolts);
    display.powerOn(display.target.hasPages ? this.page : 0);
  }

  /** `until` is the time on the old display's clock. Returns false if pauses had to be cut short. */
  replay(display: VirtualDisplay, until: number, apply: (step: Step, author?: number) => void): boolean {
    const deadline = performance.now() + PATIENCE_MS;
    let isFaithful = true;
    const wait = (pause: number): void => {
      const isHurried = performance.now() > deadline && pause > HURRIED_PAUSE_MS;
      isFaithful &&= !isHurried;
      display.advance(Math.min(pause, isHurried ? HURRIED_PAUSE_MS : LONGEST_PAUSE_MS));
    };
    const idle = until - this.lastAt;
    for (const { pause, step, author } of this.list) {
      wait(pause);
      apply(step, author);
    }
    this.lastAt = display.now;
    wait(idle);
    return isFaithful;
  }
}

export interface ProjectMacro extends MacroId {
  page: number;
  /** The constant that names it, or else its kind and number. */
  name: string;
  length: number;
  /** The source line that opens it. Undefined for an image. */
  header?: SourceLine;
  /** The source line of each command, by the command's offset in the macro. */
  lines: ReadonlyMap<number, SourceLine>;
}

/** What the live page needs to know about the source or image, beyond the display's memory. */
export interface LiveProject {
  macros: ProjectMacro[];
  names: SourceNames;
  /** Once a host has overwritten the memory, the source's names for macros are not valid. */
  translator(onWarning: (message: string) => void, isOverwritten: boolean): Translator;
}

/**
 * Each pixel remembers its author. For a stored command, that is its address plus 1. For a command from the host, it
 * is this number, which is above every address, plus the id of the command's line in the log.
 */
export const FROM_HOST = 1 << 28;
/** Limits how much time the display catches up on, for example after the computer has been asleep. */
const MAX_TICK_MS = 5000;

export class LiveDisplay {
  display: VirtualDisplay;
  port: ProtocolPort;
  history: History;
  private readonly logNames = new LogNames(() => ({ core: this.display.firmware.core, names: this.names }));
  readonly log = new TrafficLog(() => this.display, this.logNames);
  /** The errors and warnings of the last build. */
  problems: Problem[] = [];
  /** The title from the image file, for a display such as the eDIP240 that does not store its title. */
  imageTitle = '';
  /** A host has written to the memory, so the project no longer describes it. */
  isOverwritten = false;
  private readonly bugs = new Set<string>();
  private isLoaded = false;
  private isReplaying = false;
  /** The author of the host's command that is being replayed. */
  private replayedAuthor = 0;
  private lastTick = performance.now();

  constructor(
    target: Target,
    public project: LiveProject,
    private readonly options: PortOptions = {},
    private readonly onBug?: (error: unknown) => void,
  ) {
    this.display = this.create(target).powerOn();
    this.history = new History(this.display);
    this.port = this.createPort();
  }

  private createPort(): ProtocolPort {
    return new ProtocolPort(this.display, {
      ...this.options,
      onTimeout: (bytes, ms) => this.log.add('refused', describeTimeout(bytes, ms), bytes),
    });
  }

  private create(target: Target, memory?: Uint8Array): VirtualDisplay {
    return new VirtualDisplay(target, {
      memory,
      writeProtected: Boolean(this.options.faults?.writeProtect),
      tracer: { author: 0, heard: (event, bytes) => this.heard(event, bytes) },
      onWarning: (text) => this.log.add('warning', text),
      onSend: (bytes) => this.isReplaying || this.log.sent.push(bytes),
    });
  }

  private heard(event: HostEvent, bytes: Uint8Array): number {
    if (this.isReplaying) return this.replayedAuthor;
    const author = FROM_HOST + this.log.addFromHost(event, bytes);
    // An upload is not recorded, because replaying it would overwrite the new build.
    if (event.type === 'restart') this.forgetSteps(0);
    else if (event.type === 'write') this.isOverwritten ||= !this.options.faults?.writeProtect;
    else if (event.type === 'command' || (event.type === 'text' && event.bytes.length > 0))
      this.history.add(this.display.now, { type: 'bytes', bytes: Uint8Array.from(bytes) }, author);
    return author;
  }

  forgetSteps(page = this.display.firmware.core.page): void {
    this.history = new History(this.display, page);
  }

  /** Applies a step now, and again after each new build. */
  take(step: Step): void {
    this.history.add(this.display.now, step);
    this.log.flush();
    if (step.type === 'down') this.logNames.beforeTouch(step.x, step.y);
    this.apply(step);
    this.log.flush();
    this.logNames.afterTouch();
  }

  /** A macro's name is looked up each time, so a replay finds a macro that has a new number, or logs that it is gone. */
  private apply(step: Step): void {
    try {
      applyStep(this.display, step, this.translator);
    } catch (error) {
      if (step.type !== 'macro' || !(error instanceof InputError)) throw error;
      this.log.add('warning', `there is no macro ${step.text} on page ${this.display.firmware.core.page}`);
    }
  }

  /** Loads a new build. Even if the steps cannot be replayed, the inputs and the page stay as the user set them. */
  load({ target, file, title }: StoredProgram): void {
    const old = this.display;
    if (this.history.isFull) this.log.add('warning', `${grouped(MAX_STEPS)} steps are too many to replay`);
    const replays = this.isLoaded && target.name === old.target.name && !this.history.isFull;
    this.log.flush();
    if (!replays) this.forgetSteps();
    this.display = this.create(target, file.memory);
    this.isOverwritten = false;
    this.history.powerOn(this.display);
    if (replays) this.survive(() => this.replay(old.now));
    else this.forgetSteps(this.history.page);
    this.reconnect();
    this.imageTitle = latin1Text(title);
    this.isLoaded = true;
    this.lastTick = performance.now();
  }

  /** The host receives what the power-on macro sends, but not the answers to the steps a second time. */
  private replay(until: number): void {
    const { display, history } = this;
    const greeting = display.takeSent();
    this.log.flush();
    this.isReplaying = true;
    try {
      const isFaithful = history.replay(display, until, (step, author) => {
        this.replayedAuthor = author ?? this.replayedAuthor;
        this.apply(step);
      });
      if (!isFaithful)
        this.log.add(
          'warning',
          'the replay was slow, so its pauses were shortened. Click "Power on" to clear the recorded steps',
        );
      display.takeSent();
      display.send(greeting);
    } finally {
      this.isReplaying = false;
    }
    this.log.add('build', `rebuilt, and replayed ${plural(history.count, 'step')}`);
  }

  get macros(): ProjectMacro[] {
    return this.isOverwritten ? [] : this.project.macros;
  }

  get names(): SourceNames {
    return this.isOverwritten ? NO_NAMES : this.project.names;
  }

  get translator(): Translator {
    return this.project.translator((message) => this.log.add('warning', message), this.isOverwritten);
  }

  get usesProtocol(): boolean {
    return this.options.protocol !== false && this.display.target.hasSmallProtocol;
  }

  /** Plugs the cable in again. */
  reconnect(): void {
    this.port = this.createPort();
  }

  /** A bug in edipc stops only the request that ran into it. Each bug is reported once. */
  reportBug(error: unknown): void {
    if (this.bugs.has(String(error))) return;
    this.bugs.add(String(error));
    this.log.add('warning', `a bug in edipc stopped an action: ${error}`);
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
    this.display.advance(Math.min(now - this.lastTick, MAX_TICK_MS));
    this.lastTick = now;
    this.port.dropOverduePacket();
    this.log.flush();
  }
}
