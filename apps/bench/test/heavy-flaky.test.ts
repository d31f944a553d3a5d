import { describe, expect, test } from 'vitest';
import { bucket, workThrough } from './bad-items.ts';

const SEEDS = [1, 2, 3, 4, 5, 6];

async function onAverage(job) {
  const sums = { served: 0, requestsPerCall: 0 };
  for (const seed of SEEDS) {
    const { served, requests } = await workThrough({ ...job, seed, refusalS: 0.004 });
    sums.served += served;
    sums.requestsPerCall += requests / job.count;
  }
  return { served: sums.served / SEEDS.length, requestsPerCall: sums.requestsPerCall / SEEDS.length };
}

describe.each([429, 503])('a limit that answers with a bare %i', (status) => {
  test('is not taken for flakiness at one call a second', async () => {
    const { served, requestsPerCall } = await onAverage({ status, count: 150, workers: 8, limit: bucket(1) });
    expect(served).toBe(1);
    expect(requestsPerCall).toBeLessThan(1.25);
  });

  test('is kept to on a server that also fails 40% of requests at random', async () => {
    const job = { status, count: 300, workers: 16, limit: bucket(10, 3), flaky: 0.4 };
    const { served, requestsPerCall } = await onAverage(job);
    expect(served).toBeGreaterThan(0.99);
    expect(requestsPerCall).toBeLessThan(2.3);
  });

  test('is learned when it follows heavy flakiness', async () => {
    const job = { status, count: 500, workers: 16, limit: bucket(20, 1), flaky: 0.5, turnsAtId: 100 };
    const { served, requestsPerCall } = await onAverage(job);
    expect(served).toBeGreaterThan(0.985);
    expect(requestsPerCall).toBeLessThan(1.7);
  });
});
