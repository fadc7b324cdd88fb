import { range } from '../../../support/numbers.js';
import type { Core } from '../core.js';
import { type Behaviours, stores } from '../family.js';

/** An output's level after a command sets it low (0), sets it high (1) or toggles it (2). */
const levelAfter = (old: number, value: number): number => (value === 2 ? old ^ 1 : value & 1);

/** The digital inputs and outputs, and the key matrix. */
export class IoPorts {
  private readonly settings = { watches: 1, inverted: 0, matrixInputs: 0, matrixOutputs: 0, outputCount: 0 };
  /** The macro for each falling edge, then for each rising edge. */
  private readonly bitMacros = range(1, 16);
  private readonly matrixMacros = range(0, 65);

  constructor(private readonly core: Core) {}

  /** Pins that serve the key matrix, or as outputs, read high. */
  private levels(inputs: number): number {
    const { inverted, matrixInputs, outputCount } = this.settings;
    const taken = (0xff00 >> Math.max(matrixInputs, outputCount)) & 0xff;
    return (inputs | taken) ^ (inverted ? 0xff : 0);
  }

  runPortMacro(): void {
    this.core.trigger('portMacro', this.levels(this.core.board.inputs));
  }

  inputsChanged(previous: number): void {
    const { core } = this;
    const [before, now] = [this.levels(previous), this.levels(core.board.inputs)];
    if (!this.settings.watches || before === now || !core.target.hasInputs) return;
    const edges = range(0, 7).filter((bit) => (before ^ now) & (1 << bit));
    const ran = [
      ...edges.map((bit) => core.trigger('bitMacro', this.bitMacros[bit + (now & (1 << bit) ? 8 : 0)])),
      core.trigger('portMacro', now),
    ];
    if (ran.includes(true)) core.stopAutomaticMacros();
    else if (core.target.hasFramedAnswers) core.answer('P', [now]);
  }

  /** Key 0 is the release of a key. */
  matrixKey(key: number): void {
    const { matrixInputs, matrixOutputs } = this.settings;
    if (key > matrixInputs * Math.max(matrixOutputs, 1) || matrixInputs === 0) return;
    if (this.core.trigger('matrixMacro', this.matrixMacros[key])) this.core.stopAutomaticMacros();
    else if (key > 0) this.core.answer('M', [key]);
  }

  behaviours(): Behaviours {
    const { core, settings } = this;
    const { outputs, target } = core;
    return {
      YI: stores(settings, 'inverted'),
      YA: ([on]): void => {
        settings.watches = on;
        if (on && target.startsWithMacro0) this.runPortMacro();
      },
      YM: target.hasKeyMatrix ? stores(settings, 'matrixInputs', 'matrixOutputs') : stores(settings, 'outputCount'),
      YR: ([port]): void => {
        const levels = this.levels(core.board.inputs);
        const value = port === 0 ? levels : (levels >> (port - 1)) & 1;
        core.answer('Y', target.hasFramedAnswers ? [port, value] : [value]);
      },
      YW: ([port, value]): void => {
        const shift = port - 1;
        outputs.port =
          port === 0
            ? value
            : ((outputs.port & ~(1 << shift)) | (levelAfter((outputs.port >> shift) & 1, value) << shift)) & 0xff;
      },
      YE: ([first, last, value]): void => {
        for (const port of range(first, last)) outputs.extended[port] = levelAfter(outputs.extended[port], value);
      },
      YD: ([port, rising, macro]): void => {
        this.bitMacros[port - 1 + (rising ? 8 : 0)] = macro;
      },
      YX: ([key, macro]): void => {
        this.matrixMacros[key] = macro;
      },
    };
  }
}
