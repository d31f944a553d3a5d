import { describe, expect, test } from 'vitest';
import { bucket, workThrough } from './bad-items.ts';

// Calls that come like clockwork fall into step with a limit, so that their retries fail far more often than new calls do.
describe.each([429, 503])('a bucket that answers %i', (status) => {
  describe.each([1, 4, 18])('with a burst of %i', (burst) => {
    test.each([1.1, 1.45, 1.9])('serves calls that come evenly at %f times its rate', async (times) => {
      const job = { status, limit: bucket(12, burst), perS: 12 * times, count: 240, latencyS: 0.06, refusalS: 0.002 };
      const { served, requests } = await workThrough(job);
      expect(served).toBeGreaterThan(0.99);
      expect(requests).toBeLessThan(1.3 * job.count);
    });
  });
});

test.each([0.2, 0.5, 0.9])('a window of a second with Retry-After is seldom wasted (phase %f)', async (phase) => {
  const limit = { type: 'window', calls: 40, windowS: 1, phase };
  const job = { status: 429, retryAfter: '1', limit, workers: 12, count: 1200, latencyS: 0.05, refusalS: 0.002 };
  const { served, requests, tookS } = await workThrough(job);
  expect(served).toBe(1);
  expect(requests).toBeLessThan(1.2 * job.count);
  expect(tookS).toBeLessThan(1.3 * 30);
});
