import { statSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import path from 'node:path';
import { edipc, startSimulator } from '../../test/helpers/process.js';
import { photoProject } from './projects.js';

const BYTES_PER_MS = 115_200 / 10 / 1000;

/** Passes bytes on when a serial line would have carried the last of them. Blocking is fine: only one side talks. */
function pace(from, to) {
  from.on('data', (bytes) => {
    const arrival = performance.now() + bytes.length / BYTES_PER_MS;
    // A timer is late by a millisecond or two, which would count against the product.
    while (performance.now() < arrival);
    to.write(bytes);
  });
}

async function startRelay(port, paced) {
  const relay = { hostBytes: 0 };
  const server = createServer({ noDelay: true }, (host) => {
    const display = connect({ host: '127.0.0.1', port: Number(port.split(':').at(-1)), noDelay: true });
    host.on('data', (bytes) => {
      relay.hostBytes += bytes.length;
    });
    for (const [from, to] of [
      [host, display],
      [display, host],
    ]) {
      if (paced) pace(from, to);
      else from.pipe(to);
      from.on('close', () => to.destroy()).on('error', () => to.destroy());
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return Object.assign(relay, { port: `tcp://127.0.0.1:${server.address().port}`, close: () => server.close() });
}

export async function measureUploads(cwd) {
  const run = async (...args) => {
    const { status, stderr } = await edipc([...args, '--quiet'], { cwd });
    if (status !== 0) throw new Error(stderr);
  };
  const size = (name) => statSync(path.join(cwd, name)).size;
  const simulator = await startSimulator(['--target', 'eDIPTFT43-A']);
  const [paced, counted] = [await startRelay(simulator.port, true), await startRelay(simulator.port, false)];
  try {
    await run('build', (await photoProject(cwd, 2)).source, '-o', 'paced.df');
    const started = performance.now();
    await run('flash', 'paced.df', '--port', paced.port);
    const lineShare = size('paced.df') / (performance.now() - started) / BYTES_PER_MS;

    const project = await photoProject(cwd, 4);
    await run('build', project.source, '-o', 'old.df');
    await run('build', project.write('bold'), '-o', 'new.df');
    await run('flash', 'old.df', '--port', simulator.port);
    await run('flash', 'new.df', '--since', 'old.df', '--port', counted.port);
    return {
      lineShare,
      pacedBytes: size('paced.df'),
      sinceShare: counted.hostBytes / size('new.df'),
      sinceBytes: size('new.df'),
    };
  } finally {
    paced.close();
    counted.close();
    await simulator.stop();
  }
}
