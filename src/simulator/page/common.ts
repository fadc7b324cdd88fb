import type { PageAction } from './messages.js';

export const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

/** Everything from the project goes in as text, never as markup. */
export function setText(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

export function create(tag: string, className: string, textContent = ''): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent });
}

let sending: Promise<string> = Promise.resolve('');

/** One after the other, so that a release never overtakes its press. Gives the reason if it is refused. */
export function act(action: PageAction): Promise<string> {
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(action) };
  sending = sending
    .then(async () => (await fetch('action', request)).text())
    .catch(() => 'edipc simulate is not running.');
  return sending;
}
