import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { learnLayout } from '../../../src/adopt/learn-layout.ts';
import { keyOf } from '../../../src/displays/kinds.ts';
import { applyLayoutFile, layoutFileText, parseLayoutFile } from '../../../src/displays/layout/layout-file.ts';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { unmeasuredParts } from '../../../src/image/memory-use.ts';
import { readProgram } from '../../../src/image/read-image.ts';
import { layOut, writeRegions } from '../../../src/image/write-image.ts';
import {
  dice,
  hiddenDataFlash,
  hiddenEeprom,
  MONO_MACROS,
  MONO_SYSTEM,
  TFT_MACROS,
  writeDataFlash,
  writeEeprom,
} from '../../helpers/learn-hidden.js';
import {
  blockFont,
  compileText,
  count,
  entryOf,
  folderWith,
  hex,
  KIT,
  MONO,
  outputOf,
  TFT,
} from '../../helpers/project.js';

const SMALL = 'eDIP160-7';
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 40);
const entry = (kind, number, data, page = 0) => ({ kind, number, page, data: Buffer.from(data) });
const programFor = (display, entries, title = 'Boiler room') => ({
  target: requireTarget(display),
  title: Buffer.from(title),
  entries,
});
const fontFor = (target, width) =>
  entryOf('font', 'Font: 1,65,67 <a.fxt>', { target, files: { 'a.fxt': blockFont('ABC', width, 7) } });
const body = ({ below, bytes }) => [27, ...bytes(2 + below(below(8) ? 20 : 400))];
const distinct = (entries) => [...new Map(entries.map((each) => [keyOf(each), each])).values()];
const applied = (program, layout) => ({ ...program, target: applyLayoutFile(program.target, layout) });

/** The layout as it comes back from its file. */
function learn(program, image, earlier) {
  const { layout, notes } = learnLayout(program, parseIntactFile(image), earlier);
  return { layout: parseLayoutFile(layoutFileText(layout)), notes: notes.join('\n') };
}

function build(program, layout) {
  const { target, title } = applied(program, layout);
  return Buffer.from(writeRegions(target, title, layOut({ ...program, target })));
}

/** What the compiler gives where it has a stand-in for an object, or no file. */
const withOtherObjects = (program, { below }, font) => ({
  ...program,
  entries: program.entries.map((each) => {
    if (each.kind === 'font') return { ...each, data: font };
    return /picture|button|animation/.test(each.kind) && below(2) ? { ...each, data: Buffer.alloc(0) } : each;
  }),
});

function expectToLearn(write, first, asCompiled, edited) {
  const image = write(first);
  const { layout } = learn(asCompiled, image);
  expect(hex(build(first, layout))).toBe(hex(image));
  const byKey = ({ entries }) => Object.fromEntries(entries.map((each) => [keyOf(each), hex(each.data)]));
  const read = readProgram(parseIntactFile(image), layout);
  expect(byKey(read)).toEqual(byKey(first));
  expect(hex(read.title)).toBe(hex(first.title));
  expect(hex(build(edited, layout))).toBe(hex(write(edited)));
  expect(unmeasuredParts(applied(edited, layout))).toEqual([]);
  expect(layoutFileText(layout)).not.toMatch(/Boiler|426F696C/);
}

describe('a TFT', () => {
  test.each(count(ROUNDS))('in hidden layout %i builds an edited program as that layout calls for', async (seed) => {
    const die = dice(seed);
    const hidden = hiddenDataFlash(die);
    const display = die.pick([TFT, 'eDIPTFT32-A', 'eDIPTFT57-A', 'eDIPTFT70-A']);
    const [font, standIn] = [await fontFor(TFT, 5), await fontFor(TFT, 6)];
    const pages = [
      0,
      ...die
        .shuffled(count(15))
        .slice(0, 2)
        .map((page) => page + 1),
    ];
    const dataOf = (kind) => (/macro/i.test(kind) ? body(die) : kind === 'string' ? `text ${die.below(9)}\0` : font);
    const some = (kind, index) => entry(kind, 1 + die.below(40), dataOf(kind), pages[index]);
    const kinds = ['font', 'picture', 'button', 'animation', 'string', 'macro', ...TFT_MACROS];
    const entries = () =>
      die.shuffled([
        entry('powerOnMacro', 0, body(die)),
        ...kinds.flatMap((kind) => count(kind === 'macro' ? 3 : 1 + die.below(3)).map((index) => some(kind, index))),
      ]);
    const first = programFor(display, entries());
    const edited = programFor(display, distinct([...first.entries, ...entries()]), 'Another title');
    expectToLearn((program) => writeDataFlash(hidden, program), first, withOtherObjects(first, die, standIn), edited);
  });

  const hidden = { blocks: { macro: 8, touchMacro: 10, portMacro: 9, bitMacro: 12 }, pages: [0, 2, 1] };
  const imageOf = (...entries) => writeDataFlash(hidden, programFor(TFT, entries));
  const [touch, port] = [entry('touchMacro', 1, '\x1bDL'), entry('portMacro', 1, '\x1bDL')];

  test('a kind or page that the image lacks stays inferred, or unknown if another has its place', () => {
    const entries = [touch, entry('macro', 1, '\x1bDI', 1)];
    const { layout, notes } = learn(programFor(TFT, entries), imageOf(...entries));
    expect(layout.blocks).toEqual({ macro: 8, touchMacro: 10 });
    expect(layout.pages).toEqual([0, 2, ...Array(14).fill(null)]);
    expect(notes).toMatch(/Still inferred: .*bit macros/);
    expect(notes).toMatch(/Unknown.*: port macros and page 2\./);
    expect(() => build(programFor(TFT, [port]), layout)).toThrow(/where the eDIPTFT43-A keeps port macros/);
    expect(() => build(programFor(TFT, [{ ...touch, page: 2 }]), layout)).toThrow(/keeps page 2/);
    const later = programFor(TFT, [touch, entry('bitMacro', 1, '\x1bDL', 3)]);
    expect(unmeasuredParts(applied(later, layout))).toEqual(['bit macros', 'pages']);
  });

  test('equal macros are told apart by source order, but one that fits two kinds decides nothing', () => {
    const program = programFor(TFT, [touch, port]);
    expect(learn(program, imageOf(touch, port)).layout.blocks).toEqual({ touchMacro: 10, portMacro: 9 });
    const { layout, notes } = learn(program, imageOf(touch));
    expect(layout.blocks).toEqual({});
    expect(notes).toMatch(/Undecided.*touch macros and port macros/);
  });

  test('a macro that has changed since the image was built is no evidence', () => {
    expect(learn(programFor(TFT, [entry('portMacro', 1, '\x1bDI')]), imageOf(touch)).layout.blocks).toEqual({});
  });

  test('earlier facts are kept unless the image contradicts them', () => {
    const earlier = { version: 1, display: TFT, blocks: { bitMacro: 12, matrixMacro: 10, touchMacro: 9 } };
    expect(learn(programFor(TFT, [touch]), imageOf(touch), earlier).layout.blocks).toEqual({
      touchMacro: 10,
      bitMacro: 12,
    });
  });

  test("an earlier page, and the form of a string's slot, are kept where the image has none", () => {
    const pages = [0, null, 7, ...Array(13).fill(null)];
    const earlier = { version: 2, display: TFT, blocks: { string: 15 }, pages, stringSlot: 'sized', stringRegion: 'X' };
    const { layout } = learn(programFor(TFT, [touch]), imageOf(touch), earlier);
    expect(layout).toEqual({ ...earlier, blocks: { string: 15, touchMacro: 10 } });
  });

  test('an image with nothing of the source is refused where no image of that TFT has been measured', () => {
    const image = writeDataFlash(hidden, programFor('eDIPTFT70-A', [touch]));
    expect(() => learn(programFor('eDIPTFT70-A', [entry('macro', 5, '\x1bDI')]), image)).toThrow(
      /do not point to any of the source/,
    );
  });
});

describe('the eDIP160', () => {
  test.each(count(ROUNDS))('in hidden layout %i builds an edited program as that layout calls for', async (seed) => {
    const die = dice(seed);
    const hidden = hiddenEeprom(die);
    const [font, standIn] = [await fontFor(SMALL, 5), await fontFor(SMALL, 6)];
    const picture = (height = 1 + die.below(30)) => [16, height, ...die.bytes(2 * height)];
    const several = (make) => count(1 + die.below(4)).map(make);
    const entries = () =>
      distinct(
        die.shuffled([
          ...several(() => entry('font', 1 + die.below(15), font)),
          ...several(() => entry('picture', die.below(256), [...picture(), ...(die.below(3) ? [] : picture())])),
          ...MONO_MACROS.flatMap((kind) =>
            several(() => entry(kind, die.below(256), die.below(4) ? body(die) : '\x1bDL')),
          ),
          ...MONO_SYSTEM.map((kind) => entry(kind, 0, body(die))),
        ]),
      );
    const first = programFor(SMALL, entries());
    const edited = programFor(SMALL, distinct([...first.entries, ...entries()]), 'Another, longer title');
    expectToLearn((program) => writeEeprom(hidden, program), first, withOtherObjects(first, die, standIn), edited);
  });

  const order = ['length', 'mark', 'title', 'bitMacro', 'touchMacro', 'macro', 'portMacro', 'powerOnMacro'];
  const hidden = hiddenEeprom(dice(1), { order, sizes: { bitMacro: 68 } });
  const imageOf = (...entries) => writeEeprom(hidden, programFor(SMALL, entries));
  const learnFrom = (entries, earlier) => learn(programFor(SMALL, entries), imageOf(...entries), earlier);
  const [macro, touch, port] = ['macro', 'touchMacro', 'portMacro'].map((kind) => entry(kind, 1, '\x1bDL'));

  test('a build loses its mark and its warning, and a kind that the image lacks is an error at its line', async () => {
    const { layout, notes } = learnFrom([macro]);
    expect(notes).toMatch(/Copied without knowing the meaning: 3 header bytes/);
    const options = {
      target: null,
      layout: path.join(folderWith({ 'layout.json': layoutFileText(layout) }), 'layout.json'),
    };
    const built = await compileText(`${SMALL} "Boiler room"\nMacro: 200\n#DI`, options);
    expect(built.diagnostics.filter(({ message }) => message.includes('layout'))).toEqual([]);
    expect(hex(built.output.image)).toBe(hex(imageOf(entry('macro', 200, '\x1bDI'))));
    const { errors } = await compileText(`${SMALL} "Boiler room"\nTouchMacro: 1\n#DI`, options);
    expect(errors).toMatchObject([
      {
        line: 2,
        message: expect.stringMatching(/keeps touch macros/),
        fix: expect.stringMatching(/KitEditor.*adopt again/),
      },
    ]);
  });

  test('a table that would run into another ends where the image shows it', () => {
    const { layout, notes } = learnFrom([entry('bitMacro', 9, '\x1bDI'), touch]);
    expect(layout.eeprom.tables).toMatchObject({
      bitMacro: { first: 0, last: 9 },
      touchMacro: { first: 0, last: 255 },
    });
    expect(notes).toMatch(/Only the bit macros 0\.\.9/);
    expect(() => build(programFor(SMALL, [entry('bitMacro', 10, '\x1bDI')]), layout)).toThrow(/keeps bit macro 10/);
  });

  test('a macro that fits two kinds decides nothing, and its pointer is not kept', () => {
    const other = entry('macro', 7, '\x1bDI');
    const { layout, notes } = learn(programFor(SMALL, [other, touch, port]), imageOf(other, touch));
    expect(Object.keys(layout.eeprom.tables)).toEqual(['macro']);
    expect(notes).toMatch(/Undecided.*touch macros and port macros.*Left out: 1 pointer/s);
    expect(hex(build(programFor(SMALL, [other]), layout))).toBe(hex(imageOf(other)));
  });

  test('a second image adds to the first', () => {
    const { layout } = learnFrom([touch], learnFrom([port]).layout);
    expect(hex(build(programFor(SMALL, [port, touch]), layout))).toBe(hex(imageOf(port, touch)));
  });

  const plain = { ...hidden, blank: 255, untitled: false, padding: [0, 0] };
  const learnTitled = (title, changes, earlier) => {
    const program = programFor(SMALL, [macro], title);
    return learn(program, writeEeprom({ ...plain, ...changes }, program), earlier);
  };

  test.each([
    ['zeros', [0, 0]],
    ['spaces', [32, 32]],
    ['nul', [0, 255]],
    ['none', [255, 255]],
  ])('a title that ends with %s is learnt, and a full or an empty title keeps what was learnt', (ending, padding) => {
    const { layout } = learnTitled('Boiler room', { padding });
    const title = { offset: plain.offsets.title, bytes: 32, ending };
    expect(layout.eeprom.title).toEqual(title);
    for (const text of ['T'.repeat(32), ''])
      expect(learnTitled(text, { padding }, layout).layout.eeprom.title).toEqual(title);
  });

  test.each([
    ['', {}, /has no title, so builds will not store a title/],
    ['Boiler room', { title: plain.offsets.macro + 4, mark: plain.offsets.title }, /not in the header/],
  ])('the title %j is not placed if the header does not show it', (text, offsets, note) => {
    const { layout, notes } = learnTitled(text, { offsets: { ...plain.offsets, ...offsets }, padding: [255, 255] });
    expect([layout.eeprom.title, notes]).toEqual([undefined, expect.stringMatching(note)]);
  });

  test('a header with many unexplained bytes is refused', () => {
    const hiding = writeEeprom({ ...plain, blank: 0x55 }, programFor(SMALL, [macro]));
    expect(() => learn(programFor(SMALL, [macro]), hiding)).toThrow(/cannot be explained/);
  });

  test('the tables of an earlier adoption are all dropped once one of them has moved', () => {
    const { layout } = learnFrom([touch, entry('macro', 1, '\x1bDI')]);
    const moved = { ...hidden, offsets: { ...hidden.offsets, macro: hidden.offsets.portMacro } };
    const program = programFor(SMALL, [macro]);
    expect(Object.keys(learn(program, writeEeprom(moved, program), layout).layout.eeprom.tables)).toEqual(['macro']);
  });

  test('its image names adopt to a reader with no layout, and a marked one opens under any', async () => {
    expect(() => readProgram(parseIntactFile(imageOf(macro)))).toThrow(
      expect.objectContaining({ fix: expect.stringMatching(/edipc adopt.*--layout main\.adopted\/layout\.json/) }),
    );
    const { image } = await outputOf('PortMacro: 3\n#DL', { target: SMALL });
    expect(readProgram(parseIntactFile(image), learnFrom([macro]).layout).entries).toMatchObject([
      { kind: 'portMacro', number: 3 },
    ]);
  });

  test('an image with nothing of the source is refused', () => {
    expect(() => learn(programFor(SMALL, [entry('macro', 1, '\x1bDI')]), imageOf(macro))).toThrow(
      /do not point to any of the source/,
    );
  });
});

test.each([
  [TFT, MONO, /for the eDIP240-7, but the source is for the eDIPTFT43-A/],
  [SMALL, SMALL, /unconfirmed layout/],
  [KIT, KIT, /cannot learn the memory layout/],
])('a source for the %s refuses our image for the %s', async (display, target, message) => {
  const { image } = await outputOf('Macro: 1\n#DL', { target });
  expect(() => learn(programFor(display, []), image)).toThrow(message);
});

test('the eDIP240 has nothing to learn', async () => {
  const { image, program } = await outputOf('Macro: 1\n#DL', { target: MONO });
  expect(learn(program, image).layout).toEqual({ version: 2, display: MONO });
});
