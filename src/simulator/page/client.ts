// The script of the live page, which runs in the browser. It polls the server for the display's state, and posts what
// the user does as steps. The server is page-server.ts.
import { act, element, setText } from './common.js';
import { showLog, wireLog } from './log.js';
import type { PageState } from './messages.js';
import { showMacros, wirePrompts } from './prompts.js';
import { pointerQuery, showAreas, showDot, showScreen, wireScreen } from './screen.js';

const POLL_MS = 40;

const pageSwitch = element<HTMLSelectElement>('page');
const sliders = [1, 2].map((channel) => element<HTMLInputElement>(`ain${channel}`));
let shown = { frame: -1, line: 0 };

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

function wireControls(): void {
  pageSwitch.append(...Array.from({ length: 16 }, (_, page) => new Option(String(page))));
  pageSwitch.onchange = (): unknown => act({ type: 'powerOnPage', page: Number(pageSwitch.value) });
  for (const box of outputBoxes) box.disabled = true;
  for (const box of inputBoxes)
    box.onchange = (): unknown =>
      act({ type: 'inputs', levels: inputBoxes.reduce((all, each, bit) => all | (Number(each.checked) << bit), 0) });
  for (const [index, slider] of sliders.entries())
    slider.oninput = (): unknown => act({ type: 'voltage', channel: index + 1, millivolts: slider.valueAsNumber });
  for (const type of ['power', 'reset', 'wake'] as const) element(type).onclick = (): unknown => act({ type });
  element('run-matrix').onclick = (): unknown =>
    act({ type: 'matrix', key: element<HTMLInputElement>('matrix-number').valueAsNumber });
}

function showControls(state: PageState): void {
  document.title = `${state.title || state.display} - edipc`;
  setText('title', state.title || state.display);
  setText('model', `${state.display}, ${state.width} × ${state.height}`);
  setText('problems', state.problems);
  setText('status', `Backlight ${state.brightness}%${state.buzzer ? ', buzzer on' : ''}`);
  setText('steps', state.steps ? `A save replays ${state.steps} ${state.steps === 1 ? 'step' : 'steps'}` : '');
  element('screen').style.filter = `brightness(${0.35 + 0.0065 * state.brightness})`;
  for (const [name, has] of Object.entries(state.features)) element(`has-${name}`).hidden = !has;
  // The control that has the focus is left alone, because the server may not have its new value yet.
  const isFree = (control: HTMLElement): boolean => document.activeElement !== control;
  if (isFree(pageSwitch)) pageSwitch.value = String(state.page);
  for (const [bit, box] of inputBoxes.entries()) if (isFree(box)) box.checked = (state.inputs & (1 << bit)) !== 0;
  for (const [bit, box] of outputBoxes.entries()) box.checked = (state.outputs & (1 << bit)) !== 0;
  for (const [index, slider] of sliders.entries()) {
    if (isFree(slider)) slider.valueAsNumber = state.millivolts[index];
    setText(`ain${index + 1}-value`, `${(state.millivolts[index] / 1000).toFixed(2)} V`);
  }
}

async function poll(): Promise<void> {
  let pause = POLL_MS;
  try {
    const state: PageState = await (await fetch(`state?after=${shown.line}${pointerQuery()}`)).json();
    showControls(state);
    showMacros(state.macros);
    showLog(state.log);
    showAreas(state);
    showDot(state.dot);
    if (state.frame !== shown.frame) await showScreen(state);
    shown = { frame: state.frame, line: state.log.at(-1)?.id ?? shown.line };
  } catch {
    setText('problems', 'edipc simulate is not running.');
    shown = { frame: -1, line: 0 };
    pause = 1000;
  }
  setTimeout(poll, pause);
}

wireControls();
wireScreen();
wirePrompts();
wireLog();
void poll();
