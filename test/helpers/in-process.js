import { vi } from 'vitest';
import { defineProgram, run } from '../../src/cli/program.ts';

const CLEAN_ENVIRONMENT = { FORCE_COLOR: undefined, NO_COLOR: undefined, TERM: undefined, EDIPC_PORT: undefined };

/**
 * Runs `action`, and returns what it printed and the exit status that it set. It borrows the streams, the environment
 * and the working folder of this process, so only one call may run at a time. `onStderr` sees each write.
 */
export async function captured(action, { cwd, env, isTTY = false, onStderr } = {}) {
  const before = { cwd: process.cwd(), isTTY: process.stderr.isTTY, exitCode: process.exitCode };
  const output = { stdout: '', stderr: '' };
  const spies = ['stdout', 'stderr'].map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      output[name] += text;
      if (name === 'stderr') onStderr?.(text);
      return true;
    }),
  );
  try {
    for (const [name, value] of Object.entries({ ...CLEAN_ENVIRONMENT, ...env })) vi.stubEnv(name, value);
    if (cwd) process.chdir(cwd);
    process.stderr.isTTY = isTTY;
    process.exitCode = 0;
    await action();
    return { status: process.exitCode, ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
    process.chdir(before.cwd);
    process.stderr.isTTY = before.isTTY;
    process.exitCode = before.exitCode;
  }
}

/** Like `edipc` in helpers/process.js, but much quicker, because it starts no process. */
export const edipc = (args, options) => captured(async () => run(await defineProgram(args[0]), args), options);
