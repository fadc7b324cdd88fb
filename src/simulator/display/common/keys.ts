import { boxBetween, signed } from '../../../displays/rules/boxes.js';
import type { Box } from '../../../formats/picture.js';
import { ByteWriter } from '../../../support/bytes.js';
import { clamp } from '../../../support/numbers.js';
import type { Core } from '../core.js';
import { type Behaviours, stores } from '../family.js';
import { Pen } from './pen.js';
import type { Ink } from './surface.js';
import type { TouchArea } from './touch.js';

/** How a key looks. It keeps the settings that were in force when the key was defined. */
export interface KeyFace {
  box: Box;
  draw(pressed: boolean): void;
}

interface Key extends TouchArea {
  isSwitch: boolean;
  group: number;
  on: boolean;
  show(on: boolean): void;
}

/** The eDIPs' keys, switches, radio groups and free touch areas. */
export class Keys {
  readonly settings = { group: 0, inverts: 1, beeps: 1, sendsValues: 1 };

  constructor(
    private readonly core: Core,
    private readonly erase: (box: Box) => void,
  ) {}

  add(area: TouchArea): void {
    if (!this.core.touch.add(area))
      this.core.board.warn(
        `a display has room for ${this.core.target.touchAreas} touch areas. Remove the old areas with #AL 0,0`,
      );
  }

  private get keys(): Key[] {
    return this.core.touch.areas.filter((area): area is Key => 'isSwitch' in area);
  }

  private withCode(code: number): Key[] {
    const keys = this.keys.filter(({ codes }) => codes.includes(code));
    if (keys.length === 0)
      this.core.warnHost(
        `the host names the key code ${code}, but no key or switch has it at this time`,
        'check the code, and send the command only while the key is shown',
      );
    return keys;
  }

  report(code: number): void {
    if (code !== 0) this.core.announce('touchMacro', code, 'A');
  }

  beep(): void {
    if (this.settings.beeps) this.core.pulse('buzzer', 2);
  }

  private setSwitch(key: Key, on: boolean): void {
    if (on && key.group)
      for (const other of this.keys) if (other !== key && other.group === key.group && other.on) other.show(false);
    key.show(on);
  }

  define(face: KeyFace | undefined, [downCode, upCode]: readonly number[], isSwitch: boolean): void {
    if (!face) return;
    const key: Key = {
      box: face.box,
      codes: [downCode, upCode],
      isSwitch,
      group: isSwitch ? this.settings.group : 0,
      on: false,
      show(on): void {
        key.on = on;
        face.draw(on);
      },
      down: (): void => {
        this.beep();
        if (isSwitch) this.setSwitch(key, key.group > 0 || !key.on);
        else if (this.settings.inverts) key.show(true);
        this.report(isSwitch && !key.on ? upCode : downCode);
      },
      up: (): void => {
        if (isSwitch) return;
        if (key.on) key.show(false);
        this.report(upCode);
      },
    };
    face.draw(false);
    this.add(key);
  }

  defineDrawingArea(box: Box, penSize: number, ink: Ink): void {
    const pen = new Pen(this.core.screen, () => ink);
    const size = clamp(penSize, 1, 15);
    pen.size = { width: size, height: size };
    const inside = (x: number, y: number): number[] => [
      clamp(x, box.x, box.x + box.width - size),
      clamp(y, box.y, box.y + box.height - size),
    ];
    this.add({
      box,
      codes: [],
      down: (x, y) => pen.line(inside(x, y), inside(x, y)),
      drag: (x, y) => pen.lineOn(inside(x, y)),
    });
  }

  private defineFreeArea(box: Box): void {
    const size = this.core.target.touchCoordinateBytes;
    const report =
      (type: number) =>
      (x: number, y: number): void => {
        const point = [clamp(x, box.x, box.x + box.width - 1), clamp(y, box.y, box.y + box.height - 1)];
        const data = new ByteWriter().u8(type).integer(size, ...point);
        this.core.answer('H', data.finish());
      };
    this.add({ box, codes: [], up: report(0), down: report(1), drag: report(2) });
  }

  private remove(matches: (area: TouchArea) => boolean, erases: number): void {
    for (const { box } of this.core.touch.remove(matches)) if (erases) this.erase(box);
  }

  behaviours(): Behaviours {
    const { core, settings } = this;
    return {
      AR: stores(settings, 'group'),
      AI: stores(settings, 'inverts'),
      AS: stores(settings, 'beeps'),
      AQ: stores(settings, 'sendsValues'),
      AA: stores(core.touch, 'enabled'),
      AH: (corners) => this.defineFreeArea(boxBetween(corners)),
      AN: ([code]): void => {
        for (const key of this.withCode(code)) key.show(!key.on);
      },
      AP: ([code, on]): void => {
        for (const key of this.withCode(code)) if (key.isSwitch) this.setSwitch(key, on !== 0);
      },
      AX: ([code]) => core.answer('X', [code, Number(this.withCode(code).some(({ on }) => on))]),
      AG: ([group]) => core.answer('G', [group, this.keys.find((key) => key.group === group && key.on)?.codes[0] ?? 0]),
      AL: ([code, erases]) => this.remove(({ codes }) => code === 0 || codes.includes(code), erases),
      AV: ([x, y, erases]): void => {
        const found = core.touch.at(signed(x), signed(y));
        this.remove((area) => area === found, erases);
      },
    };
  }
}
