import { type MemoryUse, unmeasuredParts } from '../../image/memory-use.js';
import type { Program } from '../../image/program.js';
import { grouped, listOf } from '../../support/words.js';
import type { Place } from './diagnostics.js';
import type { Reporter } from './reporter.js';

export function reportLayout(reporter: Reporter, program: Program, { usedBytes }: MemoryUse, whole: Place): void {
  const { name, canLearnLayout, layout, memoryBytes } = program.target;
  const unmeasured = unmeasuredParts(program);
  if (layout.standing === 'unknown') {
    const adopt = canLearnLayout ? ", or learn the layout from KitEditor's image with edipc adopt" : '';
    const fix = `let the firmware send the screens with edipc build --driver DIR --hosted${adopt}. Previews do not depend on the layout`;
    const message = `the memory layout of the ${name} is not known, so a real display is unlikely to accept this image`;
    reporter.warn('unconfirmed-layout', whole, message, fix);
  } else if (unmeasured.length > 0) {
    const message = `the memory layout is inferred, not measured, for ${listOf(unmeasured)}`;
    reporter.note(
      'inferred-layout',
      whole,
      message,
      "run edipc probe on a display, or edipc adopt on KitEditor's image",
    );
  }
  if (usedBytes > memoryBytes) {
    const fix = `install the optional second EEPROM, or shrink the project by ${grouped(usedBytes - memoryBytes)} bytes`;
    const message = `the image takes ${grouped(usedBytes)} bytes, and so needs the second EEPROM`;
    reporter.warn('second-eeprom', whole, message, fix);
  }
}
