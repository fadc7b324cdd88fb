import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../helpers/process.js';
import { folderWith } from '../../helpers/project.js';

const PATIENT = { timeout: 30_000 };

/** The page's server, without a browser. */
async function session(source, flags = []) {
  const cwd = folderWith({ 'main.kmc': source });
  const { url, port, stop } = await startSimulator(['main.kmc', ...flags], { cwd });
  onTestFinished(() => stop());
  const state = async (query = '') => (await fetch(`${url}state?${query}`)).json();
  const headers = { 'content-type': 'application/json' };
  return {
    state,
    act: async (action) =>
      (await fetch(`${url}action`, { method: 'POST', headers, body: JSON.stringify(action) })).status,
    dot: (x, y) => expect.poll(async () => (await state(`x=${x}&y=${y}`)).dot, PATIENT),
    log: () =>
      expect.poll(async () => (await state()).log.map(({ kind, text }) => `${kind}: ${text}`).join('\n'), PATIENT),
    save: (text) => writeFileSync(path.join(cwd, 'main.kmc'), text),
    send: (bytes) => {
      const socket = connect(Number(new URL(port).port), '127.0.0.1').on('error', () => socket.destroy());
      onTestFinished(() => socket.destroy());
      socket.write(bytes);
    },
  };
}

test("a dot's line follows a new comment, and is found past Bytes:", async () => {
  const source = 'eDIPTFT43-A "Dots"\nPowerOnMacro:\n#TA\nBytes: 27,"DF",2\n#RF 0,0,9,9,3\n#RF 5,5,9,9,3\n';
  const { dot, save } = await session(source);
  await dot(0, 0).toMatchObject({ place: 'main.kmc:5', text: '#RF 0,0,9,9,3' });
  await dot(5, 5).toMatchObject({ place: 'main.kmc:6' });
  await dot(50, 50).toMatchObject({ place: 'main.kmc:2', text: '#DF 2' });
  save(`; new\n${source}`);
  await dot(5, 5).toMatchObject({ place: 'main.kmc:7' });
});

test('on a turned screen, the pointer has the coordinates of the commands, and areas those of the glass', async () => {
  const { state, act, dot } = await session('eDIPTFT43-A "Turned"\nPowerOnMacro:\n#TA\n#DO 2\n#AT 0,0,39,29,1,0,"A"\n');
  expect((await state()).areas).toEqual([{ x: 440, y: 242, width: 40, height: 30, label: '1' }]);
  await dot(469, 266).toMatchObject({ x: 10, y: 5, place: 'main.kmc:5', isRepainted: false });
  await act({ type: 'down', x: 469, y: 266 });
  await dot(469, 266).toMatchObject({ place: 'main.kmc:5', isRepainted: true });
});

test("a replay follows a macro's name to its new number, and repeats the host's commands", async () => {
  const source = (number, color) =>
    `eDIPTFT43-A "Steps"\nNext = ${number}\nPowerOnMacro:\n#TA\nMacro: Next\n#DF ${color}\n`;
  const { act, dot, log, save, send, state } = await session(source(1, 2), ['--no-protocol']);
  await act({ type: 'macro', text: 'Next' });
  send('#RF0,0,9,9,4,');
  await log().toContain('received: #RF 0,0,9,9,4');
  for (const color of [3, 5]) {
    save(source(color, color));
    await dot(50, 50).toMatchObject({ macro: 'Next', text: `#DF ${color}` });
    await dot(0, 0).toMatchObject({ place: 'from the host', text: '#RF 0,0,9,9,4' });
    expect((await state()).steps).toBe(2);
  }
});

test('with the protocol on, bare commands and bad packets are marked', async () => {
  const { log, send } = await session('eDIPTFT43-A "Port"\nMacro: 1\n#DL\n');
  send('#DL');
  await log().toContain('refused: not understood: bytes outside a packet');
  send(Uint8Array.of(0x11, 1, 65, 0));
  await log().toContain('refused: a packet was answered with NAK');
});

test('mistakes in typed text and in queries are refused, and the server goes on', async () => {
  const { act, state } = await session('eDIP240-7 "Odd"\nMacro: 1\n#DL\n');
  for (const type of ['macro', 'commands']) {
    for (const text of [undefined, 5, {}, 'x'.repeat(70_000)]) expect(await act({ type, text })).toBe(400);
    for (const text of ['#', '#GD 1', '"', 'constructor', '#MN 1/0', `#MN ${'('.repeat(900)}`])
      expect([text, await act({ type, text })]).toEqual([text, 422]);
  }
  for (const query of ['x=-1&y=0', 'x=0.5&y=0', 'x=240&y=0', 'x=a&y=%&after=b'])
    expect((await state(query)).dot).toBeUndefined();
});
