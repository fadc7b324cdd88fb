import { create, element } from './common.js';
import type { LogLine } from './messages.js';

const LOG_LINES = 500;
const MARKS = { received: '→', sent: '←', refused: '✕', notice: '!', build: '↻' };
const list = element('log');

export function wireLog(): void {
  const raw = element<HTMLInputElement>('raw');
  raw.onchange = (): unknown => list.classList.toggle('as-raw', raw.checked);
  element('clear').onclick = (): void => list.replaceChildren();
}

export function showLog(lines: LogLine[]): void {
  if (lines.length === 0) return;
  // The log does not scroll to the end if the user has scrolled back to read.
  const follows = list.scrollHeight - list.scrollTop - list.clientHeight < 24;
  for (const { seconds, kind, text, raw } of lines) {
    const item = create('li', kind);
    item.append(create('time', '', seconds.toFixed(1)), create('b', '', MARKS[kind]));
    item.append(create('span', 'decoded', text), create('span', 'raw', raw || text));
    list.append(item);
  }
  while (list.childElementCount > LOG_LINES) list.firstChild?.remove();
  if (follows) list.scrollTop = list.scrollHeight;
}
