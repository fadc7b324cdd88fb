// Prints how soon diagnostics follow a keystroke in the greenhouse demo, beside the time of a cold build.
import { readFileSync } from 'node:fs';
import { startEditorWithProcess } from '../../test/helpers/lsp-client.js';
import { edipc, ROOT } from '../../test/helpers/process.js';

const folder = `${ROOT}fixtures/demos/greenhouse`;

async function report(what, inputs, action) {
  const times = [];
  for (const input of inputs) {
    const start = performance.now();
    await action(input);
    times.push(Math.round(performance.now() - start));
  }
  times.sort((a, b) => a - b);
  console.log(`${what}: median ${times[times.length >> 1]} ms, slowest ${times.at(-1)} ms of ${times.length}`);
}

await report('cold build', Array(5), () => edipc(['build', `${folder}/main.kmc`, '-o', '-']));

const editor = await startEditorWithProcess(folder);
const text = readFileSync(`${folder}/main.kmc`, 'utf8');
const type = (line) => editor.type('main.kmc', text + line);
const prefixesOf = (line) => Array.from(line, (_, index) => line.slice(0, index + 1));
await type('');
await report('keystroke', prefixesOf('#ZL 10, 20, "Open the window" ; a line, key by key'), type);
await report('new character', [...'őűşğåøðþ'], (character) => type(`#ZL 10, 20, "${character}"`));
await editor.stop();
