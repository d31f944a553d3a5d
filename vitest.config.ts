import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { sourceAliases } from './aliases.config.ts';

export default defineConfig({
  resolve: { alias: sourceAliases },
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  test: {
    include: ['{packages,apps}/*/test/**/*.test.{ts,tsx}'],
    execArgv: ['--expose-gc'],
    // Many tests mostly wait for a server or a child process.
    maxWorkers: Math.min(availableParallelism() + 2, 8),
    testTimeout: 30_000,
    hookTimeout: 30_000,
  },
});
