import { checkMemory, type MemoryCheck, titleInMemory } from '../../../image/memory.js';
import { ByteWriter, hex, latin1Bytes, latin1Text, NO_BYTES } from '../../../support/bytes.js';
import { clamp } from '../../../support/numbers.js';
import type { Core } from '../core.js';
import { type Behaviours, sets, stores } from '../family.js';
import type { Terminal } from './terminal.js';

/** The commands for the terminal and the backlight, and those that report the version, title and memory. */
export function systemBehaviours(core: Core, terminal: Terminal): Behaviours {
  const { board, target, outputs } = core;
  const { minor, endsWithNul } = target.firmware;
  const version = `EA ${target.name} V1.${minor} Rev.A TP+ (edipc simulator)`;
  const title = (): Uint8Array => titleInMemory(target, board.memory) ?? NO_BYTES;
  const print = (text: string): void => terminal.write(latin1Bytes(text));
  const fade = { tenths: board.kept.fadeTenths };
  const setBrightness = (percent: number): void => {
    outputs.brightness = clamp(percent, 0, 100);
  };
  const { layout } = target;
  const check = (): MemoryCheck =>
    checkMemory(layout.format, board.memory, layout.format === 'EEP' ? layout : undefined);
  const sendInfo = (): void => {
    const { computedCrc, storedCrc, usedBytes } = check();
    const [firmware, touch, romCrc] = [0x4110 + minor, 0x2b2b, 0];
    const info = new ByteWriter().u16(target.width, target.height, firmware, touch, romCrc, romCrc);
    info.u16(board.memory.length / 1024, computedCrc, storedCrc).integer(3, usedBytes + board.infoQuirks.extraBytes);
    core.answer('I', info.finish());
  };
  const adjustTouch = (): void =>
    board.warn('the touch adjustment is skipped, because a simulated touch panel does not need it');

  return {
    TP: ([column, line]) => terminal.moveTo(column, line),
    TC: stores(terminal, 'cursorOn'),
    TS: () => terminal.save(),
    TR: () => terminal.restore(),
    TA: sets(terminal, 'on', false),
    TE: sets(terminal, 'on', true),
    ZT: (_, text) => terminal.write(text),
    TV: () => print(version),
    TJ: () => terminal.write(title()),
    TQ: () => print('RS232,115200 baud,ADR: $07'),
    TI: (): void => {
      terminal.on = true;
      print(`\f${version}\r\n${latin1Text(title())}\r\nCRC $${hex(check().computedCrc, 4)}\r\n`);
    },
    SB: (_, bytes) => board.send(bytes),
    SV: () => core.answer('V', latin1Bytes(endsWithNul ? `${version}\0` : version)),
    SJ: () => core.answer('J', title()),
    SI: (): void => {
      const { seconds } = board.infoQuirks;
      if (seconds > 0) core.timers.set('info', seconds * 10, sendInfo);
      else sendInfo();
    },
    KA: stores(core, 'address'),
    YS: ([tenths]) => core.pulse('buzzer', tenths),
    YL: ([tenths]) => core.pulse('light', tenths),
    YH: ([percent]) => setBrightness(percent),
    YN: () => setBrightness(outputs.brightness + 1),
    YP: () => setBrightness(outputs.brightness - 1),
    YZ: stores(fade, 'tenths'),
    'Y@': () => Object.assign(board.kept, { brightness: outputs.brightness, fadeTenths: fade.tenths }),
    'A@': adjustTouch,
    '@': adjustTouch,
  };
}
