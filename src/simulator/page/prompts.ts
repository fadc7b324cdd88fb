import { act, element, setText } from './common.js';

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

export function wirePrompts(): void {
  commands.onkeydown = onKey;
  macro.onkeydown = ({ key }): void => void (key === 'Enter' && submit('macro', macro));
  // An error message hides the pixel's source line, so pointing at the screen removes the message too.
  commands.oninput = macro.oninput = element('stage').onpointermove = (): void => setText('refusal', '');
  element('send').onclick = (): unknown => submit('commands', commands);
  element('run-macro').onclick = (): unknown => submit('macro', macro);
}

export function showMacros(names: string[]): void {
  if (names.join() === listed) return;
  listed = names.join();
  element('macros').replaceChildren(...names.map((name) => new Option('', name)));
}
