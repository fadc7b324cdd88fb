import { boxBetween } from '../../../displays/rules/boxes.js';
import type { Box } from '../../../formats/picture.js';
import type { Behaviours } from '../behaviour.js';
import type { Surface } from '../common/surface.js';
import type { Terminal } from '../common/terminal.js';
import { BLINK_TENTHS, type Glass } from '../mono/glass.js';
import { BLACK, FLIP, kitPatternBit, WHITE } from '../mono/inks.js';

/** The KIT240 has one blinking area, which is the terminal's cursor unless #QD names another. */
export class KitBlinking {
  private isOn = true;
  private defined?: Box;
  /** Without a pattern, the area blinks inverted. */
  private pattern?: number;
  /** The blink time. It is kept through #QZ 0, for when blinking starts again. */
  private tenths = BLINK_TENTHS;

  constructor(
    private readonly screen: Surface,
    private readonly glass: Glass,
    private readonly terminal: Terminal,
  ) {}

  private get area(): Box | undefined {
    return this.defined ?? this.terminal.cursor;
  }

  /** Draws the area as it looks in the second phase of blinking. */
  draw(shown: Surface): void {
    const { area, pattern } = this;
    if (!this.isOn || !area) return;
    const bit = pattern === undefined ? undefined : kitPatternBit(pattern);
    shown.paint(area, (x, y) => (bit ? (bit(x, y) ? BLACK : WHITE) : FLIP));
  }

  private start(pattern: number | undefined): void {
    this.isOn = true;
    this.pattern = pattern;
    this.glass.blinkTenths = this.tenths;
  }

  behaviours(): Behaviours {
    return {
      QC: ([on]): void => {
        // Inferred: only the lowest bit counts, as hosts that ran on real displays send the digit '0'.
        this.isOn = (on & 1) === 1;
        if (!this.isOn) return;
        this.defined = undefined;
        this.tenths = BLINK_TENTHS;
        this.start(undefined);
      },
      QD: (corners): void => {
        this.defined = boxBetween(corners);
        this.start(this.pattern);
      },
      QI: () => this.start(undefined),
      QM: ([pattern]): void => {
        if (this.area) this.glass.clipboard = this.screen.copy(this.area);
        this.start(pattern);
      },
      QZ: ([tenths]): void => {
        this.glass.blinkTenths = tenths;
        this.tenths = tenths || this.tenths;
      },
    };
  }
}
