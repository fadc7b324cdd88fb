/** The HTTP server of the live page. It serves the page's files, the display's state and screen, and takes steps. */
import { timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { titleInMemory } from '../../image/memory.js';
import { packageFile } from '../../package.js';
import { latin1Text, NO_BYTES, sameBytes } from '../../support/bytes.js';
import { readInput } from '../../support/disk.js';
import { InputError, unlessInputError } from '../../support/errors.js';
import { clamp, range } from '../../support/numbers.js';
import { didYouMean } from '../../support/words.js';
import { applyStep, STEP_RANGES, type Step, type StepNumber } from '../script/step.js';
import { inspectPixel, outlines } from './inspect.js';
import type { LiveDisplay } from './live-display.js';
import { LOOPBACK } from './loopback.js';
import type { PageState } from './page/messages.js';

/** The steps that the page may post, each with the fields that it must have. */
const FIELDS: Partial<Record<Step['type'], (StepNumber | 'text')[]>> = {
  down: ['x', 'y'],
  drag: ['x', 'y'],
  up: ['x', 'y'],
  macro: ['text'],
  commands: ['text'],
  powerOnPage: ['page'],
  inputs: ['levels'],
  voltage: ['channel', 'millivolts'],
  matrix: ['key'],
  power: [],
  reset: [],
  wake: [],
};

/** Undefined if the JSON is not a step. A number that is out of range is replaced by the nearest one in range. */
export function stepFromJson(json: unknown): Step | undefined {
  const posted: Record<string, unknown> = Object(json);
  const [type, fields] = Object.entries(FIELDS).find(([each]) => each === posted.type) ?? [];
  if (!fields) return undefined;
  const step: Record<string, unknown> = { type };
  for (const field of fields) {
    const value = posted[field];
    if (field === 'text' && typeof value === 'string') step.text = type === 'macro' ? value.trim() : value;
    else if (field !== 'text' && typeof value === 'number' && Number.isFinite(value))
      step[field] = clamp(Math.trunc(value), STEP_RANGES[field][0], STEP_RANGES[field][1]);
    else return undefined;
  }
  return step as Step;
}

/** Throws an InputError for a mistake in what the user typed. */
export function perform(live: LiveDisplay, step: Step): void {
  const { display, translator } = live;
  if (step.type === 'macro' && !unlessInputError(() => translator.findMacro(step.text))) {
    const names = live.macros.map(({ name }) => name);
    throw new InputError(`there is no macro ${step.text}`, didYouMean(step.text, names) ?? 'choose one from the list');
  }
  if (step.type === 'power' || step.type === 'reset' || step.type === 'powerOnPage') live.forgetSteps();
  // A replay starts with power-on anyway. Commands are recorded when the display reads them, like those of a host.
  if (step.type === 'power' || step.type === 'commands') applyStep(display, step, translator);
  else live.take(step);
}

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
/** A site cannot frame an address that it does not know, and the page does not pass its address on. */
const EMBEDDED_HEADERS = {
  ...HEADERS,
  'content-security-policy': "default-src 'self'; img-src data:",
  'referrer-policy': 'no-referrer',
};
const MAX_STEP_LENGTH = 1024;
const MAX_COMMANDS_LENGTH = 65_536;

/** Refuses other web sites: one whose name resolves to this computer (Host), and one that posts here (Origin). */
function isOwnPage({ headers }: IncomingMessage): boolean {
  const hostName = headers.host?.replace(/:\d+$/, '');
  if (hostName !== LOOPBACK && hostName !== 'localhost') return false;
  return headers.origin === undefined || headers.origin === `http://${headers.host}`;
}

function startsWithSecret({ url = '' }: IncomingMessage, secret: string): boolean {
  const wanted = Buffer.from(`/${secret}/`);
  const given = Buffer.from(url).subarray(0, wanted.length);
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

/** A browser lets another site post JSON only after an OPTIONS request, which is refused here. */
function isGetOrJsonPost({ headers, method }: IncomingMessage): boolean {
  return method === 'GET' || (method === 'POST' && headers['content-type'] === 'application/json');
}

async function readStep(request: IncomingMessage): Promise<Step | undefined> {
  let body = '';
  try {
    for await (const chunk of request.setEncoding('utf8')) if (body.length <= MAX_COMMANDS_LENGTH) body += chunk;
    const step = stepFromJson(JSON.parse(body));
    return body.length <= (step?.type === 'commands' ? MAX_COMMANDS_LENGTH : MAX_STEP_LENGTH) ? step : undefined;
  } catch {
    return undefined;
  }
}

/**
 * With a `secret`, the page is at /SECRET/ and an editor may show it in a frame. The editor's proxy can have any host
 * name, so the secret keeps other sites out, in place of the check of Host and Origin.
 */
export function createPageServer(live: LiveDisplay, secret?: string): Server {
  const headers = secret ? EMBEDDED_HEADERS : HEADERS;
  let [frame, pixels] = [0, NO_BYTES];

  const state = (query: URLSearchParams): PageState => {
    const [after, x, y] = ['after', 'x', 'y'].map((name) => Number(query.get(name) ?? -1));
    const { display } = live;
    const { target, memory, inputs, millivolts } = display;
    const { outputs, page } = display.firmware.core;
    const { rgba } = display.render();
    if (!sameBytes(rgba, pixels)) [frame, pixels] = [frame + 1, rgba];
    const title = titleInMemory(target, memory);
    return {
      display: target.name,
      title: title ? latin1Text(title) : live.imageTitle,
      width: target.width,
      height: target.height,
      features: {
        pages: target.hasPages,
        inputs: target.hasInputs,
        analogue: target.hasAnalogInputs,
        matrix: target.hasKeyMatrix,
        wake: target.canPowerDown,
      },
      outputs: outputs.port,
      brightness: outputs.light ? outputs.brightness : 0,
      buzzer: outputs.buzzer,
      problems: live.problems,
      log: live.log.lines.filter(({ id }) => id > after),
      steps: live.history.count,
      macros: [...new Set(live.macros.map(({ name }) => name))],
      pages: range(...STEP_RANGES.page).map((each) => live.names.ofPage(each) ?? String(each)),
      areas: outlines(live),
      dot: inspectPixel(live, x, y),
      ...{ frame, page, inputs, millivolts },
    };
  };

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<unknown> => {
    const reply = (status: number, body: string | Uint8Array, type = 'text/plain'): unknown =>
      response.writeHead(status, { ...headers, 'content-type': type }).end(body);
    const isAllowed = (secret ? startsWithSecret(request, secret) : isOwnPage(request)) && isGetOrJsonPost(request);
    if (!isAllowed) return reply(403, 'Only the simulator page itself may use this server.');
    const [path, query] = (request.url ?? '').slice(secret ? secret.length + 1 : 0).split('?');
    live.tick();
    if (request.method === 'POST') {
      const step = path === '/action' ? await readStep(request) : undefined;
      if (!step) return reply(400, 'Unknown or malformed action.');
      try {
        perform(live, step);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const refusal = error.fix ? `${error.message}\nfix: ${error.fix}` : error.message;
        return reply(422, refusal, 'text/plain; charset=utf-8');
      }
      return reply(204, '');
    }
    if (path === '/state') return reply(200, JSON.stringify(state(new URLSearchParams(query))), 'application/json');
    if (path === '/screen') return reply(200, live.display.render().rgba, 'application/octet-stream');
    const [name, type] = FILES.get(path) ?? [];
    return name ? reply(200, readInput(packageFile(`dist/page/${name}`)), type) : reply(404, 'Not found.');
  };
  return createServer((request, response) =>
    answer(request, response).catch((error: unknown) => {
      live.reportBug(error);
      if (!response.headersSent) response.writeHead(500, HEADERS);
      response.end();
    }),
  );
}
