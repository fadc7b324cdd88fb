import { expect, test } from 'vitest';
import { KIT, MONO, outputOf, TFT } from '../../../helpers/project.js';
import { switchedOn } from '../../../helpers/screen.js';

const SPEAKERS = 'Macro: 1 / #SB 1 / Macro: 2 / #SB 2';
const send = (display, text) => display.receive(Buffer.from(text, 'latin1'));

/** What the display sends in five seconds after `act`. */
function saidAfter(display, act) {
  display.said();
  act();
  display.advance(5000);
  return display.said();
}

test.each(['#MG 1,10', '#ME 1,2,10', '#MA 1,2,10', '#MJ 1,2,10', '#X 5 / #MG 1,10'])(
  'a command from the host stops %s',
  async (commands) => {
    const display = await switchedOn(`${commands} / ${SPEAKERS}`);
    expect(saidAfter(display, () => send(display, '\x1bDL'))).toBe('');
  },
);

test('a command from the host stops automatic macros that are overdue, but no process', async () => {
  const display = await switchedOn(
    '#MD 1,ONCE,1,1,30 / #MA 1,2,1 / Macro: 1 / #X 10 / Macro: 2 / #SB 2 / ProcessMacro: 1 / #SB 9',
  );
  display.advance(500);
  expect(saidAfter(display, () => send(display, '\x1bDL'))).toBe('09');
});

test('the host can start automatic macros, even with a line end after the command', async () => {
  const display = await switchedOn(SPEAKERS);
  expect(saidAfter(display, () => send(display, '#ME1,2,10\r\n'))).toBe('01 02');
});

test.each([
  [1, '09'],
  [2, '1B 4D 01 02 01'],
])('matrix key %i stops automatic macros only if it has a macro', async (key, sent) => {
  const display = await switchedOn(`#YM 2,2,1 / #MG 1,10 / ${SPEAKERS} / MatrixMacro: 1 / #SB 9`);
  expect(saidAfter(display, () => display.pressMatrixKey(key))).toBe(sent);
});

test.each([
  [MONO, 110, '1B 41 01 09'],
  [MONO, 5, ''],
  ['eDIP160-7', 110, '1B 41 01 09 01'],
  [TFT, 5, '01'],
])('a touch with no macro stops automatic macros on the eDIP240 alone: %s at x = %i', async (target, x, sent) => {
  const display = await switchedOn(`#AT 100,50,140,70,9,0,"" / #MG 1,10 / ${SPEAKERS}`, { target });
  expect(saidAfter(display, () => display.tap(x, 60))).toBe(sent);
});

test("the release of an eDIP240's key leaves alone the automatic macro that the key started", async () => {
  const display = await switchedOn(`#AT 100,50,140,70,9,0,"" / ${SPEAKERS} / TouchMacro: 9 / #MG 1,10`, {
    target: MONO,
  });
  expect(saidAfter(display, () => display.tap(110, 60))).toBe('01');
});

test.each([
  ['#MN1,', '01'],
  ['#MN,1', ''],
  ['#MN,1,', '01'],
  ['#MN,1#', '01'],
  ['#MN#1\r', '01'],
  ['#MN ,; $02\r#MN,1\r', '02 01'],
  ['#SB,2,7,8,', '07 08'],
  ['#SB2, 7,  $1F,', '07 1F'],
  ['#DL#MN2,', '02'],
])('the text form %j sends "%s", whole or byte by byte', async (text, sent) => {
  for (const pieces of [[text], [...text]]) {
    const display = await switchedOn(SPEAKERS, { target: MONO });
    for (const piece of pieces) send(display, piece);
    expect(display.said()).toBe(sent);
  }
});

test.each([
  [MONO, true],
  [TFT, false],
])('whether the version of the %s ends in a NUL that is counted: %s', async (target, endsInNul) => {
  const answer = (await switchedOn('#SV', { target })).takeSent();
  expect([answer[2], answer.at(-1) === 0]).toEqual([answer.length - 3, endsInNul]);
});

/** The first eight dots of the top row, at power-on and after `ms`. */
function phases(display, ms) {
  const first = display.area(8, 1);
  display.advance(ms);
  return `${first} ${display.area(8, 1)}`;
}

test.each([
  ['#QD 0,0,3,3 / #QZ 0', 600, '........ ........'],
  ['#QZ 0 / #QD 0,0,3,3', 600, '........ ####....'],
  ['#QD 0,0,3,3 / #QZ 2 / #QZ 0 / #QI', 200, '........ ####....'],
  ['#RS 0,0,7,0 / #QD 0,0,3,3 / #QZ 0 / #QM 0', 600, '######## ....####'],
  ['#QD 0,0,3,3 / #QC 0', 600, '........ ........'],
  ['#QD 0,0,3,3 / #QC 0 / #QI', 600, '........ ####....'],
  ['#RS 0,0,1,0 / #QD 20,20,30,30 / #QM 0 / #QZ 15 / #QC 1', 600, '##...... ..####..'],
  ['#RS 0,0,1,0 / #CB / #QD 1,0,2,0 / #QM 0 / #QC 0 / #DL / #CK 4,0', 600, '....#... ....#...'],
])('the KIT240 after %s shows, at once and %i ms later, %s', async (commands, ms, dots) => {
  expect(phases(await switchedOn(commands, { target: KIT }), ms)).toBe(dots);
});

test.each([
  ['0', '........ ........'],
  ['1', '........ ######..'],
])("the KIT240 reads the digit '%s' after ESC Q C as that number", async (digit, dots) => {
  const display = await switchedOn('#QC 1', { target: KIT });
  send(display, `\x1bQC${digit}`);
  expect(phases(display, 600)).toBe(dots);
});

test.each([MONO, 'eDIP128-6', 'eDIP160-7'])(
  'the %s reports a free touch with a byte for each coordinate',
  async (target) => {
    const display = await switchedOn('#AH 0,0,127,63', { target });
    display.touch('down', 30, 15);
    expect(display.said()).toBe('1B 48 03 01 1E 0F');
  },
);

test.each([
  [TFT, '#GR 480,0,480,1', 478, 0, '.w .w'],
  [TFT, '#GD 0,272,1,272', 0, 270, '.. ww'],
  [TFT, '#GP 480,272', 478, 270, '.. .w'],
  [TFT, '#DO 1 / #GP 272,480', 478, 0, '.w ..'],
  [MONO, '#GR 200,0,240,9', 238, 1, '.# .#'],
  [KIT, '#G 240,0,240,1', 238, 0, '.# .#'],
])('the %s draws %s at the edge', async (target, commands, left, top, dots) => {
  expect((await switchedOn(commands, { target })).area(2, 2, left, top)).toBe(dots);
});

test('#DA leaves the terminal visible, but powering down does not', async () => {
  const shown = async (commands) => (await switchedOn(`#ZT "h" / ${commands}`, { target: 'eDIP160-7' })).area(8, 8);
  const terminal = await shown('#TE');
  expect(terminal).toContain('#');
  expect(await shown('#DS / #DA')).toBe(terminal);
  expect(await shown('#PD 0,0')).not.toContain('#');
});

test.each([
  ['#KD 0', ''],
  ['#KS 0', '07'],
])('a KIT240 takes an upload only while it is selected: %s', async (command, sent) => {
  const display = await switchedOn(command, { target: KIT });
  display.receive((await outputOf('Macro: 0\n#S 7', { target: KIT })).image);
  expect(display.finishMacros().said()).toBe(sent);
});
