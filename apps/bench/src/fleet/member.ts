// One process of a fleet that has no limits set.
import { createValveFetch } from '@valve-fetch/core';
import { redisShare } from '@valve-fetch/redis';
import { Redis } from 'ioredis';

export { warmUp } from '../limiters/caller.ts';

export interface Tally {
  calls: number;
  successes: number;
  /** Those that came before the time was up. */
  successesInTime: number;
  refusals: number;
}

let redis: Redis | undefined;

export async function connect(port: number): Promise<void> {
  redis = new Redis({ host: '127.0.0.1', port });
  await redis.ping();
}

/** Keeps `workers` calls going for a while, and lets the last ones finish. It shares if it has been connected. */
export async function work(
  name: string,
  origin: string,
  member: number,
  workers: number,
  forS: number,
): Promise<Tally> {
  const tally = { calls: 0, successes: 0, successesInTime: 0, refusals: 0 };
  const untilMs = performance.now() + forS * 1000;
  const counting: typeof fetch = async (input, init) => {
    const response = await fetch(input, init);
    if (!response.ok) tally.refusals++;
    return response;
  };
  const api = createValveFetch({ name, fetch: counting, share: redis && redisShare(redis) });
  const worker = async (): Promise<void> => {
    while (performance.now() < untilMs) {
      const isServed = await api(`${origin}/items/${++tally.calls}?member=${member}`)
        .then((response) => response.arrayBuffer().then(() => response.ok))
        .catch(() => false);
      if (isServed) tally.successes++;
      if (isServed && performance.now() < untilMs) tally.successesInTime++;
    }
  };
  await Promise.all(Array.from({ length: workers }, worker));
  return tally;
}
