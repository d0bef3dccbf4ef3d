import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These are slow, and seldom fail alone. CI runs them.
    exclude: process.env.DOCKETRY_TEST_ALL ? [] : ['test/release/**'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    isolate: false,
    // The larger a worker is, the longer it takes to start git. This about halves it.
    execArgv: ['--heap-growing-percent=40'],
    maxWorkers: '100%',
  },
});
