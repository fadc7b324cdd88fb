import type { Picture } from '../../assets/picture.js';
import type { StoredProgram } from '../../image/read-image.js';
import { switchOn } from '../script/run-script.js';
import type { MacroId } from '../script/step.js';

/** The screen after power-on and some macros. */
export function preview(program: StoredProgram, macros: readonly MacroId[]): Picture {
  const display = switchOn(program);
  for (const { kind, number } of macros) display.runMacro(kind, number);
  return display.settle().render();
}
