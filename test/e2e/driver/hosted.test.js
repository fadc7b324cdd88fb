// The same project runs twice: flashed into a virtual display, and hosted by the compiled driver on a virtual display
// as it is shipped. After each step, both must show the same screen and have told the firmware the same.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { commandBytes } from '../../../src/displays/commands/instruction.ts';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { shippedProgram } from '../../../src/project/for-simulator.ts';
import { VirtualDisplay } from '../../../src/simulator/display/display.ts';
import { buildFirmware, runFirmware } from '../../helpers/driver.js';
import { edipc } from '../../helpers/in-process.js';
import { png } from '../../helpers/pictures.js';
import { count, folderWith, hex, KIT, outputOf, programOf } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';
import { virtualLine } from '../../helpers/virtual-line.js';

const FILES = {
  'icon.png': await png('kwk', 'wkk', 'kkw'),
  // Larger than a packet.
  'wide.png': await png(
    ...count(24).map((y) => count(120).reduce((row, x) => row + ((x * y) % 7 < 3 ? 'k' : 'w'), '')),
  ),
};
const PICTURES = 'Picture: 1 <icon.png>\nPicture: 2 <wide.png>';

const EDIP = `Include <default_font.kmi>
${PICTURES}
PowerOnMacro:
  #TC 0
  #YD 3,0,40
  #MN 1
Macro: 1
  #MN 3
  #ZL 0,0,"Main #1"
  #UI 0,38,2
  #AT 0,16,30,30,1,0,"Go"
  #AT 32,16,60,30,7,8,"Raw"
  #AM 64,0,110,12,0,0,10,"UCMenu|One|Two"
Macro: 2
  #MN 3
  #UI 100,2,1
  #AT 0,16,30,30,2,0,"Back"
  #AT 32,16,60,30,3,0,"Say"
  #BR 1,0,40,100,50,0,100,1,1
  #AB 1
Macro: 3
  #AL 0,0
  #DL
  #ZF 2
Macro: 4
  #ND 64,0,2,"A|B"
Macro: 5
  #ZT "a#DLb"
  Bytes: "c#DId"
  #YI 1
TouchMacro: 1
  #MN 2
TouchMacro: 2
  #MN 1
TouchMacro: 3
  #SB 27,'A',1,2,5
MenuMacro: 10
  #UI 120,0,1
MenuMacro: 2
  #RI 0,0,9,9
PortMacro: 254
  #ZL 64,22,"Port"
BitMacro: 2
  #RI 110,20,120,30
BitMacro: 40
  #RI 100,20,108,30
BitMacro: 9
  #RI 90,20,98,30
`;

const KIT_SOURCE = `${PICTURES}
Macro: 0
  #QC 0
  #MN 1
Macro: 1
  #MN 3
  #ZL 0,0,"Main #1"
  #UE 0,90,2
  #TH 11,12,1,2,"Go"
  #TH 14,15,7,2,"Raw"
Macro: 2
  #MN 3
  #UE 100,2,1
  #TH 11,12,2,2,"Back"
  #TH 14,15,3,2,"Say"
Macro: 3
  #TR
  #DL
  #F 3,1,1
Macro: 4
  #NH 150,0,2,"A|B"
TouchMacro: 1
  #MN 2
TouchMacro: 2
  #MN 1
TouchMacro: 3
  #S 2,0,1
  #YR 1
PortMacro: 255
  #RI 200,0,210,10
PortMacro: 254
  #RI 220,0,230,10
PortMacro: 1
  #RI 220,20,230,30
`;

/** A step is something that the user does to the display, or a command that the firmware sends. */
const tap = (x, y) => ({
  name: `tap ${x},${y}`,
  act(display) {
    for (const action of ['down', 'up']) display.touch(action, x, y);
  },
});
const inputs = (levels) => ({ name: `inputs ${levels}`, act: (display) => display.setInputs(levels) });
const call = (letters, ...values) => ({ name: `#${letters} ${values}`, letters, values });

const EDIP_STEPS = [
  ...[tap(40, 20), tap(10, 20), tap(50, 45), tap(40, 20), tap(10, 20)],
  ...[tap(80, 5), tap(70, 16), tap(80, 5), tap(70, 27)],
  ...[call('MN', 4), call('NS'), call('MN', 4), call('NM', 1), call('MN', 4), call('NM', 20)],
  ...[inputs(0xfe), inputs(0xfc), inputs(0xf8), inputs(0xf0), inputs(0xf1), call('YR', 0)],
  ...[call('MN', 5), inputs(0xf0), call('UI', 50, 0, 1), call('MT', 1), call('MP', 254), call('MN', 99)],
];
const KIT_STEPS = [
  ...[tap(80, 30), tap(10, 30), tap(80, 30), tap(10, 30)],
  ...[call('MN', 4), call('NS'), call('MN', 4), call('NM', 1)],
  ...[inputs(0xfe), inputs(0x01), inputs(0x00), call('YR', 0), call('TW'), call('IR', 1, 2)],
  ...[call('YA', 0), inputs(0xfe), call('YA', 1), call('YI', 1), inputs(0x01), inputs(0xfe)],
  ...[call('UE', 50, 0, 1), call('MT', 2), call('MP', 254), call('MN', 99)],
];

function firmwareFor(target, steps) {
  const statements = steps.map(({ letters, values }) => {
    const sends = letters ? `check(edip_${target.commands.get(letters).name}(${['display', ...values]}));` : '';
    return `puts("act"); ${sends} settle();`;
  });
  return `#include "harness.h"
static edip *display;
static void check(edip_status status) { if (status != EDIP_OK) printf("status %d\\n", (int)status); }
static void settle(void) {
  edip_event event;
  for (int round = 0; round < 4; round++) {
    edip_status status;
    while ((status = edip_read(display, &event)) == EDIP_OK) {
      if (event.letter) printf("byte 27\\nbyte %d\\nbyte %d\\n", event.letter, event.length);
      for (int i = 0; i < event.length; i++) printf("byte %d\\n", event.data[i]);
    }
    if (status != EDIP_NO_EVENT) check(status);
    test_wait(60);
  }
  puts("look");
}
int main(void) {
  display = test_display();
  check(edip_start(display));
  settle();
  ${statements.join('\n  ')}
  return 0;
}
`;
}

const screenOf = (display) => Buffer.from(display.render().rgba).toString('base64');

async function whenFlashed(target, source, steps) {
  const { image } = await outputOf(source, { target: target.name, files: FILES });
  const display = new VirtualDisplay(target, { memory: programOf(image).file.memory }).powerOn();
  const look = () => ({ screen: screenOf(display), events: hex(display.takeSent()) });
  const first = look();
  const later = steps.map(({ act, letters, values }) => {
    if (act) act(display);
    else display.receive(commandBytes(target, letters, values));
    return look();
  });
  return [first, ...later];
}

async function whenHosted(target, source, steps, prepare = () => {}) {
  const cwd = folderWith({ ...FILES, 'main.kmc': source });
  const built = await edipc(['build', 'main.kmc', '--target', target.name, '--driver', 'edip', '--hosted'], { cwd });
  expect(built.status, built.stderr).toBe(0);
  expect(built.stderr).not.toContain('layout');
  const line = virtualLine(target, { memory: (await shippedProgram(target))?.file.memory });
  const shipped = line.display.memory.slice();
  prepare(line.display);

  const seen = [];
  const bytes = [];
  const onLine = (text, display) => {
    if (text === 'act') steps[seen.length - 1].act?.(display);
    else if (text === 'look') seen.push({ screen: screenOf(display), events: hex(bytes.splice(0)) });
    else if (text.startsWith('byte ')) bytes.push(Number(text.slice(5)));
    else throw new Error(`the firmware printed: ${text}`);
  };
  await runFirmware(buildFirmware(`${cwd}/edip`, firmwareFor(target, steps)), line, { onLine });
  expect(Buffer.compare(line.display.memory, shipped)).toBe(0);
  return { seen, macros: readFileSync(`${cwd}/edip/edip_macros.c`, 'utf8') };
}

function expectSame(hosted, flashed, steps) {
  const names = ['power-on', ...steps.map(({ name }) => name)];
  const summary = (run) =>
    run.map(
      ({ screen, events }, at) => `${at} ${names[at]}: ${events}${screen === flashed[at].screen ? '' : ' DIFFERS'}`,
    );
  expect(summary(hosted)).toEqual(summary(flashed));
}

describe.runIf(hasTool('cc'))('a hosted project', () => {
  const EDIP_EVENTS = ['1B 41 01 07 1B 41 01 08', '1B 41 01 02 05', '1B 4E 01 0B', '1B 4E 01 02', '1B 50 01 F0'];

  it.each([
    ['eDIP160-7', EDIP, EDIP_STEPS, EDIP_EVENTS],
    ['eDIP128-6', EDIP, EDIP_STEPS, EDIP_EVENTS],
    [KIT, KIT_SOURCE, KIT_STEPS, ['07', '02 00 01 01', '02', 'FF FF']],
  ])('has the screens and events of the flashed one on the %s', async (name, source, steps, someEvents) => {
    const target = requireTarget(name);
    const flashed = await whenFlashed(target, source, steps);
    expect(flashed.map(({ events }) => events)).toEqual(expect.arrayContaining(someEvents));
    expect(new Set(flashed.map(({ screen }) => screen)).size).toBeGreaterThan(8);

    const { seen, macros } = await whenHosted(target, source, steps);
    expectSame(seen, flashed, steps);
    // Macro 1 is called from two places, and its text "Main" is stored once.
    expect(macros.replace(/\s+/g, ' ').split('0x4D, 0x61, 0x69, 0x6E')).toHaveLength(2);
  });

  it('loses no key that the KIT240 sends in the middle of the answer about its inputs', async () => {
    const target = requireTarget(KIT);
    // That answer comes in four parts. `waiting` holds a tap until just after one of the first three.
    let waiting;
    const interrupt = (display) => {
      const send = display.send.bind(display);
      let part;
      display.send = (bytes) => {
        send(bytes);
        part = bytes.length === 3 ? 0 : part + 1;
        if (waiting?.part !== part) return;
        const { code } = waiting;
        waiting = undefined;
        send([code]);
      };
    };
    const steps = [tap(80, 30), tap(10, 30), tap(10, 30), tap(80, 30)];
    const keys = [7, 1, 2, 7].map((code, index) => ({ act: () => (waiting = { code, part: index % 3 }) }));
    const { seen } = await whenHosted(target, KIT_SOURCE, keys, interrupt);
    expectSame(seen, await whenFlashed(target, KIT_SOURCE, steps), steps);
  });
});
