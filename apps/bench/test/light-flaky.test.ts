import { expect, test } from 'vitest';
import { steady } from '../src/arena/load.ts';
import { p95S } from '../src/arena/measures.ts';
import { flaky } from '../src/arena/servers.ts';
import { simulate } from './simulate.ts';

test('light traffic on a server that fails one request in four is seldom slowed for seconds', async () => {
  const scenario = { server: (clock) => flaky(clock, 0.25, 0.05), load: steady(6, 0, 15, (index) => `/item/${index}`) };
  let slowed = 0;
  for (let seed = 1; seed <= 200; seed++) if (p95S((await simulate(scenario, seed)).calls) > 2.5) slowed++;
  // Over 1,500 seeds it is 9%, so 200 give 18, give or take 4.
  expect(slowed).toBeLessThanOrEqual(26);
});
