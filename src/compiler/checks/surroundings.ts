import { directiveOf, isMacroKind, type KnownKind, labelOf } from '../../displays/kinds.js';
import { findOnPage } from '../../displays/rules/macro-flow.js';
import { drawsText } from '../../displays/rules/text-placement.js';
import { type Settings, screenSize } from '../../displays/rules/text-state.js';
import type { Target } from '../../displays/targets/target.js';
import { listOf } from '../../support/words.js';
import type { CheckContext } from '../pass.js';
import type { PlacedInstruction } from '../program/definitions.js';
import type { Visit } from './walk/walk.js';

const KEYS = ['AT', 'AK', 'AU', 'AJ'];

/** Checks a command against the page and the turn of the screen, and the font and border that a reset has chosen. */
export class Surroundings {
  /** The pages that store each thing. */
  private readonly pages = new Map<string, number[]>();
  /** Things that need no warning from here. This includes all that commands name, which checkReferences reports. */
  private readonly reported: Set<string>;
  /** An image without fonts has a warning of its own. */
  private readonly hasFonts: boolean;

  constructor(
    private readonly build: CheckContext,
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

  check({ instruction, settings, page, isPageKnown }: Visit): void {
    if (isPageKnown && this.target.hasPages) this.checkPage(instruction, page);
    if (settings.DO && this.target.canTurn) this.checkCoordinates(instruction, settings);
    // Only the TFTs start with a font and a border that have to be stored.
    if (!this.target.hasColors) return;
    const { letters } = instruction.command;
    if (letters === 'AT' || letters === 'AK') this.checkResetChoice(instruction, 'border', 'AE', settings);
    if (this.hasFonts && drawsText(instruction) && instruction.data.length > 0)
      this.checkResetChoice(instruction, 'font', KEYS.includes(letters) ? 'AF' : 'ZF', settings);
  }

  private checkPage(instruction: PlacedInstruction, page: number): void {
    for (const { kind, number } of instruction.references) {
      const pages = this.pages.get(`${kind} ${number}`);
      if (!pages || findOnPage(page, (wanted) => pages.find((each) => each === wanted)) !== undefined) continue;
      const message = `${labelOf({ kind, number, page: 0 })} is used on page ${page}, but is only on page ${listOf(pages)}`;
      const fix = `define it on page 0, which all pages fall back to, or put #MK ${pages[0]} first`;
      const name = isMacroKind(kind) ? 'undefined-macro' : 'undefined-object';
      this.build.reporter.warn(name, instruction.place, message, fix);
      return;
    }
  }

  private checkCoordinates({ command, values, place }: PlacedInstruction, settings: Settings): void {
    const { width, height } = screenSize(this.target, settings);
    const screen = { x: width, y: height };
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const { axis, name } = command.operands[Math.min(index, command.operands.length - 1)];
      // A value that is off the screen at every turn was reported when its line was compiled.
      if (!axis || value <= screen[axis] || value > Math.max(width, height)) continue;
      const message = `${name} = ${value} is outside the screen, which is ${screen.x}x${screen.y} here`;
      const fix = `use 0..${screen[axis] - 1}, or turn the screen with #DO first`;
      this.build.reporter.warn('off-screen', place, message, fix);
      return;
    }
  }

  private checkResetChoice({ place }: PlacedInstruction, kind: KnownKind, chooser: string, settings: Settings): void {
    const number = settings[chooser]?.[0];
    const key = `${kind} ${number}`;
    if (!number || this.pages.has(key) || this.reported.has(key)) return;
    this.reported.add(key);
    const message = `this is drawn with ${key}, which is the default after a reset but is never defined`;
    const fix = `add Include <default_${kind}.kmi> or a ${directiveOf(kind)}: ${number} line, or choose another ${kind} with #${chooser}`;
    this.build.reporter.warn('undefined-object', place, message, fix);
  }
}
