import type { PageAction, PageState } from './messages.js';

const POLL_MS = 40;
const LOG_LINES = 500;

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const canvas = element<HTMLCanvasElement>('screen');
const pageSwitch = element<HTMLSelectElement>('page');
const sliders = [1, 2].map((channel) => element<HTMLInputElement>(`ain${channel}`));
let shown = { frame: -1, line: 0 };
let sending: Promise<unknown> = Promise.resolve();

/** One after the other, so that a release never overtakes its press. */
function act(action: PageAction): void {
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(action) };
  sending = sending.then(() => fetch('action', request)).catch(() => {});
}

function bitBoxes(id: string, name: string): HTMLInputElement[] {
  return Array.from({ length: 8 }, (_, bit) => {
    const box = Object.assign(document.createElement('input'), { type: 'checkbox', ariaLabel: `${name} ${bit + 1}` });
    const label = document.createElement('label');
    label.append(box, String(bit + 1));
    element(id).append(label);
    return box;
  });
}

const [inputBoxes, outputBoxes] = [bitBoxes('inputs', 'Input'), bitBoxes('outputs', 'Output')];

function touch(type: 'down' | 'drag' | 'up', event: PointerEvent): void {
  const box = canvas.getBoundingClientRect();
  const along = (offset: number, shownSize: number, size: number): number =>
    Math.max(0, Math.min(size - 1, Math.floor((offset * size) / shownSize)));
  act({
    type,
    x: along(event.clientX - box.left, box.width, canvas.width),
    y: along(event.clientY - box.top, box.height, canvas.height),
  });
}

function wireControls(): void {
  canvas.onpointerdown = (event): void => {
    canvas.setPointerCapture(event.pointerId);
    touch('down', event);
  };
  canvas.onpointermove = (event): unknown => canvas.hasPointerCapture(event.pointerId) && touch('drag', event);
  canvas.onpointerup = canvas.onpointercancel = (event): void => touch('up', event);
  pageSwitch.append(...Array.from({ length: 16 }, (_, page) => new Option(String(page))));
  pageSwitch.onchange = (): void => act({ type: 'page', value: Number(pageSwitch.value) });
  for (const box of outputBoxes) box.disabled = true;
  for (const box of inputBoxes)
    box.onchange = (): void =>
      act({ type: 'inputs', value: inputBoxes.reduce((all, each, bit) => all | (Number(each.checked) << bit), 0) });
  for (const [index, slider] of sliders.entries())
    slider.oninput = (): void => act({ type: 'voltage', channel: index + 1, value: slider.valueAsNumber });
  for (const type of ['power', 'reset', 'wake'] as const) element(type).onclick = (): void => act({ type });
  for (const type of ['macro', 'matrix'] as const) {
    element(`run-${type}`).onclick = (): void =>
      act({ type, value: element<HTMLInputElement>(`${type}-number`).valueAsNumber });
  }
  element('clear').onclick = (): void => element('log').replaceChildren();
}

/** Everything from the project goes in as text, never as markup. */
function setText(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

function showControls(state: PageState): void {
  document.title = `${state.title || state.display} - edipc`;
  setText('title', state.title || state.display);
  setText('model', `${state.display}, ${state.width} x ${state.height}`);
  setText('problems', state.problems);
  setText('status', `Backlight ${state.brightness}%${state.buzzer ? ', buzzer on' : ''}`);
  canvas.style.filter = `brightness(${0.35 + 0.0065 * state.brightness})`;
  for (const [name, has] of Object.entries(state.features)) element(`has-${name}`).hidden = !has;
  // The control in the user's hand is ahead of the state.
  const isFree = (control: HTMLElement): boolean => document.activeElement !== control;
  if (isFree(pageSwitch)) pageSwitch.value = String(state.page);
  for (const [bit, box] of inputBoxes.entries()) if (isFree(box)) box.checked = (state.inputs & (1 << bit)) !== 0;
  for (const [bit, box] of outputBoxes.entries()) box.checked = (state.outputs & (1 << bit)) !== 0;
  for (const [index, slider] of sliders.entries()) {
    if (isFree(slider)) slider.valueAsNumber = state.millivolts[index];
    setText(`ain${index + 1}-value`, `${(state.millivolts[index] / 1000).toFixed(2)} V`);
  }
}

function showLog({ log }: PageState): void {
  const list = element('log');
  for (const { id, seconds, kind, text } of log) {
    list.append(
      Object.assign(document.createElement('li'), { className: kind, textContent: `${seconds.toFixed(1)} s  ${text}` }),
    );
    shown.line = id;
  }
  while (list.childElementCount > LOG_LINES) list.firstChild?.remove();
  if (log.length > 0) list.scrollTop = list.scrollHeight;
}

async function showScreen({ frame, width, height }: PageState): Promise<void> {
  if (frame === shown.frame) return;
  const pixels = new Uint8ClampedArray(await (await fetch('screen')).arrayBuffer());
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.style.width = `${width * Math.max(1, Math.floor(960 / width))}px`;
  canvas.getContext('2d')?.putImageData(new ImageData(pixels, width, height), 0, 0);
  canvas.dataset.frame = String(frame);
  shown.frame = frame;
}

async function poll(): Promise<void> {
  let pause = POLL_MS;
  try {
    const state: PageState = await (await fetch(`state?after=${shown.line}`)).json();
    showControls(state);
    showLog(state);
    await showScreen(state);
  } catch {
    setText('problems', 'edipc simulate is not running.');
    shown = { frame: -1, line: 0 };
    pause = 1000;
  }
  setTimeout(poll, pause);
}

wireControls();
void poll();
