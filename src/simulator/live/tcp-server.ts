import { createServer, type Server, type Socket } from 'node:net';
import { DC1, DC2, NAK } from '../../serial/protocol/packets.js';
import { latin1Text } from '../../support/bytes.js';
import type { LiveDisplay } from './live-display.js';

const PUSH_INTERVAL_MS = 20;
/** Such requests are dropped, because any web site could make the browser post commands to a port on this computer. */
const HTTP_REQUEST = /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS) \//;
/** A host that leaves more than this unread misses what follows, as it would on a cable. */
const MAX_UNREAD = 1 << 22;

/**
 * The display's serial port over TCP. Every connection receives what the display sends.
 * As on a cable, only one host sends: a new connection takes over with its first byte, and the previous one is closed.
 */
export function createPortServer(live: LiveDisplay): Server {
  const listeners = new Set<Socket>();
  let sender: Socket | undefined;
  let hasSentPacket = false;
  const send = (bytes: Uint8Array): void => {
    if (bytes.length === 0) return;
    for (const socket of listeners) if (socket.writable && socket.writableLength <= MAX_UNREAD) socket.write(bytes);
  };
  const receive = (socket: Socket, bytes: Buffer): void => {
    if (socket !== sender) {
      hasSentPacket = false;
      sender?.destroy();
      sender = socket;
      if (live.port.disconnected) live.reconnect();
    }
    live.tick();
    const answer = live.port.receive(bytes);
    send(answer);
    hasSentPacket ||= bytes.includes(DC1) || bytes.includes(DC2);
    if (live.usesProtocol && !hasSentPacket)
      live.log.add(
        'refused',
        'not understood: bytes outside a packet. Send packets, or simulate with --no-protocol',
        bytes,
      );
    else if (live.usesProtocol && answer.length === 1 && answer[0] === NAK)
      live.log.add('refused', 'a packet was answered with NAK', bytes);
    if (live.port.disconnected) socket.destroy();
  };

  return createServer({ noDelay: true }, (socket) => {
    listeners.add(socket);
    const pusher = setInterval(() => socket.writable && send(live.port.pending()), PUSH_INTERVAL_MS);
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      clearInterval(pusher);
      listeners.delete(socket);
    });
    socket.on('data', (bytes: Buffer) => {
      if (socket !== sender && HTTP_REQUEST.test(latin1Text(bytes, 0, 16))) socket.destroy();
      else live.survive(() => receive(socket, bytes));
    });
  });
}
