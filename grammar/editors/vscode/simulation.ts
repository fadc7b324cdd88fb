import { spawn } from 'node:child_process';
import type { Launch } from './find-edipc.js';

/** The end of the messages is enough to show why edipc stopped, and each saved change adds more of them. */
const MAX_MESSAGES_LENGTH = 8000;

export interface Addresses {
  page: string;
  serialPort: string;
}

/** A running `edipc simulate`. */
export interface Simulation {
  /** Undefined if edipc ended before it served the page. */
  started: Promise<Addresses | undefined>;
  /** What edipc printed about its end, or else its exit status. */
  ended: Promise<string>;
  stop(): void;
}

export function simulateArguments(source: string): string[] {
  return ['simulate', source, '--embed', '--listen=0'];
}

export function startSimulation({ command, args, options }: Launch, folder: string): Simulation {
  const child = spawn(command, args, { ...options, cwd: folder, windowsHide: true });
  const ended = new Promise<string>((resolve) => {
    let messages = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      messages = (messages + text).slice(-MAX_MESSAGES_LENGTH);
    });
    child.on('error', ({ message }) =>
      resolve(`${command} could not be run (${message}). Check the setting edipc.path.`),
    );
    child.on('close', (status, signal) =>
      resolve(signal ? `It got the signal ${signal}.` : messages.trim() || `Its exit status was ${status}.`),
    );
  });
  const started = new Promise<Addresses | undefined>((resolve) => {
    let output = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      output += text;
      const [, page, serialPort] = /^Page: (\S+)\s+Port: (\S+)\s/m.exec(output) ?? [];
      if (page) resolve({ page, serialPort });
    });
    void ended.then(() => resolve(undefined));
  });
  const stop = (): void => {
    // If a shell or a script started edipc, the signal does not reach edipc, but the end of its input does.
    child.stdin.destroy();
    child.kill();
  };
  return { started, ended, stop };
}
