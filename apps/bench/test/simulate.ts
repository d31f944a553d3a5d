import { createValveFetch, getValve, removeValve } from '@valve-fetch/core';
import { testClock } from '../../../packages/core/test/support/test-clock.ts';
import { play } from '../src/arena/load.ts';

const ORIGIN = 'http://arena.test';

/** Plays a scenario on simulated time, with up to 2 ms of random network delay each way. */
export async function simulate(scenario, seed, { plain = false, listener = undefined } = {}) {
  const clock = testClock(seed);
  const server = scenario.server(clock);
  const requests = [];
  const travel = (arrive) => clock.timer(arrive, 0.0005 + 0.0015 * clock.random());

  const network = (url) =>
    new Promise((resolve, reject) => {
      const path = url.slice(ORIGIN.length);
      requests.push({ atS: clock.now(), path });
      const [fromS, untilS] = scenario.refusing ?? [];
      if (clock.now() >= fromS && clock.now() < untilS) return travel(() => reject(new TypeError('refused')));
      const answer = ({ status, headers = {} }) =>
        resolve({ status, body: null, headers: { get: (name) => headers[name] ?? null } });
      travel(() => server(path, (reply) => travel(() => answer(reply))));
    });

  const { timeoutS, deadlineS } = scenario.patience ?? {};
  const client = plain
    ? network
    : createValveFetch({ name: 'arena', fetch: network, clock, failureByTimeoutS: timeoutS, deadlineS });
  const get = async (path) => {
    const response = client(ORIGIN + path);
    if (listener) getValve(`arena:${ORIGIN}`).on(listener);
    return (await response).status === 200;
  };
  const calls = await clock.until(play(clock, 0, scenario.load, get));
  const stats = getValve(`arena:${ORIGIN}`)?.stats();
  removeValve(`arena:${ORIGIN}`);
  return { calls, requests, stats };
}

/** `ARENA_SEEDS=10 npx vitest run apps/bench` tries ten times as many seeds. */
export const SEED_FACTOR = Number(process.env.ARENA_SEEDS ?? 1);
