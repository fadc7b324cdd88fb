import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { requireTarget, TARGETS } from '../../../src/displays/targets/index.ts';
import { liveProject, shippedProgram } from '../../../src/project/for-simulator.ts';
import { LiveDisplay } from '../../../src/simulator/live/live-display.ts';
import { LOOPBACK, listenOnLoopback } from '../../../src/simulator/live/loopback.ts';
import { createPageServer } from '../../../src/simulator/live/page-server.ts';
import { createPortServer } from '../../../src/simulator/live/tcp-server.ts';
import { startSimulator } from '../../helpers/process.js';
import { hex, KIT, TFT } from '../../helpers/project.js';

const PATIENT = { timeout: 30_000 };

/** Both servers of a display without the protocol, in this process. */
async function served(name) {
  const bugs = [];
  const live = new LiveDisplay(requireTarget(name), liveProject([]), { protocol: false }, (error) =>
    bugs.push(error.message),
  );
  const servers = [createPageServer(live), createPortServer(live)];
  const [http, port] = await Promise.all(servers.map((server) => listenOnLoopback(server, 0)));
  onTestFinished(() => {
    for (const server of servers) server.close();
  });
  const post = async (body) => {
    const headers = { 'content-type': 'application/json' };
    return (await fetch(`http://${LOOPBACK}:${http}/action`, { method: 'POST', headers, body })).status;
  };
  return { live, bugs, http, port, post };
}

async function host(port) {
  const socket = connect(port, LOOPBACK);
  const chunks = [];
  socket.on('data', (bytes) => chunks.push(bytes)).on('error', () => socket.destroy());
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  return Object.assign(socket, { heard: () => hex(Buffer.concat(chunks)) });
}

test('a host that only listens hears a key, and takes the port from nobody', async () => {
  const { port, post } = await served(KIT);
  const listener = await host(port);
  await post('{"type":"down","x":30,"y":1}');
  await expect.poll(listener.heard, PATIENT).toBe('02');

  const sender = await host(port);
  sender.write('\x1bS\x01A');
  await expect.poll(sender.heard, PATIENT).toBe('41');
  await host(port);
  sender.write('\x1bS\x01B');
  await expect.poll(sender.heard, PATIENT).toBe('41 42');
  await expect.poll(listener.heard, PATIENT).toBe('02 41 42');

  listener.write('\x1bS\x01C');
  await once(sender, 'close');
  expect(sender.heard()).toBe('41 42');
});

test("a browser's request to the serial port is dropped with the commands in it", async () => {
  const { port } = await served(KIT);
  const [sender, browser] = [await host(port), await host(port)];
  browser.write('POST / HTTP/1.1\r\n\r\n\x1bS\x01A');
  await once(browser, 'close');
  sender.write('\x1bS\x01B');
  await expect.poll(sender.heard, PATIENT).toBe('42');
});

test('malformed requests are refused, and the server goes on', async () => {
  const { post, bugs, http } = await served(TFT);
  const odd = ['{"toString":1}', '[{"valueOf":1,"toString":1}]', 'null', '"x"', 'true', '1e999'];
  const bodies = [
    ...['', '{', '5', '[]', '{"type":"down"}', '{"type":"constructor"}', `{"type":"reset"${' '.repeat(2000)}}`],
    ...odd.flatMap((value) => [
      value,
      `{"type":${value}}`,
      `{"type":"down","x":${value},"y":1}`,
      `{"type":"voltage","channel":${value},"millivolts":1}`,
      ...Object.entries({ powerOnPage: 'page', inputs: 'levels', macro: 'value', matrix: 'key' }).map(
        ([type, field]) => `{"type":"${type}","${field}":${value}}`,
      ),
    ]),
  ];
  for (const body of bodies) expect([body, await post(body)]).toEqual([body, 400]);

  const head = `POST /action HTTP/1.1\r\nHost: ${LOOPBACK}\r\nContent-Type: application/json\r\nContent-Length: 99\r\n\r\n`;
  for (const text of ['no request\r\n\r\n', `${head}{"ty`]) await once((await host(http)).end(text), 'close');
  expect([await post('{"type":"down","x":-1e300,"y":1e300}'), bugs]).toEqual([204, []]);
});

test('a bug that a request meets is told once, and ends neither server', async () => {
  const { live, post, bugs, port } = await served(KIT);
  const failing = (message) => () => {
    throw new Error(message);
  };
  live.display.pullWakePin = failing('on the page');
  live.display.firmware.behaviours.DL = failing('on the port');
  for (const status of [500, 500]) expect(await post('{"type":"wake"}')).toBe(status);
  const sender = await host(port);
  sender.write('\x1bDL');
  await expect.poll(() => bugs, PATIENT).toEqual(['on the page', 'on the port']);
  sender.write('\x1bS\x01A');
  await expect.poll(sender.heard, PATIENT).toBe('41');
});

test.each(TARGETS)('the $name is shipped with the defaults that it does not have in ROM', async (target) => {
  const live = new LiveDisplay(target, liveProject([]));
  const shipped = await shippedProgram(target, {});
  if (shipped) live.load(shipped);
  const stored = ['font', 'pattern', 'border', 'macro'].filter((kind) => live.display.firmware.core.find(kind, 1));
  expect(stored).toEqual({ tft: ['font', 'pattern', 'border'], mono: ['font'], kit: [] }[target.family]);
});

test('simulate --target draws text with nothing uploaded', async () => {
  const { url, port, stop } = await startSimulator(['--target', TFT, '--no-protocol']);
  onTestFinished(() => stop());
  const sender = await host(Number(new URL(port).port));
  sender.write('#TA#ZF6,#ZL10,10,Text\r#SB1,7,');
  await expect.poll(sender.heard, PATIENT).toBe('07');
  const rgba = new Uint8Array(await (await fetch(`${url}screen`)).arrayBuffer());
  expect(rgba.filter((value, index) => index % 4 === 0 && value === 255).length).toBeGreaterThan(200);
});
