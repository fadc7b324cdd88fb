// The script of the live page, which runs in the browser. It polls the server for the display's state, and posts what
// the user does as steps. The server is page-server.ts.
import { act, create, element, setText } from './common.js';
import type { LogLine, PageState, Problem } from './messages.js';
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

pageSwitch.append(...Array.from({ length: 16 }, (_, page) => new Option(String(page), String(page))));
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

let shownProblems = '';

function showProblems(problems: Problem[]): void {
  // An unchanged list is left alone, so that its text can be selected and copied.
  if (JSON.stringify(problems) === shownProblems) return;
  shownProblems = JSON.stringify(problems);
  const items = problems.map(({ severity, place, message, excerpt, fix }) => {
    const item = create('div', `problem is-${severity}`);
    item.append(create('b', '', place ? `${place}: ${severity}` : severity), create('div', '', message));
    if (excerpt) {
      const line = create('code', '');
      line.append(excerpt[0], create('mark', '', excerpt[1]), excerpt[2]);
      item.append(line);
    }
    if (fix) item.append(create('p', '', `fix: ${fix}`));
    return item;
  });
  element('problems').replaceChildren(...items);
}

function showControls(state: PageState): void {
  document.title = `${state.title || state.display} - edipc`;
  setText('title', state.title || state.display);
  setText('model', `${state.display}, ${state.width} × ${state.height}`);
  showProblems(state.problems);
  setText('status', `Backlight ${state.brightness}%${state.buzzer ? ', buzzer on' : ''}`);
  setText('steps', state.steps ? `Saving a file replays ${state.steps} ${state.steps === 1 ? 'step' : 'steps'}` : '');
  element('screen').style.filter = `brightness(${0.35 + 0.0065 * state.brightness})`;
  for (const [name, has] of Object.entries(state.features)) element(`has-${name}`).hidden = !has;
  // The control that has the focus is left alone, because the server may not have its new value yet.
  const isFree = (control: HTMLElement): boolean => document.activeElement !== control;
  for (const [page, name] of state.pages.entries())
    if (pageSwitch.options[page].text !== name) pageSwitch.options[page].text = name;
  if (isFree(pageSwitch)) pageSwitch.value = String(state.page);
  for (const [bit, box] of inputBoxes.entries()) if (isFree(box)) box.checked = (state.inputs & (1 << bit)) !== 0;
  for (const [bit, box] of outputBoxes.entries()) box.checked = (state.outputs & (1 << bit)) !== 0;
  for (const [index, slider] of sliders.entries()) {
    if (isFree(slider)) slider.valueAsNumber = state.millivolts[index];
    setText(`ain${index + 1}-value`, `${(state.millivolts[index] / 1000).toFixed(2)} V`);
  }
}

const LOG_LINES = 500;
const MARKS = { received: '→', sent: '←', refused: '✕', warning: '!', build: '↻' };
const log = element('log');

const raw = element<HTMLInputElement>('raw');
raw.onchange = (): unknown => log.classList.toggle('as-raw', raw.checked);
element('clear').onclick = (): void => log.replaceChildren();

function showLog(lines: LogLine[]): void {
  if (lines.length === 0) return;
  // The log does not scroll to the end if the user has scrolled back to read.
  const follows = log.scrollHeight - log.scrollTop - log.clientHeight < 24;
  for (const { id, seconds, kind, text, raw, replacesFrom } of lines) {
    if (replacesFrom !== undefined)
      for (const old of log.querySelectorAll<HTMLElement>('li.received'))
        if (Number(old.dataset.id) >= replacesFrom) old.remove();
    const item = create('li', kind);
    item.dataset.id = String(id);
    item.append(create('time', '', seconds.toFixed(1)), create('b', '', MARKS[kind]));
    item.append(create('span', 'decoded', text), create('span', 'raw', raw || text));
    log.append(item);
  }
  while (log.childElementCount > LOG_LINES) log.firstChild?.remove();
  if (follows) log.scrollTop = log.scrollHeight;
}

const commands = element<HTMLTextAreaElement>('commands');
const macro = element<HTMLInputElement>('macro');
const history: string[] = [];
let recalled = 0;
let listed = '';

/** A refused text stays in its box, so that the user can correct it. */
async function submit(type: 'commands' | 'macro', box: HTMLTextAreaElement | HTMLInputElement): Promise<void> {
  const text = box.value;
  if (!text.trim()) return;
  if (box === commands && history.at(-1) !== text) history.push(text);
  recalled = history.length;
  const refusal = await act({ type, text });
  setText('refusal', refusal);
  if (!refusal && box.value === text) box.value = '';
}

function onKey(event: KeyboardEvent): void {
  const { value, selectionStart } = commands;
  const goesBack = event.key === 'ArrowUp' && !value.slice(0, selectionStart).includes('\n') && recalled > 0;
  const goesOn = event.key === 'ArrowDown' && !value.slice(selectionStart).includes('\n') && recalled < history.length;
  if (event.key === 'Enter' && !event.shiftKey && !event.isComposing) void submit('commands', commands);
  else if (goesBack || goesOn) {
    recalled += goesBack ? -1 : 1;
    commands.value = history[recalled] ?? '';
  } else return;
  event.preventDefault();
}

commands.onkeydown = onKey;
macro.onkeydown = ({ key }): void => void (key === 'Enter' && submit('macro', macro));
// An error message hides the pixel's source line, so pointing at the screen removes the message too.
commands.oninput = macro.oninput = element('stage').onpointermove = (): void => setText('refusal', '');
element('send').onclick = (): unknown => submit('commands', commands);
element('run-macro').onclick = (): unknown => submit('macro', macro);

function showMacros(names: string[]): void {
  if (names.join() === listed) return;
  listed = names.join();
  element('macros').replaceChildren(...names.map((name) => new Option('', name)));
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
    showProblems([{ severity: 'error', message: 'edipc simulate is not running.' }]);
    shown = { frame: -1, line: 0 };
    pause = 1000;
  }
  setTimeout(poll, pause);
}

wireScreen();
void poll();
