import { describe, expect, test } from 'vitest';
import { median } from '../src/figures.ts';
import { bucket, workThrough } from './bad-items.ts';

const REFUSALS = [
  ['429 with Retry-After', { status: 429, retryAfter: '1' }],
  ['a bare 429', { status: 429 }],
  ['503', { status: 503 }],
];

describe.each(['item', 'user'])('when one %s in five is always refused', (each) => {
  describe.each(REFUSALS)('with %s', (_, refusal) => {
    test.each([8, 200])('%i workers get all the others served, without a wait', async (workers) => {
      const { served, meanS } = await workThrough({ each, ...refusal, workers, badShare: 0.2, count: 600 });
      expect(served).toBe(1);
      expect(meanS).toBeLessThan(0.05);
    });
  });
});

describe.each([1, 2, 3])('seed %i', (seed) => {
  const job = { count: 300, latencyS: 0.1, seed };

  test.each([4, 16])('%i workers lose no good item though most items get 503', async (workers) => {
    expect((await workThrough({ ...job, each: 'item', status: 503, workers, badShare: 0.6 })).served).toBe(1);
  });

  test('users are served in good time though most others get 429', async () => {
    const { served, meanS } = await workThrough({ ...job, each: 'user', status: 429, perS: 30, badShare: 0.6 });
    expect(served).toBe(1);
    expect(meanS).toBeLessThan(1.5);
  });

  test('a pool stops spending extra attempts on items that never get through', async () => {
    const { requests, tookS } = await workThrough({ ...job, each: 'item', status: 429, workers: 16, badShare: 0.3 });
    // Three attempts at each bad item would make 480 requests, and take 9 s.
    expect(requests).toBeLessThan(480);
    expect(tookS).toBeLessThan(15);
  });
});

test('refusals that come at once are not taken for a full server', async () => {
  const job = { each: 'item', status: 503, workers: 8, badShare: 0.2, count: 1000, refusalS: 0.002 };
  expect((await workThrough(job)).served).toBe(1);
});

test('a real limit is still kept to', async () => {
  const job = { each: 'item', status: 429, workers: 50, badShare: 0.05, count: 1000, limit: bucket(100) };
  const { served, requests } = await workThrough(job);
  expect(served).toBeGreaterThan(0.99);
  expect(requests).toBeLessThan(1800);
});

describe.each(REFUSALS)('a limit, and one item in ten that always gets %s', (_, refusal) => {
  test.each([32, 600])(
    '%i workers usually finish in good time',
    async (workers) => {
      const job = { ...refusal, workers, badShare: 0.1, count: 600, latencyS: 0.06, limit: bucket(40) };
      const times = [];
      for (let seed = 1; seed <= 5; seed++) {
        const { served, tookS } = await workThrough({ ...job, seed });
        expect(served).toBeGreaterThan(0.99);
        times.push(tookS);
      }
      // With three attempts at each bad item, the limit allows 17 s.
      expect(median(times)).toBeLessThan(30);
    },
    120_000,
  );
});

test('broken items leave the others their retry on a flaky server', async () => {
  const job = { each: 'item', status: 500, workers: 8, badShare: 0.2, count: 1000, flaky: 0.05 };
  const { served, requests } = await workThrough(job);
  expect(served).toBeGreaterThan(0.99);
  expect(requests).toBeLessThan(1350);
});

describe('a job that makes one call at a time', () => {
  const job = { workers: 1, count: 100, bad: [10, 30, 50, 70, 90] };
  const minute = { type: 'window', calls: 40, windowS: 60, phase: 1 };

  test.each(REFUSALS)('stops waiting for items that always get %s, once that has proved vain', async (_, refusal) => {
    const first = await workThrough({ ...job, ...refusal, bad: [10, 30] });
    const all = await workThrough({ ...job, ...refusal });
    expect(all.served).toBe(1);
    expect((all.tookS - first.tookS) / 3).toBeLessThan(2.5);
  });

  test('does not give up on dear calls that cheap ones pass, under a silent limit on cost', async () => {
    const costOf = (id) => (id % 4 === 3 ? 40 : 1);
    const limit = { type: 'window', calls: 100, windowS: 20, phase: 1 };
    expect((await workThrough({ ...job, bad: [], status: 429, limit, costOf })).served).toBeGreaterThan(0.98);
  });

  test('waits for each such item as long as the user has asked', async () => {
    expect((await workThrough({ ...job, status: 503, client: { patienceS: 20 } })).tookS).toBeGreaterThan(5 * 20);
  });

  test.each([429, 503])('loses no good item to a limit with no burst, after two that always get %i', async (status) => {
    expect((await workThrough({ ...job, status, bad: [26, 27], limit: bucket(10, 1) })).served).toBe(1);
  });

  test('still waits out a silent window of a minute', async () => {
    expect((await workThrough({ ...job, status: 429, limit: minute })).served).toBeGreaterThan(0.96);
  });
});

test('a pool waits out a silent window of a minute, though some items always get 429', async () => {
  const limit = { type: 'window', calls: 100, windowS: 60, phase: 1 };
  expect((await workThrough({ status: 429, workers: 8, count: 300, badShare: 0.05, limit })).served).toBeGreaterThan(
    0.98,
  );
});
