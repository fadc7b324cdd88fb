/**
 * Under `CodeTable: "auto"`, every font is asked for every character of the project. This check reports only those
 * missing glyphs that a font may really have to draw, so a Latin font can stand beside a Chinese one.
 */
import { textsOf } from '../../../displays/rules/text-placement.js';
import type { TextUse } from '../../../displays/rules/text-state.js';
import type { Target } from '../../../displays/targets/target.js';
import { reportLacking } from '../../code-tables/advice.js';
import { codeOf } from '../../code-tables/font-characters.js';
import { isTyped, type Text } from '../../code-tables/typed.js';
import type { CheckContext } from '../../pass.js';
import type { Definition } from '../../program/definitions.js';
import type { Walk } from '../walk/walk.js';

/** Characters that are drawn on a page, with one of these fonts. */
interface Demand {
  characters: readonly string[];
  fonts: readonly number[];
  page: number;
}

const charactersIn = (text: Text): string[] => text.filter(isTyped).map(({ character }) => character);

/** What the macros draw. Only texts that have one of the `lacked` characters are looked at. */
function* demandsOfMacros(target: Target, walk: Walk, lacked: ReadonlySet<string>): Generator<Demand> {
  for (const { instruction, settings, page, text } of walk.visits) {
    if (!text?.typed.some((unit) => isTyped(unit) && lacked.has(unit.character))) continue;
    for (const { text: part, style } of textsOf(target, settings, instruction, text.bytes)) {
      const start = part.byteOffset - text.bytes.byteOffset;
      const fonts = style.font === undefined ? walk.possibleFonts[style.use as TextUse] : [style.font];
      yield { characters: charactersIn(text.typed.slice(start, start + part.length)), fonts, page };
    }
  }
}

/** What the host may draw, in any font: the strings that no macro shows, and the text constants that no line uses. */
function* demandsOfHost({ definitions }: CheckContext, walk: Walk, lacked: ReadonlySet<string>): Generator<Demand> {
  const { all } = definitions;
  const fonts = [...new Set(all.filter(({ lacking }) => lacking).map(({ number }) => number))];
  const shown = new Set(walk.texts.flatMap(({ instruction, strings }) => (instruction ? strings : [])));
  const unshown = all.filter((string) => string.text && !shown.has(string));
  const onlyInConstants = new Set(lacked);
  for (const { typed } of walk.texts) for (const character of charactersIn(typed)) onlyInConstants.delete(character);
  for (const page of new Set(all.map(({ page }) => page))) {
    yield { characters: [...onlyInConstants], fonts, page };
    for (const string of unshown)
      if (definitions.visible('string', string.number, page) === string)
        yield { characters: charactersIn(string.text ?? []), fonts, page };
  }
}

export function checkGlyphs(build: CheckContext, target: Target, walk: Walk): void {
  const { definitions, reporter } = build;
  const lacked = new Set(definitions.all.flatMap(({ lacking }) => lacking?.characters ?? []));
  if (lacked.size === 0) return;
  const draws = (font: Definition, character: string): boolean =>
    font.characters !== undefined && codeOf(font.characters, character, definitions.knownFont(font).has) !== undefined;

  const needed = new Map<Definition, Set<string>>();
  for (const demands of [demandsOfMacros(target, walk, lacked), demandsOfHost(build, walk, lacked)]) {
    for (const { characters, fonts, page } of demands) {
      const candidates = fonts.flatMap((number) => definitions.visible('font', number, page) ?? []);
      for (const character of characters) {
        // Where there is a choice of fonts, one that has the character is enough.
        if (!lacked.has(character)) continue;
        if (candidates.length > 1 && candidates.some((font) => font.lacking && draws(font, character))) continue;
        for (const font of candidates) needed.set(font, (needed.get(font) ?? new Set<string>()).add(character));
      }
    }
  }
  for (const font of definitions.all) {
    if (!font.lacking) continue;
    // The regions ask for ASCII by name, and the host may send it at any time.
    const characters = font.lacking.characters.filter((each) => each < '\x80' || needed.get(font)?.has(each));
    reportLacking(reporter, font.place, { ...font.lacking, characters });
  }
}
