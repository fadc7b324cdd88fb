import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const EDIPC = `${ROOT}bin/edipc.js`;

/** Starts a program. `until` waits for its output to match, and `done` for its end. */
export function start(command, args, { input, env, ...options } = {}) {
  const child = spawn(command, args, { env: { PATH: process.env.PATH, HOME: process.env.HOME, ...env }, ...options });
  const output = { stdout: '', stderr: '' };
  const checks = new Set();
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
      for (const check of checks) check();
    });
  }
  child.stdin.end(input);
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  const until = (pattern) =>
    new Promise((resolve, reject) => {
      const check = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) resolve(match);
      };
      checks.add(check);
      check();
      done.then(
        () => reject(new Error(`${command} ended without ${pattern}:\n${output.stdout}${output.stderr}`)),
        reject,
      );
    });
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return done;
  };
  return { output, done, until, stop };
}

export const startEdipc = (args, options) => start(process.execPath, [EDIPC, ...args], options);
export const edipc = (args, options) => startEdipc(args, options).done;

/** A running `edipc simulate`, with the addresses that it printed. */
export async function startSimulator(args, options) {
  const running = startEdipc(['simulate', '--listen', '0', ...args], options);
  const [, url, port] = await running.until(/Page: (\S+)\nPort: (\S+)\n/);
  return { ...running, url, port };
}
