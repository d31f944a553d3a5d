import { describe, expect, test } from 'vitest';
import { steady } from '../src/arena/load.ts';
import { p95S } from '../src/arena/measures.ts';
import { constant } from '../src/arena/servers.ts';
import { simulate } from './simulate.ts';

const item = (index) => `/item/${index}`;

/** Fails the first request for each path, and every request from `diesAtS` on. */
function cold(clock, status, diesAtS = Infinity) {
  const warm = new Set();
  return (path, respond) => {
    const serves = warm.has(path) && clock.now() < diesAtS;
    warm.add(path);
    constant(clock, 0.03, { status: serves ? 200 : status })(path, respond);
  };
}

describe.each([429, 500, 503])('a server that answers the first request for each thing with %i', (status) => {
  test.each([2, 20, 100])('serves every one of %i calls a second, on the second try', async (perS) => {
    const { calls, requests } = await simulate(
      { server: (clock) => cold(clock, status), load: steady(perS, 0, 20, item) },
      1,
    );
    expect(calls.filter(({ ok }) => !ok)).toEqual([]);
    expect(requests).toHaveLength(2 * calls.length);
    expect(p95S(calls)).toBeLessThan(3);
  });

  test('is still spared when it dies', async () => {
    const { calls, requests } = await simulate(
      { server: (clock) => cold(clock, status, 10), load: steady(20, 0, 30, item) },
      1,
    );
    const after = (all) => all.filter(({ atS }) => atS > 15).length;
    expect(after(requests) / after(calls)).toBeLessThan(0.25);
  });
});
