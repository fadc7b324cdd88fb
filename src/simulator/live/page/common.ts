import type { Step } from '../../script/step.js';

export const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

/** Everything from the project goes in as text, never as markup. */
export function setText(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

export function create(tag: string, className: string, textContent = ''): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent });
}

let sending: Promise<string> = Promise.resolve('');

/** Posts steps in order, so that a release never overtakes its press. Returns the reason if the step is refused. */
export function act(step: Step): Promise<string> {
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(step) };
  sending = sending
    .then(async () => (await fetch('action', request)).text())
    .catch(() => 'edipc simulate is not running.');
  return sending;
}
