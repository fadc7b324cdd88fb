import { distance } from 'fastest-levenshtein';

/** The candidate that `word` most likely misspells, if any is near. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = word.toUpperCase();
  const sorted = (text: string): string => [...text].sort().join('');
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(word.length / 3)) + 0.5;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > bestDistance) continue;
    const upper = candidate.toUpperCase();
    let steps = distance(wanted, upper);
    // Two swapped letters are the most common typing mistake.
    if (steps === 2 && sorted(upper) === sorted(wanted)) steps = 0.9;
    if (steps < bestDistance) [best, bestDistance] = [candidate, steps];
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>, prefix = ''): string | undefined {
  const match = nearest(word, candidates);
  return match && `did you mean ${prefix}${match}?`;
}

export function listOf(items: readonly (string | number)[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** 1,234,567, without the cost of loading Intl. */
export function grouped(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Replaces control characters, so that text from a file or a display cannot control the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\t\P{Cc}]/gu, '\uFFFD');
}
