import type { Characters } from '../../assets/fonts/charsets.js';
import type { BitmapFont } from '../../formats/bitmap-font.js';
import { decodeCp1252 } from '../../support/encodings.js';
import type { CodePlan, PageCodes } from './code-plan.js';

const pointOf = (character: string): number => character.codePointAt(0) ?? 0;

/** What a WinFont under `CodeTable: "auto"` draws on one page, at the codes that its regions cover. */
export function charactersOnPage(covered: ReadonlySet<number>, codes: PageCodes): Characters {
  const ascii = [...covered].filter((code) => code < 128).map((code) => [code, code] as const);
  const given = [...codes].map(([character, code]) => [code, pointOf(character)] as const);
  return new Map([...ascii, ...given.filter(([code]) => covered.has(code))]);
}

/**
 * The characters to render for such a font, each under its own code point. They also decide the font's size.
 * So they include those of all pages, which then have the same size, and the CP1252 characters of the regions,
 * so that the font does not shrink when a project gets its first accent.
 */
export function charactersToDraw(covered: ReadonlySet<number>, plan: CodePlan): Characters {
  const onPages = [...plan.values()].flatMap((codes) => [...charactersOnPage(covered, codes).values()]);
  const points = [...onPages, ...Array.from(decodeCp1252(Uint8Array.from(covered)), pointOf), pointOf(' ')];
  return new Map(points.map((point) => [point, point]));
}

/** Picks one page's glyphs. A font cannot be empty, so it keeps a space if the page needs none of them. */
export function fontOnPage(drawn: BitmapFont, characters: Characters): BitmapFont {
  const pick = (wanted: Characters): BitmapFont =>
    new Map(
      [...wanted].flatMap(([code, point]) => {
        const glyph = drawn.get(point);
        return glyph ? [[code, glyph]] : [];
      }),
    );
  const font = pick(characters);
  return font.size > 0 ? font : pick(new Map([[32, drawn.has(32) ? 32 : [...drawn.keys()][0]]]));
}
