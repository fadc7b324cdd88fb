import { listOf } from '../../support/words.js';
import { directiveOf, isMacroKind, type KnownKind, labelOf } from '../../targets/kinds.js';
import type { Target } from '../../targets/target.js';
import type { Checked } from '../build.js';
import type { PlacedInstruction } from '../definitions.js';
import { drawsText } from './text-room.js';
import type { Settings } from './text-settings.js';

const KEYS = ['AT', 'AK', 'AU', 'AJ'];

/** Checks a command against the page, the turn of the screen and the reset choices that it runs with. */
export class Surroundings {
  /** The pages that store each thing. */
  private readonly pages = new Map<string, number[]>();
  /** What a command names is reported there if it is stored nowhere. */
  private readonly reported: Set<string>;
  /** An image without fonts has a warning of its own. */
  private readonly hasFonts: boolean;

  constructor(
    private readonly build: Checked,
    private readonly target: Target,
    instructions: readonly PlacedInstruction[],
  ) {
    for (const { kind, number, page, data } of build.definitions.all)
      if (data.length > 0) this.pages.set(`${kind} ${number}`, [...(this.pages.get(`${kind} ${number}`) ?? []), page]);
    this.reported = new Set(
      instructions.flatMap(({ references }) => references).map(({ kind, number }) => `${kind} ${number}`),
    );
    this.hasFonts = build.definitions.all.some(({ kind }) => kind === 'font');
  }

  check(instruction: PlacedInstruction, settings: Settings): void {
    if (settings.MK && this.target.commands.has('MK')) this.checkPage(instruction, settings.MK[0] & 15);
    if (settings.DO && this.target.commands.has('DO')) this.checkCoordinates(instruction, settings.DO[0]);
    if (this.target.family !== 'tft') return;
    const { letters } = instruction.command;
    if (letters === 'AT' || letters === 'AK') this.checkResetChoice(instruction, 'border', 'AE', settings);
    if (this.hasFonts && drawsText(instruction) && instruction.data.length > 0)
      this.checkResetChoice(instruction, 'font', KEYS.includes(letters) ? 'AF' : 'ZF', settings);
  }

  private checkPage(instruction: PlacedInstruction, page: number): void {
    for (const { kind, number } of instruction.references) {
      const pages = this.pages.get(`${kind} ${number}`);
      if (!pages || pages.includes(page) || pages.includes(0)) continue;
      this.build.reporter.warn(
        isMacroKind(kind) ? 'undefined-macro' : 'undefined-object',
        instruction.place,
        `${labelOf({ kind, number, page: 0 })} is used on page ${page}, but is only on page ${listOf(pages)}`,
        `define it on page 0, which serves all pages, or put #MK ${pages[0]} first`,
      );
      return;
    }
  }

  private checkCoordinates({ command, values, place }: PlacedInstruction, turn: number): void {
    const { width, height } = this.target;
    const screen = turn % 2 ? { x: height, y: width } : { x: width, y: height };
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const { axis, name } = command.operands[Math.min(index, command.operands.length - 1)];
      // What lies off the screen however it is turned has been reported with its line.
      if (!axis || value <= screen[axis] || value > Math.max(width, height)) continue;
      const message = `${name} = ${value} lies off the screen, which is ${screen.x}x${screen.y} here`;
      this.build.reporter.warn(
        'off-screen',
        place,
        message,
        `use 0..${screen[axis] - 1}, or turn the screen with #DO first`,
      );
      return;
    }
  }

  private checkResetChoice({ place }: PlacedInstruction, kind: KnownKind, chooser: string, settings: Settings): void {
    const number = settings[chooser]?.[0];
    const key = `${kind} ${number}`;
    if (!number || this.pages.has(key) || this.reported.has(key)) return;
    this.reported.add(key);
    this.build.reporter.warn(
      'undefined-object',
      place,
      `this is drawn with ${key}, the choice after a reset, which is never defined`,
      `add Include <default_${kind}.kmi> or a ${directiveOf(kind)}: ${number} line, or choose another with #${chooser}`,
    );
  }
}
