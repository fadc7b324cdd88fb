import { expect, test } from 'vitest';
import { walkMacros } from '../../../../src/compiler/checks/walk/walk.ts';
import { VirtualDisplay } from '../../../../src/simulator/display/display.ts';
import { seededRandom } from '../../../../src/support/numbers.ts';
import { count, outputOf, programOf } from '../../../helpers/project.js';

const MACROS = 9;
/** The mark that the power-on macro sends last. */
const END = 255;

/** Every macro sends a mark of its own after some of its commands, which tells us where the display has been. */
function randomProgram(random) {
  const below = (limit) => Math.floor(random() * limit);
  const pick = (choices) => choices[below(choices.length)];
  let marks = 0;
  const mark = () => `#SB ${marks++}`;
  // Most calls go to the next numbers, so that chains get deep and few programs are endless.
  const call = (from) =>
    `${pick(['#MN', '#MN', '#MN', '#MT'])} ${random() < 0.07 ? below(MACROS) : from + pick([1, 1, 2])}`;
  const span = (letters) => {
    const first = below(MACROS);
    return `#${letters} '${pick(['N', 'n', 'T', 'A'])}',${first},${first + below(2)}`;
  };
  const others = [() => `#MK ${below(3)}`, () => '#MW', () => '#MR', () => `#ZF ${1 + below(6)}`];
  const command = (from) => (random() < 0.45 ? call(from) : pick([...others, () => span(pick(['ML', 'MU']))])());
  const body = (from) => count(1 + below(4)).flatMap(() => [mark(), command(from)]);
  const macros = ['Macro', 'TouchMacro'].flatMap((kind) =>
    count(MACROS).flatMap((number) =>
      count(3).flatMap((page) =>
        random() < (page ? 0.3 : 0.9) ? [`${kind}: ${number}[${page}]`, ...body(number)] : [],
      ),
    ),
  );
  return [...macros, 'PowerOnMacro:', ...body(0), '#MN 0', mark(), '#MN 1', `#SB ${END}`].join('\n');
}

function walked({ program, scope: { definitions } }) {
  const instructions = definitions.all.flatMap(({ macro }) => macro.instructions);
  const walk = walkMacros(program.target, definitions, instructions);
  const marks = walk.visits.filter(({ instruction }) => instruction.command.letters === 'SB');
  const ofStartup = marks.slice(0, marks.findIndex(({ instruction }) => instruction.data[0] === END) + 1);
  return {
    seen: new Set(ofStartup.map(({ instruction, page, settings }) => `${instruction.data[0]} ${page} ${settings.ZF}`)),
    isEndless: walk.endlessStartups.length > 0,
  };
}

function simulated({ image }) {
  const { target, file } = programOf(image);
  const seen = new Set();
  const notes = [];
  const display = new VirtualDisplay(target, {
    memory: file.memory,
    onWarning: (message) => notes.push(message),
    onSend: ([mark]) => seen.add(`${mark} ${display.firmware.core.page} ${display.firmware.family.settings.ZF}`),
  });
  display.powerOn();
  return { seen, notes: notes.join() };
}

test('the walk and the simulator agree on which macros run, and with which page and font', async () => {
  const random = seededRandom(20);
  const programs = { endless: 0, tooDeep: 0, plain: 0 };
  for (const _ of count(100)) {
    const source = randomProgram(random);
    const output = await outputOf(source);
    const [walk, display] = [walked(output), simulated(output)];
    // The simulator ends a loop when it runs out of levels or of time. The walk ends it after one round.
    if (walk.isEndless) expect(display.notes, source).toMatch(/endless|levels deep/);
    else expect(walk.seen, source).toEqual(display.seen);
    programs[walk.isEndless ? 'endless' : display.notes ? 'tooDeep' : 'plain']++;
  }
  for (const [kind, number] of Object.entries(programs)) expect(number, kind).toBeGreaterThan(2);
});
