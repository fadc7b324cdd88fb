import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { titleInMemory } from '../../image/memory.js';
import { packageFile } from '../../package.js';
import { latin1Text, NO_BYTES, sameBytes } from '../../support/bytes.js';
import { clamp } from '../../support/numbers.js';
import type { VirtualDisplay } from '../firmware/display.js';
import type { PageAction, PageState } from '../page/messages.js';
import type { LiveDisplay } from '../port/live-display.js';
import { LOOPBACK } from '../port/loopback.js';

const FILES = new Map([
  ['/', ['index.html', 'text/html; charset=utf-8']],
  ['/client.js', ['client.js', 'text/javascript']],
  ['/style.css', ['style.css', 'text/css']],
]);
const HEADERS = {
  'content-security-policy': "default-src 'self'; img-src data:; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};
const LONGEST_ACTION = 1024;

/** The Host check defeats a foreign name that resolves to us; the others, a foreign page that posts to us. */
function isOwnPage({ headers, method }: IncomingMessage): boolean {
  const hostName = headers.host?.replace(/:\d+$/, '');
  if (hostName !== LOOPBACK && hostName !== 'localhost') return false;
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) return false;
  return method === 'GET' || (method === 'POST' && headers['content-type'] === 'application/json');
}

/** False if the action is none that the page has. */
function perform(display: VirtualDisplay, action: PageAction): boolean {
  const whole = (value: unknown, most: number): number => clamp(Math.trunc(Number(value)) || 0, 0, most);
  const { page } = display.firmware.core;
  if (action.type === 'down' || action.type === 'drag' || action.type === 'up')
    display.touch(action.type, whole(action.x, 9999), whole(action.y, 9999));
  else if (action.type === 'page')
    display.powerOn(whole(action.value, 15)).firmware.core.page = whole(action.value, 15);
  else if (action.type === 'power') display.powerOn(page);
  else if (action.type === 'reset') display.powerOn(page, 'resetMacro');
  else if (action.type === 'wake') display.pullWakePin();
  else if (action.type === 'inputs') display.setInputs(whole(action.value, 255));
  else if (action.type === 'voltage') display.setVoltage(action.channel === 2 ? 2 : 1, whole(action.value, 5000));
  else if (action.type === 'matrix') display.pressMatrixKey(whole(action.value, 64));
  else if (action.type !== 'macro') return false;
  else if (!display.runMacro('macro', whole(action.value, 255)))
    display.notice(`macro ${whole(action.value, 255)} is not in the memory`);
  return true;
}

async function readAction(request: IncomingMessage): Promise<PageAction | undefined> {
  let body = '';
  try {
    for await (const chunk of request) if (body.length <= LONGEST_ACTION) body += chunk;
    return body.length <= LONGEST_ACTION ? JSON.parse(body) : undefined;
  } catch {
    return undefined;
  }
}

export function createPageServer(live: LiveDisplay): Server {
  let [frame, pixels] = [0, NO_BYTES];

  const state = (after: number): PageState => {
    const { display } = live;
    const { target, memory, inputs, millivolts } = display;
    const { outputs, page } = display.firmware.core;
    const { rgba } = display.render();
    if (!sameBytes(rgba, pixels)) [frame, pixels] = [frame + 1, rgba];
    const has = (letters: string): boolean => target.commands.has(letters);
    const title = titleInMemory(target, memory);
    return {
      display: target.name,
      title: title ? latin1Text(title) : live.imageTitle,
      width: target.width,
      height: target.height,
      features: { pages: has('MK'), inputs: has('YR'), analogue: has('VD'), matrix: has('YX'), wake: has('PD') },
      outputs: outputs.port,
      brightness: outputs.light ? outputs.brightness : 0,
      buzzer: outputs.buzzer,
      problems: live.problems,
      log: live.log.filter(({ id }) => id > after),
      ...{ frame, page, inputs, millivolts },
    };
  };

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<unknown> => {
    const reply = (status: number, body: string | Uint8Array, type = 'text/plain'): unknown =>
      response.writeHead(status, { ...HEADERS, 'content-type': type }).end(body);
    if (!isOwnPage(request)) return reply(403, 'Only the simulator page itself may use this server.');
    const [path, query] = (request.url ?? '').split('?');
    live.tick();
    if (request.method === 'POST') {
      const action = path === '/action' ? await readAction(request) : undefined;
      return action && perform(live.display, action) ? reply(204, '') : reply(400, 'Unknown action.');
    }
    if (path === '/state')
      return reply(200, JSON.stringify(state(Number(new URLSearchParams(query).get('after')))), 'application/json');
    if (path === '/screen') return reply(200, live.display.render().rgba, 'application/octet-stream');
    const [name, type] = FILES.get(path) ?? [];
    return name ? reply(200, readFileSync(packageFile(`dist/page/${name}`)), type) : reply(404, 'Not found.');
  };
  return createServer(answer);
}
