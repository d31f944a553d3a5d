import { createValveFetch, removeValve } from '@valve-fetch/core';
import { expect, test } from 'vitest';
import { createMeter } from '../src/worlds/meters.ts';
import { lightResponse } from '../src/worlds/players.ts';
import { VirtualClock } from '../src/worlds/virtual-clock.ts';

const ORIGIN = 'https://crowded.test';
const LATENCY_S = 0.05;

const work = (clock) => clock.sleep(LATENCY_S + 0.003 * clock.random());

/** As HAProxy's `maxconn` with `timeout queue`. */
const slotsWithQueue = (slots, queueS) => (clock) => {
  const queue = new Set();
  let busy = 0;
  const turn = () =>
    new Promise((resolve) => {
      queue.add(resolve);
      clock.timer(() => queue.delete(resolve) && resolve(false), queueS);
    });
  return async () => {
    if (busy < slots) busy++;
    else if (!(await turn())) return false;
    await work(clock);
    const [next] = queue;
    if (queue.delete(next)) next(true);
    else busy--;
    return true;
  };
};

/** As nginx's `limit_req` with `nodelay`. */
const rateLimit = (perS, burst) => (clock) => {
  const meter = createMeter({ type: 'bucket', perS, burst });
  return async () => {
    if (meter.waitS(clock.now())) return false;
    meter.take(clock.now(), 0);
    await work(clock);
    return true;
  };
};

/** Each client works through a list of its own. Gives the most calls that one lost, and the time of the slowest. */
async function play(server, { clients = 1, workers, calls }, seed) {
  const clock = new VirtualClock(seed);
  const serve = server(clock);
  const travel = () => clock.sleep(0.0003 + 0.002 * clock.random() ** 3);
  const fetch = async () => {
    const isServed = await travel().then(serve);
    await travel();
    return lightResponse(isServed ? 200 : 503, {});
  };
  const runClient = async (_, nth) => {
    const client = createValveFetch({ name: `client${nth}`, fetch, clock });
    let [next, lost] = [0, 0];
    const runWorker = async () => {
      while (next < calls) if (!(await client(`${ORIGIN}/items/${next++}`).catch(() => ({}))).ok) lost++;
    };
    await clock.sleep(0.02 * clock.random());
    await Promise.all(Array.from({ length: workers }, runWorker));
    removeValve(`client${nth}:${ORIGIN}`);
    return lost;
  };
  const job = Promise.all(Array.from({ length: clients }, runClient));
  await clock.run(job, 600);
  return { lost: Math.max(...(await job)), timeS: clock.now() };
}

async function playSeeds(count, server, job) {
  const runs = [];
  for (let seed = 1; seed <= count; seed++) runs.push(await play(server, job, seed));
  return runs;
}

test('a full server with a short queue loses hardly a call', async () => {
  const runs = await playSeeds(50, slotsWithQueue(4, 0.1), { workers: 32, calls: 400 });
  expect(runs.filter(({ lost }) => lost > 2)).toEqual([]);
});

test('of four clients on one limit, hardly ever is one left far behind, or left with losses', async () => {
  const runs = await playSeeds(100, rateLimit(50, 21), { clients: 4, workers: 4, calls: 100 });
  const leastS = (400 - 21) / 50;
  expect(runs.filter(({ timeS }) => timeS > 2 * leastS).length).toBeLessThanOrEqual(2);
  expect(runs.filter(({ lost }) => lost > 1).length).toBeLessThanOrEqual(4);
});
