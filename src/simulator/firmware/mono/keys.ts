import { parseLabel, splitLines, splitMenuKey } from '../../../assets/fonts/text-layout.js';
import type { Box } from '../../../assets/pixels/geometry.js';
import { clamp } from '../../../support/numbers.js';
import { markupOf } from '../../../targets/characters.js';
import { boxBetween, contains, inset } from '../../../targets/rules/boxes.js';
import { type Behaviours, stores } from '../behaviour.js';
import type { Core } from '../core.js';
import type { KeyFace, Keys } from '../keys.js';
import { fontSettings, TextBlock } from '../text.js';
import type { TouchArea } from '../touch.js';
import { drawPicture, fontBehaviours, type PictureSettings, pictureBox } from './drawing.js';
import { drawFrame, frameOf, invertInside, isFilled } from './frames.js';
import type { Glass } from './glass.js';
import { BLACK, CLEAR, FLIP, INVERT, monoInk, REPLACE, SET, WHITE } from './inks.js';
import { CommandMenu, Menu } from './menu.js';
import { openPicture } from './stored-picture.js';

const LABEL_MARGIN = 3;

/** The keys and menus of the monochrome eDIPs. */
export class MonoKeys {
  private readonly label = { ...fontSettings(0), frame: 1 };
  private readonly menuFont = { ...fontSettings(0), opensItself: 1 };
  /** Opens the menu of a key that has asked the host. */
  private requested?: () => void;

  constructor(
    private readonly core: Core,
    private readonly keys: Keys,
    private readonly pictureSettings: PictureSettings,
  ) {}

  private labelPainter(box: Box, text: Uint8Array): (mode: number) => void {
    const { align, labels } = parseLabel(text, false);
    const font = labels[0].length > 0 ? this.core.font(this.label.font) : undefined;
    const block = font && new TextBlock(font, splitLines(labels[0], markupOf(this.core.target)), { ...this.label });
    return (mode) =>
      block?.draw(this.core.screen, block.boxIn(inset(box, LABEL_MARGIN), align, 1), align, (pixel, cell) =>
        monoInk(mode, cell.blink, pixel ?? 0),
      );
  }

  private framed(box: Box, text: Uint8Array): KeyFace {
    const { screen } = this.core;
    const [frame, drawLabel] = [frameOf(this.label.frame), this.labelPainter(box, text)];
    let shown: boolean | undefined;
    const draw = (pressed: boolean): void => {
      if (shown === undefined) {
        // A key without a frame lies over whatever is there.
        if (frame) drawFrame(screen, box, frame, () => WHITE);
        drawLabel(frame && isFilled(frame) ? INVERT : SET);
      }
      if (pressed !== (shown ?? false)) invertInside(screen, box, frame, FLIP);
      shown = pressed;
    };
    return { box, draw };
  }

  /** A pressed key shows its picture's second state, or is inverted if there is none. */
  private pictured([x, y, number]: number[], text: Uint8Array): KeyFace | undefined {
    const { core } = this;
    const [picture, pressedPicture] = openPicture(core, number);
    if (!picture) return undefined;
    const settings = { ...this.pictureSettings, mode: REPLACE };
    const box = pictureBox(picture, x, y, settings);
    const drawLabel = this.labelPainter(box, text);
    const draw = (pressed: boolean): void => {
      // What juts out of the picture would otherwise vanish at every second drawing.
      drawLabel(CLEAR);
      drawPicture(core.screen, (pressed && pressedPicture) || picture, x, y, settings);
      // Inferred from a datasheet's photo, where a filled tab has a light label.
      drawLabel(INVERT);
      if (pressed && !pressedPicture) core.screen.fill(box, FLIP);
    };
    return { box, draw };
  }

  private menu(items: Uint8Array, settings = this.menuFont): Menu | undefined {
    const font = this.core.font(settings.font);
    return font && new Menu(this.core, font, splitLines(items, markupOf(this.core.target)), settings);
  }

  private openBeside(menu: Menu, key: Box, direction: string): void {
    const { width, height } = menu.size;
    const places: Record<string, number[]> = {
      R: [key.x + key.width, key.y],
      L: [key.x - width, key.y],
      O: [key.x, key.y - height],
    };
    const [x, y] = places[direction] ?? [key.x, key.y + key.height];
    const { bounds } = this.core.screen;
    menu.open(clamp(x, 0, Math.max(0, bounds.width - width)), clamp(y, 0, Math.max(0, bounds.height - height)), 0);
  }

  /** One can slide from the key to an item, or tap the key and then the item. */
  private defineMenuKey(values: number[], text: Uint8Array): void {
    const { core, keys } = this;
    const box = boxBetween(values);
    const [downCode, cancelCode, menuCode] = values.slice(4);
    const { direction, label, items } = splitMenuKey(text);
    const face = this.framed(box, label);
    const settings = { ...this.menuFont };
    let menu: Menu | undefined;
    let isFirstTouch = false;
    const open = (): void => {
      menu = this.menu(items, settings);
      if (!menu) return;
      face.draw(true);
      this.openBeside(menu, box, direction);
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
        this.requested = this.menuFont.opensItself ? undefined : open;
        if (this.requested) core.respond('T', []);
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

  behaviours(glass: Glass): Behaviours {
    const { keys } = this;
    const commandMenu = new CommandMenu(this.core, glass);
    return {
      ...keys.behaviours(),
      ...commandMenu.behaviours('menuMacro'),
      ...fontBehaviours('A', this.label),
      ...fontBehaviours('N', this.menuFont),
      AE: stores(this.label, 'frame'),
      AT: (values, text) => keys.define(this.framed(boxBetween(values), text), values.slice(4), false),
      AK: (values, text) => keys.define(this.framed(boxBetween(values), text), values.slice(4), true),
      AU: (values, text) => keys.define(this.pictured(values, text), values.slice(3), false),
      AJ: (values, text) => keys.define(this.pictured(values, text), values.slice(3), true),
      AM: (values, text) => this.defineMenuKey(values, text),
      AD: (values) => keys.defineDrawingArea(boxBetween(values), values[4], BLACK),
      ND: ([x, y, item], items) => commandMenu.open(this.menu(items), x, y, item),
      NT: ([mode]): void => {
        if (mode < 2) this.menuFont.opensItself = mode;
        else this.requested?.();
        this.requested = undefined;
      },
    };
  }
}
