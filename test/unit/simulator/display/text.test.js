import { describe, expect, test } from 'vitest';
import { longestIn, piecesOf } from '../../../../src/compiler/checks/text/text-room.ts';
import { turnedSize } from '../../../../src/displays/rules/boxes.ts';
import { textBox } from '../../../../src/displays/rules/text-placement.ts';
import { settingsAtReset } from '../../../../src/displays/rules/text-state.ts';
import { findTarget } from '../../../../src/displays/targets/index.ts';
import { KIT } from '../../../helpers/project.js';
import { switchedOn } from '../../../helpers/screen.js';

/** What the checks know of a command that draws the text "LL". In a key, the first L aligns the label to the left. */
function pieceOf(name, letters, values, changes = {}) {
  const target = findTarget(name);
  const instruction = { command: target.commands.get(letters), values };
  return piecesOf(target, instruction, Uint8Array.of(76, 76), { ...settingsAtReset(target), ...changes })[0];
}

describe('the checks know the box and the room of a text', () => {
  test.each([
    ['eDIPTFT43', 'ZC', [100, 50], {}, [96, 50, 10, 7], [205, 223]],
    ['eDIP240', 'ZC', [100, 50], {}, [95, 50, 10, 7], [203, 79]],
    ['eDIPTFT43', 'ZR', [100, 50], { ZW: [1] }, [100, 50, 7, 10], [381, 223]],
    ['KIT240', 'ZO', [100, 50], {}, [94, 50, 7, 10], [102, 79]],
    // The key ends at the edge of the screen, so it is 21 dots wide and 11 high.
    ['eDIPTFT43', 'AT', [459, 0, 600, 10, 1, 0], {}, [459, 3, 10, 7], [21, 10]],
    ['eDIP240', 'AT', [0, 0, 20, 10, 1, 0], {}, [3, 2, 10, 7], [21, 11]],
  ])('%s #%s %j', (name, letters, values, changes, box, room) => {
    const piece = pieceOf(name, letters, values, changes);
    const { x, y, width, height } = textBox(piece, { width: 10, height: 7 });
    expect([x, y, width, height]).toEqual(box);
    const longest = { width: longestIn(piece.room, 'width'), height: longestIn(piece.room, 'height') };
    expect(Object.values(turnedSize(longest, piece.style.angle))).toEqual(room);
  });
});

describe("the terminal's cursor", () => {
  const cursorAfter = async (commands) => {
    const { x, y } = (await switchedOn(`#TC 1 / ${commands}`)).firmware.family.terminal.cursor;
    return [x / 8 + 1, y / 16 + 1];
  };

  test.each([
    ['#TP 5,3 / #TS / #TP 9,7 / #TR', [5, 3]],
    ['#TP 5,3 / #TS / #TP 9,7 / #TR / #ZT "ab" / #TR', [5, 3]],
    ['#TP 5,3 / #TR', [1, 1]],
    ['#TP 9,7 / #TS / #TW 2,1,1,4,2 / #TR', [4, 2]],
  ])('%s', async (commands, expected) => expect(await cursorAfter(commands)).toEqual(expected));

  test('moves in steps of 8 dots in a font that has no digits', async () => {
    const display = await switchedOn('#FT 1 / #O 3,2', { target: KIT });
    expect(display.firmware.family.terminal.cursor).toEqual({ x: 16, y: 3, width: 8, height: 3 });
  });
});
