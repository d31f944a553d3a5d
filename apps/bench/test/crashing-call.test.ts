import { createValveFetch, removeValve } from '@valve-fetch/core';
import { expect, test } from 'vitest';
import { lightResponse } from '../src/worlds/players.ts';
import { VirtualClock } from '../src/worlds/virtual-clock.ts';

const ORIGIN = 'https://fragile.test';
const FATAL_ID = 40;

/** Ten users make 15 calls a second, a quarter of them writes. One call crashes the app behind a proxy each time. */
async function browse(downS, options) {
  const clock = new VirtualClock(1);
  let [upAtS, crashes] = [0, 0];
  const fetch = async (url) => {
    await clock.sleep(0.001);
    if (clock.now() >= upAtS && url.endsWith(`/${FATAL_ID}`)) [upAtS, crashes] = [clock.now() + downS, crashes + 1];
    if (clock.now() >= upAtS) await clock.sleep(0.02);
    return lightResponse(clock.now() < upAtS ? 502 : 200, {});
  };
  const client = createValveFetch({ name: 'fragile', fetch, clock, ...options });
  const call = async (_, id) => {
    await clock.sleep(id / 15);
    const init = { method: id % 4 === 1 ? 'POST' : 'GET', headers: { authorization: `${id % 10}` } };
    return !!(await client(`${ORIGIN}/docs/${id}`, init).catch(() => undefined))?.ok;
  };
  const job = Promise.all(Array.from({ length: 200 }, call));
  await clock.run(job, 3600);
  const lost = (await job).filter((ok) => !ok).length;
  removeValve(`fragile:${ORIGIN}`);
  return { crashes, lost };
}

test.each([
  [0.7, {}],
  [2, {}],
  [4, {}],
  [2, { patienceS: 600 }],
])('a call that takes the server down for %d s gets no extra attempts, with %o', async (downS, options) => {
  const { crashes, lost } = await browse(downS, options);
  expect(crashes).toBe(3);
  expect(lost).toBeLessThan(8);
});

/** Eight workers fetch 1,500 items from an app that answers in 20 ms, unless it `isDown`. Returns how many are lost. */
async function runJob(seed, { isDown, onRequest }) {
  const clock = new VirtualClock(seed);
  const fetch = async (url) => {
    await clock.sleep(0.002);
    if (!isDown(clock.now())) await (onRequest?.(url, clock) ?? clock.sleep(0.02 + 0.005 * clock.random()));
    return lightResponse(isDown(clock.now()) ? 502 : 200, {});
  };
  const client = createValveFetch({ name: 'fragile', fetch, clock });
  let [next, lost] = [0, 0];
  const work = async () => {
    while (next < 1500) if (!(await client(`${ORIGIN}/docs/${next++}`).catch(() => undefined))?.ok) lost++;
  };
  await clock.run(Promise.all(Array.from({ length: 8 }, work)), 3600);
  removeValve(`fragile:${ORIGIN}`);
  return lost;
}

test.each([0.005, 0.1])('in a job, a call that takes %d s to crash the server is soon given up on', async (fuseS) => {
  let crashes = 0;
  for (let seed = 1; seed <= 10; seed++) {
    let upAtS = 0;
    const crash = async (clock) => {
      await clock.sleep(fuseS);
      [upAtS, crashes] = [clock.now() + 2 + 0.3 * clock.random(), crashes + 1];
    };
    const onRequest = (url, clock) => (url.endsWith(`/${FATAL_ID}`) ? crash(clock) : undefined);
    expect(await runJob(seed, { isDown: (nowS) => nowS < upAtS, onRequest })).toBeLessThan(5);
  }
  expect(crashes / 10).toBeLessThan(3.5);
});

test.each([0.6, 0.75, 0.9])('a job sees a server that is back for only %d s between restarts', async (upS) => {
  const isDown = (nowS) => nowS > 1 && nowS < 13 && (nowS - 1) % 3 < 3 - upS;
  expect(await runJob(1, { isDown })).toBe(0);
});

test('a window that shuts again and again does not pass for crashes', async () => {
  for (let seed = 1; seed <= 30; seed++) {
    const clock = new VirtualClock(seed);
    const servedAtS = [];
    const fetch = async () => {
      await clock.sleep(0.06 * clock.random());
      if (servedAtS.filter((atS) => atS > clock.now() - 1).length >= 10) throw new TypeError('Failed to fetch');
      servedAtS.push(clock.now());
      return lightResponse(200, {});
    };
    const client = createValveFetch({ name: 'fragile', fetch, clock });
    await clock.run(Promise.allSettled(Array.from({ length: 40 }, (_, id) => client(`${ORIGIN}/docs/${id}`))), 3600);
    removeValve(`fragile:${ORIGIN}`);
    expect(servedAtS).toHaveLength(40);
  }
});
