import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // Loading the source again for each file would take longer than most tests, so tests leave no global state changed.
    isolate: false,
    maxWorkers: availableParallelism(),
    // The timeout only ends a hang. Speed is the benchmark's business.
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
