import { createValveFetch, removeValve } from '@valve-fetch/core';
import { expect, test } from 'vitest';
import { lightResponse } from '../src/worlds/players.ts';
import { VirtualClock } from '../src/worlds/virtual-clock.ts';

const ORIGIN = 'https://backends.test';
const RESET_S = 30;

test.each([3, 4, 6])('one spent backend of %i holds up only the calls that it refused', async (backends) => {
  const clock = new VirtualClock(1);
  const refused = new Set();
  let requests = 0;
  const fetch = async (url) => {
    const leftS = RESET_S - clock.now();
    const isSpent = ++requests % backends === 0 && leftS > 0;
    await clock.sleep(0.02);
    if (!isSpent) return lightResponse(200, {});
    refused.add(url);
    return lightResponse(429, { 'retry-after': `${Math.ceil(leftS)}` });
  };
  const client = createValveFetch({ name: 'backends', fetch, clock });
  const call = async (_, id) => {
    const url = `${ORIGIN}/items/${id}`;
    await clock.sleep(id / 10);
    const { ok } = await client(url);
    return { ok, url, tookS: clock.now() - id / 10 };
  };

  const job = Promise.all(Array.from({ length: 250 }, call));
  await clock.run(job, 600);
  removeValve(`backends:${ORIGIN}`);

  const calls = await job;
  expect(calls.every(({ ok }) => ok)).toBe(true);
  expect(Math.max(...calls.filter(({ url }) => !refused.has(url)).map(({ tookS }) => tookS))).toBeLessThan(2);
});
