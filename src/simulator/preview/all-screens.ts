import { createHash } from 'node:crypto';
import { type Picture, pixelAt, putColor } from '../../assets/picture.js';
import { blankPicture, copyPixels } from '../../assets/pixels/geometry.js';
import { contactSheet } from '../../assets/pixels/sheet.js';
import { decodeMacro } from '../../commands/decode.js';
import type { StoredProgram } from '../../image/read-image.js';
import { isMacroKind, isSystemMacro, labelOf, type MacroKind } from '../../targets/kinds.js';
import { ownFont } from '../firmware/core.js';
import { switchOn } from './preview.js';

export interface Screen {
  label: string;
  page: number;
  picture: Picture;
}

const CAPTION_HEIGHT = 16;
/** A macro that paints this much of the screen makes a screen of its own. */
const SCREEN_SHARE = 0.5;

/** Macros that others call only before drawing more, such as a common header: their work is half done. */
function helperMacros({ target, entries }: StoredProgram): Set<string> {
  const [early, last] = [new Set<string>(), new Set<string>()];
  for (const { data } of entries.filter(({ kind }) => isMacroKind(kind))) {
    decodeMacro(target, data).forEach((item, index, all) => {
      if ('command' in item && item.command.calls)
        (index === all.length - 1 ? last : early).add(`${item.command.calls} ${item.values[0]}`);
    });
  }
  return new Set([...early].filter((key) => !last.has(key)));
}

function screensOfPage(
  program: StoredProgram,
  page: number,
  helpers: Set<string>,
  onNotice: (message: string) => void,
): Screen[] {
  const { target, entries } = program;
  const start = switchOn(program, page, { onNotice });
  const found = [{ label: 'power-on', picture: start.render(), isWhole: true, isHelper: false }];
  if (start.firmware.core.page !== page && page > 0) found.pop();
  const macros = new Map(
    entries
      .filter(
        (entry) => isMacroKind(entry.kind) && !isSystemMacro(entry.kind) && (entry.page === 0 || entry.page === page),
      )
      .map((entry) => [`${entry.kind} ${entry.number}`, entry]),
  );
  for (const [key, { kind, number }] of macros) {
    const display = switchOn(program, page);
    const { core } = display.firmware;
    const before = core.screen.work;
    core.page = page;
    display.runMacro(kind as MacroKind, number);
    display.settle();
    const isWhole = core.screen.work - before >= SCREEN_SHARE * target.width * target.height;
    // A key that chooses another language shows that page's screen.
    if (core.page === page)
      found.push({
        label: labelOf({ kind, number, page: 0 }),
        picture: display.render(),
        isWhole,
        isHelper: helpers.has(key),
      });
  }
  const whole = found.filter(({ isWhole, isHelper }) => isWhole && !isHelper);
  const seen = new Set<string>();
  const isNew = ({ picture }: { picture: Picture }): boolean =>
    seen.size < seen.add(createHash('sha1').update(picture.rgba).digest('hex')).size;
  const screens = whole.filter(isNew);
  // Where no macro makes a whole screen, each that changes anything is shown.
  return (screens.length > 1 ? screens : [...screens, ...found.filter(isNew)]).map(({ label, picture }) => ({
    label,
    page,
    picture,
  }));
}

/** Each screen that a macro draws after power-on, in each page that holds anything. */
export function allScreens(program: StoredProgram, onNotice: (message: string) => void): Screen[] {
  const pages = [...new Set([0, ...program.entries.map(({ page }) => page)])].sort((a, b) => a - b);
  const helpers = helperMacros(program);
  return pages.flatMap((page) => screensOfPage(program, page, helpers, onNotice));
}

function captioned(picture: Picture, caption: string): Picture {
  const cell = blankPicture(picture.width, picture.height + CAPTION_HEIGHT);
  copyPixels(picture, { x: 0, y: 0, ...picture }, cell, 0, CAPTION_HEIGHT);
  const font = ownFont('7x12');
  const pitch = font.width(48);
  for (let x = 0; x < Math.min(picture.width, caption.length * pitch); x++) {
    const glyph = font.glyph(caption.charCodeAt(Math.floor(x / pitch)));
    for (let y = 0; y < font.height; y++)
      if (glyph && pixelAt(glyph, x % pitch, y)) putColor(cell.rgba, (y + 1) * cell.width + x, 0);
  }
  return cell;
}

/** Each page starts a new row. */
export function screenSheet(screens: readonly Screen[]): Picture {
  const pages = [...new Set(screens.map(({ page }) => page))];
  const rows = pages.map((page) => screens.filter((screen) => screen.page === page));
  const columns = Math.min(4, Math.max(...rows.map((row) => row.length)));
  const cells = rows.flatMap((row) => [
    ...row.map(({ label, page, picture }) => captioned(picture, pages.length > 1 ? `page ${page}: ${label}` : label)),
    ...Array.from({ length: (columns - (row.length % columns)) % columns }, () => undefined),
  ]);
  return contactSheet(cells, columns, 10, 0xd8dbe0);
}
