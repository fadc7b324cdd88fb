// A spreadsheet that opens a CSV file runs =1+1 as a formula, and turns 007 into 7 and 1/2 into a date, even if the cell
// is quoted. An apostrophe before such a text prevents that, and stays in the file however often it is saved.

const FORMULA_OR_BLANK = /^\s*([=+\-@#]|$)/;
const TRUTH_VALUE =
  /^\s*(true|false|wahr|falsch|vrai|faux|vero|falso|verdadero|verdadeiro|waar|onwaar|prawda|fałsz|pravda|nepravda|истина|ложь)\s*$/i;
/** The words that a number, an amount or a time may have. */
const NUMBER_WORD = /^(e|t|[ap]m?|r|kr|zł|kč|ft|chf|eur|usd)$/i;
/** How the names of the months begin, in the larger languages of Western Europe. */
const MONTH =
  /^(j[aä]n|ene|gen|f[eé][bv]|m[aä]r|mrz|a[pvb]r|m[ae][iyg]|ju[nli]|giu|lug|aug|ao[uû]|ago|se[pt]|o[ckut]t|nov|d[eéi][cz])/i;

function looksLikeNumber(text: string): boolean {
  const words = text.match(/\p{L}+/gu) ?? [];
  return /\d/.test(text) && words.every((word) => NUMBER_WORD.test(word) || MONTH.test(word));
}

/** Apostrophes at the start are ignored, so that a text such as '007 gets a second one and keeps its own. */
function needsApostrophe(text: string): boolean {
  const rest = text.replace(/^'+/, '');
  return FORMULA_OR_BLANK.test(rest) || TRUTH_VALUE.test(rest) || looksLikeNumber(rest);
}

export function protectText(text: string): string {
  return needsApostrophe(text) ? `'${text}` : text;
}

/** Undoes protectText. The apostrophe of a word such as 'tis stays. */
export function unprotectText(cell: string): string {
  return cell.startsWith("'") && needsApostrophe(cell) ? cell.slice(1) : cell;
}
