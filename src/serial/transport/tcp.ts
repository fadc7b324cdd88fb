import { connect, type Socket } from 'node:net';
import { InputError } from '../../support/errors.js';
import { StreamTransport } from './stream-transport.js';
import type { Transport } from './transport.js';

const CONNECT_TIMEOUT_MS = 5000;

class TcpTransport extends StreamTransport {
  constructor(
    private readonly socket: Socket,
    name: string,
    signal?: AbortSignal,
  ) {
    super(socket, name, signal);
  }

  async close(): Promise<void> {
    this.socket.destroy();
  }
}

export async function openTcp(name: string, signal?: AbortSignal): Promise<Transport> {
  const [, host, port] = /^tcp:\/\/\[?([^\s/[\]]+?)\]?:(\d{1,5})\/?$/i.exec(name) ?? [];
  if (!host || Number(port) < 1 || Number(port) > 65535)
    throw new InputError(`${name} is no address`, 'write it as tcp://host:port');
  const socket = connect({ host, port: Number(port), noDelay: true, timeout: CONNECT_TIMEOUT_MS });
  await new Promise<void>((resolve, reject) => {
    const fail = (cause: string): void => {
      socket.destroy();
      const fix = 'check the address, and that the serial server or edipc simulate --listen is running';
      reject(new InputError(`cannot connect to ${name}: ${cause}`, fix));
    };
    socket.once('connect', resolve).once('timeout', () => fail('no answer'));
    socket.once('error', (error: NodeJS.ErrnoException) =>
      fail(error.code === 'ECONNREFUSED' ? 'nothing is listening there' : error.message),
    );
  });
  socket.setTimeout(0);
  return new TcpTransport(socket, name, signal);
}
