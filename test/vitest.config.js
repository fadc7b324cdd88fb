import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The timeout only ends a hang. Speed is the benchmark's business.
  test: { include: ['test/**/*.test.js'], testTimeout: 300_000, hookTimeout: 120_000 },
});
