import type { Server } from 'node:net';
import { InputError } from '../../support/errors.js';

export const LOOPBACK = '127.0.0.1';

/** Listens for connections from this computer only. Returns the TCP port, which the system chooses if `port` is 0. */
export function listenOnLoopback(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const cause = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
      reject(new InputError(`cannot listen on port ${port}: ${cause}`, 'choose another port, or 0 for any free port'));
    });
    server.listen(port, LOOPBACK, () => resolve((server.address() as { port: number }).port));
  });
}
