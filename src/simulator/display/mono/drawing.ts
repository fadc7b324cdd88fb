/** The drawing commands of the monochrome eDIPs: frames, pictures, text, shapes and bars. */

import { FILL, type Outline as Frame, OUTER, OUTSIDE, RADII, zoneAt } from '../../../assets/defaults/outline.js';
import { boxBetween, inset, turnedSize } from '../../../displays/rules/boxes.js';
import type { Settings } from '../../../displays/rules/text-state.js';
import { decodeBlh, splitBlhStates } from '../../../formats/blh.js';
import type { Box, Raster, Size } from '../../../formats/picture.js';
import { closingBytes, findInEeprom } from '../../../image/eeprom.js';
import { checkMemory } from '../../../image/memory.js';
import { ESC } from '../../../support/bytes.js';
import { clamp, range } from '../../../support/numbers.js';
import { barDefinitions, barPart, type Gauge, Gauges } from '../common/gauges.js';
import type { Keys } from '../common/keys.js';
import { Pen } from '../common/pen.js';
import { type Ink, KEEP, type Surface } from '../common/surface.js';
import { anchoredBehaviours, drawText, fontNumber, type TextInk } from '../common/text.js';
import type { Board, Core } from '../core.js';
import { type Behaviour, type Behaviours, stores } from '../family.js';
import type { Glass } from './glass.js';
import { BLACK, FIRST, FLIP, monoInk, patternBit, patternInk, REPLACE, SECOND, SET, WHITE } from './inks.js';

export const SQUARE: Frame = { radius: RADII.square, outer: 1, inner: 0, shadow: 0 };
export const ROUNDED: Frame = { ...SQUARE, radius: 3 };
const NO_FRAME: Frame = { ...SQUARE, outer: 0 };

/** Frames 1..18, as in the eDIP128's datasheet: three roundings, each thin, thick and shadowed, empty and filled. */
const FRAMES: Frame[] = [RADII.square, RADII.small, RADII.large]
  .flatMap((radius) => [{}, { outer: 2 }, { shadow: 1 }].map((line) => ({ ...SQUARE, radius, ...line })))
  .flatMap((frame) => [frame, { ...frame, inner: 1 }]);

/** A filled frame is black within its inner line, which is white. */
export const isFilled = (frame: Frame): boolean => frame.inner > 0;

export function frameOf(number: number): Frame | undefined {
  return FRAMES[number - 1];
}

/** `inside` gives the ink within the frame. In a filled frame, black is drawn where that ink is white. */
export function drawFrame(
  screen: Surface,
  box: Box,
  frame: Frame | undefined,
  inside: (x: number, y: number) => Ink,
  line: Ink = BLACK,
): void {
  screen.paintTurned(box, 0, (x, y) => {
    const zone = zoneAt(frame ?? NO_FRAME, box.width, box.height, x, y);
    if (zone === OUTSIDE) return KEEP;
    if (zone === OUTER) return line;
    const ink = inside(box.x + x, box.y + y);
    return ink === WHITE && zone === FILL && frame && isFilled(frame) ? BLACK : ink;
  });
}

/** Inverts what is inside a frame, as for a pressed key. */
export function invertInside(screen: Surface, box: Box, frame: Frame | undefined): void {
  screen.paintTurned(box, 0, (x, y) => (zoneAt(frame ?? NO_FRAME, box.width, box.height, x, y) === FILL ? FLIP : KEEP));
}

export const PLAIN_PICTURE = { zoomX: 1, zoomY: 1, angle: 0, mode: REPLACE, blink: 0 };
export type PictureSettings = typeof PLAIN_PICTURE;

/** The memory does not store an object's length. The object ends where the next one starts, or where the data ends. */
function lengthAt({ target: { layout }, memory }: Board, start: number): number | undefined {
  if (layout.format !== 'EEP') return undefined;
  const starts = layout.tables.flatMap(({ kind, first, last }) =>
    range(first, last).flatMap((number) => findInEeprom(layout, memory, { kind, number, page: 0 })?.address ?? []),
  );
  const end = checkMemory(layout.format, memory, layout).usedBytes - closingBytes(layout);
  return Math.min(...[...starts, end, memory.length].filter((address) => address > start)) - start;
}

/** A stored picture and, if it is a button, its pressed state. */
export function openPicture(core: Core, number: number): [picture?: Raster, pressed?: Raster] {
  const parse = (bytes: Uint8Array): [Raster, Raster?] => {
    const length = lengthAt(core.board, bytes.byteOffset - core.board.memory.byteOffset);
    const pressed = splitBlhStates(bytes.subarray(0, length)).at(1);
    return [decodeBlh(bytes), pressed && decodeBlh(pressed)];
  };
  return core.open('picture', number, parse) ?? [];
}

export function pictureBox(size: Size, x: number, y: number, { zoomX, zoomY, angle }: PictureSettings): Box {
  const zoomed = { width: size.width * clamp(zoomX, 1, 4), height: size.height * clamp(zoomY, 1, 4) };
  return { x, y, ...turnedSize(zoomed, angle) };
}

export function drawPicture(
  screen: Surface,
  raster: Raster | undefined,
  x: number,
  y: number,
  settings: PictureSettings,
): void {
  if (!raster) return;
  const [zoomX, zoomY] = [clamp(settings.zoomX, 1, 4), clamp(settings.zoomY, 1, 4)];
  screen.paintTurned(pictureBox(raster, x, y, settings), settings.angle & 3, (u, v) => {
    const pixel = raster.pixels[Math.floor(v / zoomY) * raster.width + Math.floor(u / zoomX)];
    return monoInk(settings.mode, settings.blink, pixel & FIRST);
  });
}

export function textBehaviours(core: Core, settings: Settings): Behaviours {
  const look = { mode: REPLACE, blink: 0 };
  const ink: TextInk = (pixel, cell) => monoInk(look.mode, cell.blink || look.blink, pixel ?? 0);
  return {
    ...anchoredBehaviours(core.target, settings, (placed) =>
      drawText(core, core.font(fontNumber(placed)), placed, ink),
    ),
    ZV: stores(look, 'mode'),
    ZB: stores(look, 'blink'),
  };
}

/** Replaces an area with a pattern in a frame. */
export function patternBox(screen: Surface, bitOf: typeof patternBit, frame: Frame = SQUARE): Behaviour {
  return (values): void => {
    const bit = bitOf(values[4]);
    drawFrame(screen, boxBetween(values), frame, (x, y) => (bit(x, y) ? BLACK : WHITE));
  };
}

export function shapeBehaviours({ screen }: Core): Behaviours {
  const line = { mode: SET, blink: 0 };
  /** Sets one layer of an area from the other, or from a pattern. */
  const setLayer =
    (layer: number, source: 'copy' | 'invert' | 'pattern'): Behaviour =>
    (values) => {
      const pattern = patternBit(values[4] ?? 0);
      screen.paint(boxBetween(values), (x, y) => {
        const other = Number((screen.get(x, y) & ~layer) !== 0);
        const bit = source === 'pattern' ? pattern(x, y) : other ^ Number(source === 'invert');
        return ((BLACK & ~layer) << 16) | (bit ? layer : 0);
      });
    };
  return {
    ...new Pen(screen, () => monoInk(line.mode, line.blink, 1)).behaviours(),
    GV: stores(line, 'mode'),
    GB: stores(line, 'blink'),
    RM: (values) => screen.paint(boxBetween(values), patternInk(SET, patternBit(values[4]))),
    RO: patternBox(screen, patternBit),
    RR: (values) => drawFrame(screen, boxBetween(values), frameOf(values[4]), () => KEEP),
    RT: (values) => drawFrame(screen, boxBetween(values), frameOf(values[4]), () => WHITE),
    QL: setLayer(SECOND, 'copy'),
    QI: setLayer(SECOND, 'invert'),
    QM: setLayer(SECOND, 'pattern'),
    QR: setLayer(FIRST, 'copy'),
    QE: setLayer(FIRST, 'invert'),
    QP: setLayer(FIRST, 'pattern'),
  };
}

export function pictureBehaviours(core: Core, glass: Glass, settings: PictureSettings): Behaviours {
  const { screen, board } = core;
  return {
    UZ: stores(settings, 'zoomX', 'zoomY'),
    UW: stores(settings, 'angle'),
    UV: stores(settings, 'mode'),
    UB: stores(settings, 'blink'),
    UI: ([x, y, number]) => drawPicture(screen, openPicture(core, number)[0], x, y, settings),
    UL: ([x, y], data) => drawPicture(screen, decodeBlh(data), x, y, settings),
    UC: ([x, y]) => drawPicture(screen, glass.clipboard, x, y, settings),
    UH: (corners): void => {
      const box = boxBetween(corners);
      board.send([ESC, ...Buffer.from(glass.grey ? 'UG' : 'UL'), box.x, box.y]);
      board.send(glass.hardCopy(box));
      if (glass.grey) board.send(glass.hardCopy(box, SECOND).subarray(2));
    },
  };
}

export function barBehaviours(core: Core, glass: Glass, keys: Keys): Behaviours {
  const { screen } = core;
  const bars = new Gauges(core, 'bar', 'B');
  // Bit 0 of the type: in a frame. Bit 1: only a marker, whose width is then the last operand.
  const painter = (box: Box, angle: number, [type, style]: number[]): Gauge['draw'] => {
    const area = type & 1 ? inset(box, 1) : box;
    const inkAt = patternInk(SET, patternBit(type & 2 ? 1 : style));
    return (share): void => {
      if (type & 1) screen.outline(box, () => BLACK);
      glass.erase(area);
      screen.paint(barPart(area, angle, share, type & 2 ? Math.max(1, style) : undefined), inkAt);
    };
  };
  return { ...barDefinitions(bars, painter), ...bars.behaviours(['BA', 'BZ', 'BS', 'BD', 'AB'], keys, glass.erase) };
}
