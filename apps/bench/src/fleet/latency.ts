import { setTimeout as sleep } from 'node:timers/promises';
import { createValve, type ValveOptions } from '@valve-fetch/core';
import { redisShare } from '@valve-fetch/redis';
import Bottleneck from 'bottleneck';
import { Redis } from 'ioredis';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import { percentile } from '../figures.ts';

const RATE = 100_000;
const AT_A_TIME = 1000;
const ROUNDS = 5;

/** Runs the work under a limit. */
type Limiter = (work: () => Promise<number>) => Promise<number>;

export interface Latency {
  name: string;
  single: [p50: number, p99: number];
  burst: [p50: number, p99: number];
}

function delayOf(limiter: Limiter): Promise<number> {
  const calledAtMs = performance.now();
  return limiter(async () => performance.now() - calledAtMs);
}

function percentiles(samples: number[]): [number, number] {
  return [percentile(samples, 0.5), percentile(samples, 0.99)];
}

export async function measureLatency(port: number): Promise<Latency[]> {
  const client = new Redis({ host: '127.0.0.1', port });
  const share = redisShare(client);
  const shared = (options: ValveOptions): Limiter => createValve({ ...options, maxReqPerSecond: RATE, share }).run;
  const flexible = new RateLimiterRedis({ storeClient: client, points: RATE, duration: 1 });
  const connection = new Bottleneck.IORedisConnection({ client, Redis } as Bottleneck.IORedisConnectionOptions);
  const bottleneck = new Bottleneck({
    id: 'latency',
    connection,
    maxConcurrent: AT_A_TIME,
    reservoir: RATE,
    reservoirRefreshAmount: RATE,
    reservoirRefreshInterval: 1000,
  });
  await bottleneck.ready();

  const limiters: Record<string, Limiter> = {
    'A bare PING': (work) => client.ping().then(work),
    'valve-fetch, rate': shared({ name: 'rate' }),
    'valve-fetch, rate and concurrency': shared({ name: 'both', maxSimultaneousRequests: AT_A_TIME }),
    'rate-limiter-flexible, rate': (work) => flexible.consume('latency').then(work),
    'Bottleneck, rate and concurrency': (work) => bottleneck.schedule(work),
  };
  const runs = Object.entries(limiters).map(([name, limiter]) => ({
    name,
    limiter,
    single: [] as number[],
    burst: [] as number[],
  }));

  // Round 0 warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const { limiter, single, burst } of runs) {
      for (let call = 0; call < 200; call++) {
        const delayMs = await delayOf(limiter);
        if (round) single.push(delayMs);
        await sleep(1);
      }
      for (let wave = 0; wave < 3; wave++) {
        const delaysMs = await Promise.all(Array.from({ length: 100 }, () => delayOf(limiter)));
        if (round) burst.push(...delaysMs);
        await sleep(20);
      }
    }
  }
  await bottleneck.disconnect();
  await connection.disconnect(false);
  client.disconnect();
  return runs.map(({ name, single, burst }) => ({ name, single: percentiles(single), burst: percentiles(burst) }));
}
