import { vi } from 'vitest';

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const until = (condition) => vi.waitUntil(condition, { timeout: 10_000, interval: 5 });

/** Collects garbage, and lets finalizers run. */
export async function collectGarbage() {
  for (let round = 0; round < 3; round++) {
    await sleep(5);
    globalThis.gc();
  }
  await sleep(5);
}
