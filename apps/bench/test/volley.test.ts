import { expect, test } from 'vitest';
import { workThrough } from './bad-items.ts';

const RUNS = 60;

test('a pace seldom stays low on a server that fails half of its requests at random', async () => {
  const job = { status: 503, flaky: 0.5, count: 400, perS: 40, latencyS: 0.1, refusalS: 0.005 };
  let waitedS = 0;
  for (let seed = 1; seed <= RUNS; seed++) waitedS += (await workThrough({ ...job, seed })).meanS / RUNS;
  expect(waitedS).toBeLessThan(2);
}, 120_000);
