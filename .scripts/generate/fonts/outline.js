import { readFileSync } from 'node:fs';
import opentype from 'opentype.js';
import { dependencyFile } from '../../../src/package.js';
import { range } from '../../../src/support/numbers.js';

export const [X, Y] = [0, 1];
const STEPS_A_CURVE = 8;

export function openFace(name) {
  return opentype.parse(Uint8Array.from(readFileSync(dependencyFile(`dejavu-fonts-ttf/ttf/${name}.ttf`))).buffer);
}

/** A character's outline as straight lines, each a pair of [x, y] in the face's units. */
export function outlineOf(face, character) {
  const lines = [];
  let pen;
  for (const { type, x, y, x1 = x, y1 = y } of face.charToGlyph(character).path.commands) {
    if (type === 'Z') continue;
    const along = (t) => [
      (1 - t) * (1 - t) * pen[X] + 2 * t * (1 - t) * x1 + t * t * x,
      (1 - t) * (1 - t) * pen[Y] + 2 * t * (1 - t) * y1 + t * t * y,
    ];
    if (type !== 'M')
      lines.push(...range(1, STEPS_A_CURVE).map((i) => [along((i - 1) / STEPS_A_CURVE), along(i / STEPS_A_CURVE)]));
    pen = [x, y];
  }
  return lines;
}

export function extentOf(outline, axis) {
  const places = outline.map(([from]) => from[axis]);
  return [Math.min(...places), Math.max(...places)];
}

/** Where a line along `axis`, at `level` on the other one, runs through ink. */
export function inkRuns(outline, axis, level) {
  const other = 1 - axis;
  const crossings = outline
    .filter(([from, to]) => from[other] <= level !== to[other] <= level)
    .map(([from, to]) => ({
      at: from[axis] + ((to[axis] - from[axis]) * (level - from[other])) / (to[other] - from[other]),
      turn: Math.sign(to[other] - from[other]),
    }))
    .sort((a, b) => a.at - b.at);
  const runs = [];
  let winding = 0;
  for (const { at, turn } of crossings) {
    if (winding === 0) runs.push([at]);
    winding += turn;
    if (winding === 0) runs.at(-1).push(at);
  }
  return runs;
}
