import { boxBetween, contains } from '../../../displays/rules/boxes.js';
import { splitMenuKey } from '../../../displays/rules/text-layout.js';
import { type DrawnText, keyBox, keyLabels, menuItems } from '../../../displays/rules/text-placement.js';
import type { Settings } from '../../../displays/rules/text-state.js';
import type { Box } from '../../../formats/picture.js';
import { clamp } from '../../../support/numbers.js';
import type { KeyFace, Keys } from '../common/keys.js';
import { drawText, fontNumber } from '../common/text.js';
import type { TouchArea } from '../common/touch.js';
import type { Core } from '../core.js';
import type { Behaviours } from '../family.js';
import {
  drawFrame,
  drawPicture,
  frameOf,
  invertInside,
  isFilled,
  openPicture,
  type PictureSettings,
  pictureBox,
} from './drawing.js';
import type { Glass } from './glass.js';
import { BLACK, CLEAR, FLIP, INVERT, monoInk, REPLACE, SET, WHITE } from './inks.js';
import { CommandMenu, Menu } from './menu.js';

/** The keys and menus of the monochrome eDIPs. */
export function keyBehaviours(
  core: Core,
  glass: Glass,
  keys: Keys,
  settings: Settings,
  pictureSettings: PictureSettings,
): Behaviours {
  const { screen, target } = core;
  const commandMenu = new CommandMenu(core, glass);
  /** Whether a touch opens a key's menu at once. Otherwise the key asks the host. */
  let opensItself = true;
  /** Opens the menu of a key that has asked the host. */
  let requested: (() => void) | undefined;

  function labelPainter(box: Box, text: Uint8Array): (mode: number) => void {
    const [label] = keyLabels(target, settings, box, text);
    const font = label.text.length > 0 ? core.font(fontNumber(label)) : undefined;
    return (mode) => drawText(core, font, label, (pixel, cell) => monoInk(mode, cell.blink, pixel ?? 0));
  }

  function framed(corners: number[], text: Uint8Array): KeyFace {
    const box = keyBox(target, settings, corners);
    const [frame, drawLabel] = [frameOf(settings.AE?.[0] ?? 0), labelPainter(box, text)];
    let shown: boolean | undefined;
    const draw = (pressed: boolean): void => {
      if (shown === undefined) {
        // A key without a frame lies over whatever is there.
        if (frame) drawFrame(screen, box, frame, () => WHITE);
        drawLabel(frame && isFilled(frame) ? INVERT : SET);
      }
      if (pressed !== (shown ?? false)) invertInside(screen, box, frame);
      shown = pressed;
    };
    return { box, draw };
  }

  /** A pressed key shows its picture's second state, or is inverted if there is none. */
  function pictured([x, y, number]: number[], text: Uint8Array): KeyFace | undefined {
    const [picture, pressedPicture] = openPicture(core, number);
    if (!picture) return undefined;
    const replacing = { ...pictureSettings, mode: REPLACE };
    const box = pictureBox(picture, x, y, replacing);
    const drawLabel = labelPainter(box, text);
    const draw = (pressed: boolean): void => {
      // The label is drawn by inverting. Any part outside the picture would otherwise vanish at every second drawing.
      drawLabel(CLEAR);
      drawPicture(screen, (pressed && pressedPicture) || picture, x, y, replacing);
      // Inferred from a datasheet's photo, where a filled tab has a light label.
      drawLabel(INVERT);
      if (pressed && !pressedPicture) screen.fill(box, FLIP);
    };
    return { box, draw };
  }

  function menuOf(items: DrawnText): Menu | undefined {
    const font = core.font(fontNumber(items));
    return font && new Menu(core, font, items);
  }

  function openBeside(menu: Menu, key: Box, direction: string): void {
    const { width, height } = menu.size;
    const places: Record<string, number[]> = {
      R: [key.x + key.width, key.y],
      L: [key.x - width, key.y],
      O: [key.x, key.y - height],
    };
    const [x, y] = places[direction] ?? [key.x, key.y + key.height];
    const { bounds } = screen;
    menu.open(clamp(x, 0, Math.max(0, bounds.width - width)), clamp(y, 0, Math.max(0, bounds.height - height)), 0);
  }

  /** The user can slide from the key to an item, or tap the key and then the item. */
  function defineMenuKey(values: number[], text: Uint8Array): void {
    const [downCode, cancelCode, menuCode] = values.slice(4);
    const { direction, label, items } = splitMenuKey(text);
    const face = framed(values, label);
    const { box } = face;
    const styledItems = menuItems(target, settings, 'AM', items);
    // Laying the menu out reports the characters that its font lacks.
    if (core.runsHostCommand) menuOf(styledItems);
    let menu: Menu | undefined;
    let isFirstTouch = false;
    const open = (): void => {
      menu = menuOf(styledItems);
      if (!menu) return;
      face.draw(true);
      openBeside(menu, box, direction);
      core.touch.modal = area;
    };
    const area: TouchArea = {
      box,
      codes: [downCode, cancelCode],
      down: (x, y): void => {
        isFirstTouch = !menu;
        menu?.highlight(menu.itemAt(x, y));
        if (menu) return;
        keys.beep();
        keys.report(downCode);
        requested = opensItself ? undefined : open;
        if (requested) core.answer('T', []);
        else open();
      },
      drag: (x, y) => menu?.highlight(menu.itemAt(x, y)),
      up: (x, y): void => {
        if (!menu || (isFirstTouch && contains(box, x, y))) return;
        const item = menu.itemAt(x, y);
        menu.close();
        face.draw(false);
        [menu, core.touch.modal] = [undefined, undefined];
        if (item > 0) core.announce('menuMacro', (menuCode + item - 1) & 0xff, 'N');
        else keys.report(cancelCode);
      },
    };
    face.draw(false);
    keys.add(area);
  }

  return {
    ...keys.behaviours(),
    ...commandMenu.behaviours('menuMacro'),
    AT: (values, text) => keys.define(framed(values, text), values.slice(4), false),
    AK: (values, text) => keys.define(framed(values, text), values.slice(4), true),
    AU: (values, text) => keys.define(pictured(values, text), values.slice(3), false),
    AJ: (values, text) => keys.define(pictured(values, text), values.slice(3), true),
    AM: (values, text) => defineMenuKey(values, text),
    AD: (values) => keys.defineDrawingArea(boxBetween(values), values[4], BLACK),
    ND: ([x, y, item], items) => commandMenu.open(menuOf(menuItems(target, settings, 'ND', items)), x, y, item),
    NT: ([mode]): void => {
      if (mode < 2) opensItself = mode === 1;
      else requested?.();
      requested = undefined;
    },
  };
}
