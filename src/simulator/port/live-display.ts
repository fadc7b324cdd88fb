import type { StoredProgram } from '../../image/read-image.js';
import { latin1Text } from '../../support/bytes.js';
import { grouped } from '../../support/words.js';
import type { Target } from '../../targets/target.js';
import { VirtualDisplay } from '../firmware/display.js';
import type { HostEvent } from '../firmware/host-input.js';
import type { Project, ProjectMacro } from '../web/project.js';
import { type PortOptions, ProtocolPort } from './protocol-port.js';
import { MOST_STEPS, Steps } from './steps.js';
import { describeHostEvent, TrafficLog } from './traffic-log.js';

/** The author of what the host draws is this plus the id of its line in the log. No address is as high. */
export const FROM_HOST = 1 << 28;
/** After the computer has slept, the display does not run the whole night through. */
const LONGEST_STEP_MS = 5000;

/** A virtual display that keeps up with the wall clock, logs its traffic, and keeps its screen over a new build. */
export class LiveDisplay {
  display: VirtualDisplay;
  port: ProtocolPort;
  steps: Steps;
  project: Project = { macros: [] };
  readonly log = new TrafficLog(() => this.display);
  /** The errors of the last build, as text. */
  problems = '';
  /** The eDIP240 does not keep it in its memory. */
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
    private readonly options: PortOptions = {},
    private readonly onBug?: (error: unknown) => void,
  ) {
    this.display = this.create(target).powerOn();
    this.steps = new Steps(this.display);
    this.port = new ProtocolPort(this.display, options);
  }

  private create(target: Target, memory?: Uint8Array): VirtualDisplay {
    const writeProtected = Boolean(this.options.faults?.writeProtect);
    return new VirtualDisplay(target, {
      memory,
      writeProtected,
      tracer: { author: 0, heard: (event, bytes) => this.heard(event, bytes) },
      onNotice: (text) => this.log.add('notice', text),
      onSend: (bytes) => this.isReplaying || this.log.sent.push(bytes),
    });
  }

  private heard(event: HostEvent, bytes: Uint8Array): number {
    if (this.isReplaying) return this.replayedAuthor;
    const text = describeHostEvent(this.display.target, event, bytes);
    const author = FROM_HOST + this.log.add(event.type === 'invalid' ? 'refused' : 'received', text, bytes);
    // An upload is no step: it would overwrite the new build.
    if (event.type === 'restart') this.forgetSteps(0);
    else if (event.type === 'write') this.isOverwritten ||= !this.options.faults?.writeProtect;
    else if (event.type === 'command' || (event.type === 'text' && event.bytes.length > 0)) {
      const kept = Uint8Array.from(bytes);
      this.steps.add(this.display.now, () => {
        this.replayedAuthor = author;
        this.display.receive(kept);
      });
    }
    return author;
  }

  forgetSteps(page = this.display.firmware.core.page): void {
    this.steps = new Steps(this.display, page);
  }

  /** Does something now, and again after each new build. */
  take(step: () => void): void {
    this.steps.add(this.display.now, step);
    step();
  }

  /** Where the steps cannot be replayed, the inputs and the page still stay as the user set them. */
  load({ target, file, title }: StoredProgram): void {
    const old = this.display;
    if (this.steps.isFull) this.log.add('notice', `${grouped(MOST_STEPS)} steps are too many to replay`);
    const replays = this.isLoaded && target.name === old.target.name && !this.steps.isFull;
    this.log.flush();
    if (!replays) this.forgetSteps();
    this.display = this.create(target, file.memory);
    this.isOverwritten = false;
    this.steps.powerOn(this.display);
    if (replays) this.survive(() => this.replay(old.now));
    else this.forgetSteps(this.steps.page);
    this.reconnect();
    this.imageTitle = latin1Text(title);
    this.isLoaded = true;
    this.lastTick = performance.now();
  }

  /** The host hears the start-up macro again, but not the answers to steps that it has had already. */
  private replay(until: number): void {
    const { display, steps } = this;
    const greeting = display.takeSent();
    this.log.flush();
    this.isReplaying = true;
    try {
      if (!steps.replay(display, until))
        this.log.add('notice', 'the replay was slow, so its pauses were cut short; Power on forgets the steps');
      display.takeSent();
      display.send(greeting);
    } finally {
      this.isReplaying = false;
    }
    this.log.add('build', `rebuilt, and replayed ${steps.count} ${steps.count === 1 ? 'step' : 'steps'}`);
  }

  get macros(): ProjectMacro[] {
    return this.isOverwritten ? [] : this.project.macros;
  }

  get usesProtocol(): boolean {
    return this.options.protocol !== false && Boolean(this.display.target.packetBytes);
  }

  /** Plugs the cable in again. */
  reconnect(): void {
    this.port = new ProtocolPort(this.display, this.options);
  }

  /** A bug of ours spoils the one request that met it. Each is told once. */
  reportBug(error: unknown): void {
    if (this.bugs.has(String(error))) return;
    this.bugs.add(String(error));
    this.log.add('notice', `a bug in edipc stopped an action: ${error}`);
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
    this.log.flush();
  }
}
