import { createValve, createValveFetch, type Valve, type ValveOptions } from '@valve-fetch/core';
import { redisShare } from '@valve-fetch/redis';
import type { Redis } from 'ioredis';

/** One process of a fleet. Its limits and leases last long enough for no test to race them. */
export function fleetMember(client: Redis, fetch: typeof globalThis.fetch) {
  const share = redisShare(client, { timeoutS: 10, leaseS: 600 });
  const valve = (options: ValveOptions): Valve => createValve({ share, eventReporter: {}, ...options });
  return {
    rated: valve({ name: 'rated {é}', maxReqPerSecond: 3 / 512, ratePeriodS: 512 }),
    slotted: valve({ name: 'slotted', maxSimultaneousRequests: 2, maxQueueSize: 1 }),
    tripped: valve({ name: 'tripped', fullCloseAfterNFailures: 1, fullCloseDurationS: 600 }),
    shut: valve({ name: 'shut' }),
    reopened: valve({ name: 'reopened' }),
    api: createValveFetch({ name: 'api', share, fetch, maxRetryCount: 0, maxRetryAfterS: 600, maxQueueSize: 0 }),
  };
}

/** A process's place in the line. */
interface Place {
  since: number;
  expires: number;
}

/** Times in it are milliseconds from the moment of the dump. */
export interface Dump {
  sortedSets: Record<string, Record<string, number>>;
  hashes: Record<string, Record<string, Place>>;
}

const mapValues = <From, To>(record: Record<string, From>, map: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));

function shifted(place: Place, byMs: number, extraMs = 0): Place {
  return { ...place, since: place.since + byMs, expires: place.expires + byMs + extraMs };
}

async function nowMsOf(client: Redis): Promise<number> {
  const [seconds, microseconds] = await client.time();
  return Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000);
}

export async function dump(client: Redis): Promise<Dump> {
  const nowMs = await nowMsOf(client);
  const { sortedSets, hashes }: Dump = { sortedSets: {}, hashes: {} };
  for (const key of (await client.keys('*')).sort()) {
    if ((await client.type(key)) === 'hash') {
      hashes[key] = mapValues(await client.hgetall(key), (json) => shifted(JSON.parse(json), -nowMs));
      continue;
    }
    sortedSets[key] = {};
    for (const member of await client.zrangebyscore(key, '-inf', '+inf')) {
      sortedSets[key][member] = Number(await client.zscore(key, member)) - nowMs;
    }
  }
  return { sortedSets, hashes };
}

/** Writes the keys as if they had just been dumped, with each entry lasting `extraMs` longer. */
export async function restore(client: Redis, { sortedSets, hashes }: Dump, extraMs: number): Promise<void> {
  const nowMs = await nowMsOf(client);
  const writes = client.multi();
  for (const [key, members] of Object.entries(sortedSets)) {
    for (const [member, score] of Object.entries(members)) writes.zadd(key, nowMs + score + extraMs, member);
  }
  for (const [key, places] of Object.entries(hashes)) {
    writes.hset(
      key,
      mapValues(places, (place) => JSON.stringify(shifted(place, nowMs, extraMs))),
    );
  }
  await writes.exec();
}
