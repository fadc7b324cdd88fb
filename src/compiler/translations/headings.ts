// What the headings of a table of translations mean. Each language column is a page, so a column such as "max length"
// must not be taken for a language: it would move the languages after it to other pages.

const NAME_HEADING =
  /^(names?|id|key|constant|bezeichner|bezeichnung|konstante|schlüssel|nom|clé|nombre|clave|nome|naam|namn|navn|nazwa|název|имя)$/i;
const COMMENT_HEADING =
  /^(#|[ck]omm?ent|notes?\b|remark|context|description|[ab][ne]merkung|hinweis|notiz|kontext|beschreibung|remarque|uwagi|коммент)/i;

/** The languages that CP1252 cannot write. */
const BEYOND_CP1252 = 'ar be bg bs cs el fa he hi hr hu ja ko lt lv mk pl ro ru sk sl sr th tr uk vi zh'.split(' ');
const WITHIN_CP1252 = 'af ca da de en es et eu fi fr ga id is it ms nb nl no pt sq sv'.split(' ');

export const isNameHeading = (heading: string): boolean => NAME_HEADING.test(heading);
export const isCommentHeading = (heading: string): boolean => COMMENT_HEADING.test(heading);

const withoutAccents = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '');
const wordsOf = (text: string): string[] => withoutAccents(text.toLowerCase()).match(/[\p{L}\d]+/gu) ?? [];

let codesByName: Map<string, string> | undefined;

/** Knows each language's name in English, in German and in the language itself. */
function codeOfName(word: string): string | undefined {
  codesByName ??= new Map(
    [...WITHIN_CP1252, ...BEYOND_CP1252].flatMap((code) =>
      ['en', 'de', code].map((locale): [string, string] => {
        const name = new Intl.DisplayNames(locale, { type: 'language' }).of(code) ?? code;
        return [wordsOf(name)[0], code];
      }),
    ),
  );
  return codesByName.get(word);
}

/** Gives "pt" for pt-BR, and "de" for "Deutsch (CH)" or "ger". */
export function languageCodeOf(heading: string): string | undefined {
  const [first = '', ...others] = wordsOf(heading);
  if (/^[a-z]{2}$/.test(first)) return first;
  if (/^[a-z]{3}$/.test(first) && new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(first))
    return new Intl.Locale(first).language;
  return [first, ...others].map(codeOfName).find(Boolean);
}

/** A heading such as "page 2" stands for a page whose language is not known. */
export function isLanguageHeading(heading: string): boolean {
  return /^page ?\d+$/i.test(heading) || languageCodeOf(heading) !== undefined;
}

export function needsMoreThanCp1252(heading: string): boolean {
  return BEYOND_CP1252.includes(languageCodeOf(heading) ?? '');
}

/** LANG_PT_BR for pt-BR. A name that is not in Latin letters gives way to its code, as in LANG_RU. */
export function languageConstantOf(heading: string): string {
  const words = wordsOf(heading).map((word) => (/^\w+$/.test(word) ? word : codeOfName(word)));
  return ['LANG', ...words.filter(Boolean)].join('_').toUpperCase();
}
