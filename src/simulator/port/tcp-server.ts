import { createServer, type Server } from 'node:net';
import { latin1Text } from '../../support/bytes.js';
import type { LiveDisplay } from './live-display.js';

const PUSH_INTERVAL_MS = 20;
/** Any web page can have a browser post to a loopback port, with commands in the body. */
const HTTP_REQUEST = /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS) \//;

/** The display's serial port over TCP. Like a cable, it serves one host: a new one takes over. */
export function createPortServer(live: LiveDisplay): Server {
  let unplug: (() => void) | undefined;
  return createServer({ noDelay: true }, (socket) => {
    let pusher: NodeJS.Timeout | undefined;
    const send = (bytes: Uint8Array): unknown => bytes.length > 0 && socket.write(bytes);
    socket.on('error', () => socket.destroy()).on('close', () => clearInterval(pusher));
    socket.once('data', (first: Buffer) => {
      if (HTTP_REQUEST.test(latin1Text(first, 0, 16))) return socket.destroy();
      unplug?.();
      unplug = (): unknown => socket.destroy();
      if (live.port.disconnected) live.reconnect();
      pusher = setInterval(() => send(live.port.pending()), PUSH_INTERVAL_MS);
      const receive = (bytes: Buffer): void => {
        live.tick();
        send(live.port.receive(bytes));
        if (live.port.disconnected) socket.destroy();
      };
      receive(first);
      return socket.on('data', receive);
    });
  });
}
