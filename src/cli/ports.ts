import { listPorts } from '../link/ports.js';
import { printable } from '../support/words.js';
import { printResult, printStatus } from './output.js';

export async function ports(): Promise<void> {
  const found = await listPorts();
  for (const { path, description } of found) printResult(printable(`${path}\t${description}`.trimEnd()));
  if (found.length === 0)
    printStatus('No serial ports were found. Plug the adapter in; a container needs it passed through.');
}
