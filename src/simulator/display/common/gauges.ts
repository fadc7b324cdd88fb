import { boxBetween, turnBox, turnedSize, unturnPoint } from '../../../displays/rules/boxes.js';
import type { Box } from '../../../formats/picture.js';
import { clamp } from '../../../support/numbers.js';
import type { Core } from '../core.js';
import type { Behaviour, Behaviours } from '../family.js';
import type { Keys } from './keys.js';

/** A bar or an instrument. A share is 0 at its start value and 1 at its end value. */
export interface Gauge {
  box: Box;
  start: number;
  end: number;
  draw(share: number): void;
  /** Shows another share without drawing the whole gauge. If it is missing, `draw` is used. */
  move?(share: number): void;
  shareAt(x: number, y: number): number;
}

interface DefinedGauge extends Gauge {
  value: number;
  /** What else shows the value: its text, or the backlight. */
  followers: Map<string, (value: number) => void>;
  /** The screen's moment just after the gauge was last drawn. */
  drawnAt?: number;
}

/** A gauge counts as painted over from this share on. Less is likely to be a frame or the marks of a scale. */
const COVERED_SHARE = 0.5;

/** The numbered bars, or the numbered instruments, of a display. */
export class Gauges {
  private readonly defined = new Map<number, DefinedGauge>();
  /** The letters of the command that removes a gauge. The KIT240 has none. */
  private removeCommand?: string;

  /** `letter` starts the answer that reports a value to the host. */
  constructor(
    private readonly core: Core,
    private readonly noun: 'bar' | 'instrument',
    private readonly letter: string,
  ) {}

  define(number: number, gauge: Gauge, shown = true): void {
    this.defined.set(number, { ...gauge, value: gauge.start, followers: new Map() });
    if (shown) this.set(number);
  }

  private find(number: number): DefinedGauge | undefined {
    const gauge = this.defined.get(number);
    if (!gauge)
      this.core.warnHost(
        `${this.noun} ${number} is not defined at this time, so the host's command for it does nothing`,
        `check the number, and send the command only while the ${this.noun} is shown`,
      );
    return gauge;
  }

  /** Clearing the screen does not remove a gauge, so a later value draws it on top of the next screen. */
  private warnIfCovered(number: number, { box, drawnAt }: DefinedGauge): void {
    const { screen, board } = this.core;
    if (drawnAt === undefined || screen.shareCoveredSince(drawnAt, box) <= COVERED_SHARE) return;
    board.reportMistake({
      message: `${this.noun} ${number} has been painted over, and a new value draws it on top of what is there now`,
      fix: this.removeCommand
        ? `remove it with #${this.removeCommand} ${number},0 when its screen is left, or define it again before you set the value`
        : 'set its value only while it is shown, or define it again before you set the value',
    });
  }

  /** Sets a gauge's value. Without a value, it draws the gauge again. */
  set(number: number, value?: number): void {
    const gauge = this.find(number);
    if (!gauge) return;
    const { start, end } = gauge;
    const before = gauge.value;
    gauge.value = clamp(value ?? gauge.value, Math.min(start, end), Math.max(start, end));
    const share = start === end ? 0 : (gauge.value - start) / (end - start);
    const draws = value === undefined || !gauge.move || gauge.value !== before;
    if (value !== undefined && (draws || gauge.followers.has('text'))) this.warnIfCovered(number, gauge);
    // Gauges may share a place on purpose, as the hands of a clock and the two bars of an upload do.
    this.core.screen.overlay(() => {
      if (value === undefined || !gauge.move) gauge.draw(share);
      else if (draws) gauge.move(share);
      for (const follow of gauge.followers.values()) follow(gauge.value);
    });
    if (draws) gauge.drawnAt = this.core.screen.nextMoment();
  }

  follow(number: number, role: string, follower: (value: number) => void): void {
    const gauge = this.find(number);
    gauge?.followers.set(role, follower);
    if (gauge) follower(gauge.value);
  }

  /** The gauge takes the present brightness, and sets it from then on. */
  tieToBacklight(number: number): void {
    const { outputs } = this.core;
    this.set(number, outputs.brightness);
    this.follow(number, 'light', (value) => {
      outputs.brightness = Math.min(value, 100);
    });
  }

  private report(number: number): void {
    const gauge = this.find(number);
    if (gauge) this.core.answer(this.letter, [number, gauge.value]);
  }

  private makeTouchable(number: number, keys: Keys): void {
    const gauge = this.find(number);
    if (!gauge) return;
    const move = (x: number, y: number): void => {
      const before = gauge.value;
      this.set(number, Math.round(gauge.start + clamp(gauge.shareAt(x, y), 0, 1) * (gauge.end - gauge.start)));
      if (keys.settings.sendsValues === 2 && gauge.value !== before) this.report(number);
    };
    keys.add({
      box: gauge.box,
      codes: [],
      down: move,
      drag: move,
      up: () => keys.settings.sendsValues === 1 && this.report(number),
    });
  }

  /** The first argument has the letters of five commands, which differ between bars and instruments. */
  behaviours(
    [update, redraw, send, remove, touch]: readonly string[],
    keys: Keys,
    erase: (box: Box) => void,
  ): Behaviours {
    this.removeCommand = remove;
    return {
      [update]: ([number, value]) => this.set(number, value),
      [redraw]: ([number]) => this.set(number),
      [send]: ([number]) => this.report(number),
      [touch]: ([number]) => this.makeTouchable(number, keys),
      [remove]: ([number, erases]): void => {
        const gauge = this.defined.get(number);
        this.defined.delete(number);
        this.core.touch.remove(({ box }) => box === gauge?.box);
        if (gauge && erases) erase(gauge.box);
      },
    };
  }
}

/** The filled part of a bar: everything from its start, or only a marker if `markerWidth` is given. */
export function barPart(
  area: Box,
  angle: number,
  share: number,
  markerWidth?: number,
  toDots: (length: number) => number = Math.round,
): Box {
  const { width: length, height: thickness } = turnedSize(area, angle);
  const size = markerWidth === undefined ? toDots(share * length) : Math.min(markerWidth, length);
  const from = markerWidth === undefined ? 0 : toDots(share * (length - size));
  if (size <= 0 || thickness <= 0) return { ...area, width: 0, height: 0 };
  return turnBox(area, angle, { x: from, y: 0, width: size, height: thickness });
}

/** #BR, #BO, #BL and #BU. `painter` gets the direction in quarter turns, and the operands after the end value. */
export function barDefinitions(
  bars: Gauges,
  painter: (box: Box, angle: number, style: number[]) => Gauge['draw'],
  shown = true,
): Behaviours {
  const define =
    (angle: number): Behaviour =>
    (values) => {
      const box = boxBetween(values.slice(1));
      const shareAt = (x: number, y: number): number =>
        unturnPoint(box, angle, x, y)[0] / Math.max(1, turnedSize(box, angle).width - 1);
      const [number, start, end] = [values[0], values[5], values[6]];
      bars.define(number, { box, start, end, draw: painter(box, angle, values.slice(7)), shareAt }, shown);
    };
  return { BR: define(0), BO: define(1), BL: define(2), BU: define(3) };
}
