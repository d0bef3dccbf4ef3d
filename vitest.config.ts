import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These are slow, and seldom fail alone. CI runs them.
    exclude: process.env.DOCKETRY_TEST_ALL ? [] : ['test/release/**'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    isolate: false,
    // Most of what a test allocates dies young, and is then never copied.
    execArgv: ['--max-semi-space-size=64'],
    maxWorkers: '100%',
  },
});
