/** The two analogue inputs of a TFT: their limits and macros, and the bars, instruments and texts that show them. */

import { styleOf, valueSettingsAtReset } from '../../../displays/rules/text-state.js';
import { latin1Bytes, NO_BYTES } from '../../../support/bytes.js';
import { range } from '../../../support/numbers.js';
import type { Gauges } from '../common/gauges.js';
import type { Terminal } from '../common/terminal.js';
import { type Behaviour, type Behaviours, forEachCommand } from '../family.js';
import { type Graphics, storesColors } from './graphics.js';
import { scaler, valueWriter } from './text.js';

/** Limits and gauges count in steps of this many millivolts. */
const STEP = 20;
const EVENTS = 10;

class Channel {
  readonly settings = valueSettingsAtReset('V');
  readonly colors = [8, 1];
  readonly ties = new Map<string, (value: number) => void>();
  scale = scaler(latin1Bytes('0=0.00;5000=5.00'));
  limits = [0, 0, 0];

  /** `seen` is the voltage at the last event. */
  constructor(public seen: number) {}

  /** Which of the ten events a change to `now` is, in the order of their macros. */
  events(now: number, other: number): boolean[] {
    const [lower, upper] = this.limits.map((limit) => limit * STEP);
    const becomes = (holds: (millivolts: number) => boolean): boolean => holds(now) && !holds(this.seen);
    const states: ((millivolts: number) => boolean)[] = [
      (mV): boolean => mV < lower,
      (mV): boolean => mV > lower,
      (mV): boolean => mV < upper,
      (mV): boolean => mV > upper,
      (mV): boolean => mV < lower || mV > upper,
      (mV): boolean => mV >= lower && mV <= upper,
      (mV): boolean => mV < other,
    ];
    return [true, now < this.seen, now > this.seen, ...states.map(becomes)];
  }
}

export function analogInputs(
  graphics: Graphics,
  terminal: Terminal,
  bars: Gauges,
  instruments: Gauges,
): { behaviours: Behaviours; changed(index: number): void } {
  const { core } = graphics;
  const { board } = core;
  const voltage = (index: number): number =>
    Math.min(0xffff, Math.round(board.millivolts[index] * board.kept.gains[index]));
  const channels = [0, 1].map((index) => new Channel(voltage(index)));
  const macros = range(0, 2 * EVENTS - 1);
  const write = valueWriter(graphics);
  let watches = false;

  const changed = (index: number): void => {
    const [channel, now] = [channels[index], voltage(index)];
    if (!watches || Math.abs(now - channel.seen) <= channel.limits[2]) return;
    channel.events(now, voltage(1 - index)).forEach((happened, event) => {
      if (happened) core.trigger('analogMacro', macros[index * EVENTS + event]);
    });
    channel.seen = now;
  };
  /** A command whose first operand is the number of a channel. */
  const onChannel =
    (action: (channel: Channel, index: number, values: number[], data: Uint8Array) => void): Behaviour =>
    ([number, ...values], data) => {
      if (channels[number - 1]) action(channels[number - 1], number - 1, values, data);
    };
  const tie = (gauges: Gauges, name: string): Behaviour =>
    onChannel((channel, _, [number]) => channel.ties.set(`${name} ${number}`, (value) => gauges.set(number, value)));

  const behaviours: Behaviours = {
    ...forEachCommand(Object.keys(channels[0].settings), (letters) =>
      onChannel(({ settings }, _, values) => Object.assign(settings, { [letters]: values })),
    ),
    FV: onChannel((channel, _, values) => storesColors(channel.colors)(values, NO_BYTES)),
    VA: ([enabled]): void => {
      watches = enabled !== 0;
      for (const index of [0, 1]) changed(index);
    },
    'V@': onChannel((_, index, [millivolts]) => {
      if (board.millivolts[index] > 0) board.kept.gains[index] = millivolts / board.millivolts[index];
    }),
    VK: onChannel((channel, _, limits) => Object.assign(channel, { limits })),
    VM: ([event, macro]): void => {
      macros[event] = macro;
    },
    VB: tie(bars, 'bar'),
    'V+': tie(instruments, 'instrument'),
    VR: onChannel((channel, index) => {
      for (const set of channel.ties.values()) set(Math.round(voltage(index) / STEP));
    }),
    VE: onChannel((channel, _index, _values, format) =>
      Object.assign(channel, { scale: scaler(graphics.withStrings(format)) }),
    ),
    VD: onChannel((_, index) => core.answer('D', [index + 1, voltage(index) & 0xff, voltage(index) >> 8])),
    VS: onChannel((channel, index) => core.answer('W', [index + 1, ...latin1Bytes(channel.scale(voltage(index)))])),
    VT: onChannel((channel, index) => terminal.write(latin1Bytes(channel.scale(voltage(index))))),
    VG: onChannel((channel, index, point) =>
      write(channel.scale(voltage(index)), point, styleOf(core.target, channel.settings, 'V'), channel.colors),
    ),
  };
  return { behaviours, changed };
}
