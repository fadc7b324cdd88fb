import { diffArrays } from 'diff';

/** The time to find the shortest diff grows with the square of its length, so a longer diff is joined from pieces. */
const MAX_EXACT_DIFF = 256;

type Lines = readonly string[];
/** Where one line is in the old text, and in the new. */
type Match = [old: number, now: number];

const removed = (line: string): string => `- ${line}`;
const added = (line: string): string => `+ ${line}`;

function shortestDiff(old: Lines, now: Lines): string[] | undefined {
  const kept = new Set(now);
  if (!old.some((line) => kept.has(line))) return [...old.map(removed), ...now.map(added)];
  return diffArrays([...old], [...now], { maxEditLength: MAX_EXACT_DIFF })?.flatMap((change) =>
    change.added || change.removed ? change.value.map(change.added ? added : removed) : [],
  );
}

/** The lines that each side has exactly once, in their old order. */
function uniqueMatches(old: Lines, now: Lines): Match[] {
  const [inOld, inNow] = [old, now].map((lines) => {
    const places = new Map<string, number | undefined>();
    for (const [index, line] of lines.entries()) places.set(line, places.has(line) ? undefined : index);
    return places;
  });
  return [...inOld].flatMap(([line, before]): Match[] => {
    const after = inNow.get(line);
    return before === undefined || after === undefined ? [] : [[before, after]];
  });
}

/** The longest list of matches that are in order on both sides, found by patience sorting. */
function longestChain(matches: readonly Match[]): Match[] {
  const ends: Match[] = [];
  const previous = new Map<Match, Match | undefined>();
  for (const match of matches) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle][1] < match[1]) low = middle + 1;
      else high = middle;
    }
    previous.set(match, ends[low - 1]);
    ends[low] = match;
  }
  const chain: Match[] = [];
  for (let match = ends.at(-1); match; match = previous.get(match)) chain.push(match);
  return chain.reverse();
}

function diffInHalves(old: Lines, now: Lines): string[] {
  const [oldHalf, nowHalf] = [old.length >> 1, now.length >> 1];
  return (
    shortestDiff(old, now) ?? [
      ...diffInHalves(old.slice(0, oldHalf), now.slice(0, nowHalf)),
      ...diffInHalves(old.slice(oldHalf), now.slice(nowHalf)),
    ]
  );
}

function diffBetweenUniqueLines(old: Lines, now: Lines): string[] {
  const cuts: Match[] = [...longestChain(uniqueMatches(old, now)), [old.length, now.length]];
  return cuts.flatMap(([oldEnd, nowEnd], index) => {
    const [oldCut, nowCut] = cuts[index - 1] ?? [-1, -1];
    return diffInHalves(old.slice(oldCut + 1, oldEnd), now.slice(nowCut + 1, nowEnd));
  });
}

/** The lines to remove and to add, marked with - and +. A long list is complete, but may not be the shortest. */
export function changedLines(old: Lines, now: Lines): string[] {
  return shortestDiff(old, now) ?? diffBetweenUniqueLines(old, now);
}
