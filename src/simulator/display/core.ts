import { defaultFont, FONT_0 } from '../../assets/defaults/fonts.js';
import { type Kind, labelOf, type MacroKind } from '../../displays/kinds.js';
import { FLOW_AT_RESET, findOnPage } from '../../displays/rules/macro-flow.js';
import type { Target } from '../../displays/targets/target.js';
import { fromBitmapFont, openFont, type StoredFont } from '../../formats/stored-font.js';
import { findInMemory } from '../../image/memory.js';
import { ESC } from '../../support/bytes.js';
import type { Tracer } from './common/surface.js';
import { Surface } from './common/surface.js';
import { Timers } from './common/timers.js';
import { TouchPanel } from './common/touch.js';

/** What outlasts a restart: the memory, the clock, and the world outside. */
export interface Board {
  readonly target: Target;
  readonly memory: Uint8Array;
  readonly now: number;
  /** The levels on IN1..IN8; open inputs are high. */
  readonly inputs: number;
  readonly millivolts: readonly number[];
  /** What #Y@ and #V@ keep in the display's own EEPROM. */
  readonly kept: { brightness: number; fadeTenths: number; gains: number[] };
  /** Two things about #SI are unknown: how long it takes, and how many bytes it counts beyond the image. */
  readonly infoQuirks: { seconds: number; extraBytes: number };
  readonly tracer?: Tracer;
  send(bytes: ArrayLike<number>): void;
  /** Tells the user of something that a real display would pass over in silence. */
  warn(message: string): void;
  /** Like `warn`, for something that leaves a wrong screen. It fails a run under -Werror. */
  reportMistake(mistake: Mistake): void;
}

export interface Mistake {
  message: string;
  fix: string;
}

export interface MacroCall {
  kind: MacroKind;
  number: number;
  /** It comes from #MG, #ME, #MA or #MJ. */
  isAutomatic?: boolean;
}

const romFonts = new Map<string, StoredFont>();

/** Our drawing of a font in a display's ROM. */
export function ownFont(name: string): StoredFont {
  if (!romFonts.has(name)) romFonts.set(name, fromBitmapFont(defaultFont(name)));
  return romFonts.get(name) as StoredFont;
}

/** The state that all parts of a running display share. A restart makes a new one. */
export class Core {
  readonly target: Target;
  readonly screen: Surface;
  readonly timers: Timers;
  readonly touch: TouchPanel;
  flow = FLOW_AT_RESET;
  /** Macros that wait for the running one to end. */
  queue: MacroCall[] = [];
  /** #MS 0 pauses processes and animations. */
  processesRun = 1;
  address?: number;
  /** True while a command from the host runs, and false in a macro that such a command has called. */
  runsHostCommand = false;
  readonly outputs: { port: number; extended: Uint8Array; buzzer: boolean; light: boolean; brightness: number };
  private readonly opened = new Map<string, unknown>();

  constructor(readonly board: Board) {
    this.target = board.target;
    this.screen = new Surface(board.target, board.tracer);
    this.timers = new Timers(board);
    this.touch = new TouchPanel(board.target.touchAreas);
    this.outputs = {
      port: board.target.outputsAtReset,
      extended: new Uint8Array(256),
      buzzer: false,
      light: true,
      brightness: board.kept.brightness,
    };
  }

  get page(): number {
    return this.flow.page;
  }

  set page(page: number) {
    this.flow = { ...this.flow, page };
  }

  /** The stored bytes that the display finds from its current page. */
  find(kind: Kind, number: number): Uint8Array | undefined {
    const { target, memory } = this.board;
    return findOnPage(this.page, (page) => findInMemory(target, memory, { kind, number, page }));
  }

  /** A stored object, parsed once. */
  open<T>(kind: Kind, number: number, parse: (bytes: Uint8Array) => T): T | undefined {
    const bytes = this.find(kind, number);
    if (!bytes) {
      const message = `${labelOf({ kind, number, page: 0 })} is not in the memory, so nothing is drawn for it`;
      if (this.runsHostCommand) this.warnHost(message, 'check its number, or add it to the project');
      else this.board.warn(message);
      return undefined;
    }
    const key = `${kind} ${bytes.byteOffset}`;
    if (!this.opened.has(key)) this.opened.set(key, parse(bytes));
    return this.opened.get(key) as T;
  }

  /** Reports a mistake only if it is in a command from the host. Checking the macros is the compiler's job. */
  warnHost(message: string, fix: string): void {
    if (this.runsHostCommand) this.board.reportMistake({ message, fix });
  }

  memoryChanged(): void {
    this.opened.clear();
  }

  font(number: number): StoredFont | undefined {
    const romFont = this.target.romFonts.get(number);
    if (!romFont || this.find('font', number)) return this.open('font', number, openFont);
    return ownFont(number === 0 ? FONT_0 : romFont);
  }

  /** Queues a macro to run when the display is next free. Returns false if there is no such macro. */
  trigger(kind: MacroKind, number: number, isAutomatic = false): boolean {
    if (!this.find(kind, number)) return false;
    this.queue.push({ kind, number, isAutomatic });
    return true;
  }

  /** Ends #MG, #ME, #MA and #MJ, with any of their macros that are due but have not begun. */
  stopAutomaticMacros(): void {
    this.timers.cancel('automatic');
    this.queue = this.queue.filter(({ isAutomatic }) => !isAutomatic);
  }

  /** Runs the macro for an event, which also ends automatic macros. If there is none, tells the host of the event. */
  announce(kind: MacroKind, number: number, letter: string): void {
    if (this.trigger(kind, number)) this.stopAutomaticMacros();
    else this.answer(letter, [number]);
  }

  /** Sends an answer to the host. */
  answer(letter: string, data: ArrayLike<number>): void {
    if (this.target.hasFramedAnswers) this.board.send([ESC, letter.charCodeAt(0), data.length]);
    this.board.send(data);
  }

  /** Switches something off (0), on (1), or on for some tenths of a second. */
  pulse(output: 'buzzer' | 'light', tenths: number): void {
    this.outputs[output] = tenths > 0;
    if (tenths > 1) this.timers.set(output, tenths, () => this.pulse(output, 0));
    else this.timers.cancel(output);
  }
}
