import { VirtualDisplay } from '../../src/simulator/display/display.ts';
import { lettersOf } from './pictures.js';
import { hex, KIT, outputOf, programOf, TFT } from './project.js';

/** Font 1: "L" is a 2x3 corner, and "I" a 1x3 stroke. */
const FONT = '73\n#\n#\n#\n76\n#.\n#.\n##\n';
const rowsOf = (text) => text.split(' ');

/** Builds an image whose start-up macro begins with `commands`, and switches a display on with it. */
export async function switchedOn(commands, { target = TFT, files, assets = '' } = {}) {
  const start = target === KIT ? 'Macro: 0\n#QC 0' : 'PowerOnMacro:\n#TC 0';
  const source = `Include <default_constant.kmi>\nFont: 1 <f.fxt>\n${assets}\n${start}\n${commands.replaceAll(' / ', '\n')}`;
  const program = programOf((await outputOf(source, { target, files: { 'f.fxt': FONT, ...files } })).image);
  const warnings = [];
  const display = new VirtualDisplay(program.target, {
    memory: program.file.memory,
    onWarning: (text) => warnings.push(text),
  });

  /** A part of the screen, in the letters of COLORS with . for the blank screen's colour, and a space between rows. */
  const area = (width, height, left = 0, top = 0) => {
    const { rgba } = display.render();
    const row = (y) =>
      lettersOf({ width, height: 1, rgba: rgba.subarray(((top + y) * program.target.width + left) * 4) });
    const letters = Array.from({ length: height }, (_, y) => row(y)).join(' ');
    return program.target.family === 'tft'
      ? letters.replaceAll('k', '.')
      : letters.replaceAll('w', '.').replaceAll('k', '#');
  };
  return Object.assign(display.powerOn(), {
    warnings,
    area,
    /** The top left corner, in the shape of `expected`. */
    like: (expected) => area(rowsOf(expected)[0].length, rowsOf(expected).length),
    said: () => hex(display.takeSent()),
    tap(x, y) {
      for (const action of ['down', 'up']) display.touch(action, x, y);
    },
  });
}
