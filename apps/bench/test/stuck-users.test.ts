import { createValveFetch, removeValve } from '@valve-fetch/core';
import { describe, expect, test } from 'vitest';
import { createMeter } from '../src/worlds/meters.ts';
import { lightResponse } from '../src/worlds/players.ts';
import { VirtualClock } from '../src/worlds/virtual-clock.ts';

const ORIGIN = 'https://users.test';

/** For 30 s, users picked at random ask for `/me` 20 times a second. `refusalOf(user, nowS)` gives a status and headers. */
async function browse(users, refusalOf, seed = 1) {
  const clock = new VirtualClock(seed);
  let requests = 0;
  const fetch = async (_url, { headers }) => {
    requests++;
    const refusal = refusalOf(Number(headers.authorization), clock.now());
    await clock.sleep((refusal ? 0.004 : 0.03) * (0.5 + clock.random()));
    return lightResponse(refusal?.status ?? 200, refusal?.headers ?? {});
  };
  const client = createValveFetch({ name: 'users', fetch, clock });
  const call = async (_, index) => {
    await clock.sleep(index / 20);
    const user = Math.floor(clock.random() * users);
    const response = await client(`${ORIGIN}/me`, { headers: { authorization: `${user}` } }).catch(() => undefined);
    return { user, ok: !!response?.ok, tookS: clock.now() - index / 20 };
  };
  const job = Promise.all(Array.from({ length: 600 }, call));
  await clock.run(job, 1e6);
  const calls = await job;
  removeValve(`users:${ORIGIN}`);
  return { calls, requestsPerCall: requests / calls.length };
}

const longestS = (calls) => Math.max(...calls.map(({ tookS }) => tookS));
const TOLD_TO_WAIT = { status: 429, headers: { 'retry-after': '10' } };

describe.each([
  ['a 503', { status: 503 }],
  ['a 500', { status: 500 }],
  ['a bare 429', { status: 429 }],
  ['a 429 with Retry-After', TOLD_TO_WAIT],
])('users who always get %s', (_name, refusal) => {
  test.each([
    [10, 20],
    [80, 100],
    [1500, 3000],
  ])('hold up no other, when they are %i of %i', async (stuck, users) => {
    const { calls } = await browse(users, (user, nowS) => (nowS > 2 && user < stuck ? refusal : undefined));
    const others = calls.filter(({ user }) => user >= stuck);
    expect(others.filter(({ ok }) => !ok)).toEqual([]);
    expect(longestS(others)).toBeLessThan(1);
  });
});

// Plain fetch gets 72% through. A 503 has only 5 s of patience, which can run out while new users take the room.
test.each([
  [429, 1],
  [503, 0.9],
])('a limit that all users share is still learned from a %i', async (status, leastShare) => {
  const meter = createMeter({ type: 'bucket', perS: 14, burst: 14 });
  const { calls, requestsPerCall } = await browse(100, (_user, nowS) =>
    meter.waitS(nowS) ? { status } : void meter.take(nowS, 0),
  );
  expect(calls.filter(({ ok }) => ok).length / calls.length).toBeGreaterThanOrEqual(leastShare);
  expect(requestsPerCall).toBeLessThan(1.25);
});

test('the backlog of a user who is told to wait again and again ends together, not one call for each pause', async () => {
  const { calls } = await browse(1, (_user, nowS) => (nowS > 2 ? TOLD_TO_WAIT : undefined));
  expect(longestS(calls)).toBeLessThan(100);
});

test('a backlog outlasts two long pauses', async () => {
  const refusal = { status: 503, headers: { 'retry-after': '40' } };
  const { calls } = await browse(1, (_user, nowS) => (nowS > 2 && nowS < 70 ? refusal : undefined));
  expect(calls.filter(({ ok }) => ok).length).toBeGreaterThan(590);
});
