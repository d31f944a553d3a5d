import { setTimeout as sleep } from 'node:timers/promises';
import { createValveFetch } from '@valve-fetch/core';
import ky from 'ky';
import { withServer } from '../../../../support/with-server.ts';
import { realClock } from '../arena/real-clock.ts';
import { drive } from '../worlds/traffic.ts';
import type { Shape } from '../worlds/world.ts';

const CLIENTS = {
  valveFetch: (fetch) => createValveFetch({ fetch }),
  'plain fetch': (fetch) => fetch,
  ky: (fetch) => ky.create({ fetch }),
} satisfies Record<string, (fetch: typeof globalThis.fetch) => (url: string, init: RequestInit) => Promise<Response>>;

export type CallerName = keyof typeof CLIENTS;

export type Job = Shape & {
  calls: number;
  /** @default 0 */
  startS?: number;
  /** @default 'items' */
  route?: string;
  /** The calls take turns at these credentials. */
  users?: string[];
  /** Every third call is a POST. */
  writes?: 'with keys' | 'without keys';
};

/** What became of the calls of a job. */
export interface Tally {
  successes: number;
  requests: number;
  timeS: number;
  /** Of the calls that ended. */
  durationsS: number[];
}

function initOf({ users, writes }: Job, index: number): RequestInit {
  const headers: Record<string, string> = users ? { authorization: `Bearer ${users[index % users.length]}` } : {};
  if (!writes || index % 3) return { headers };
  if (writes === 'with keys') headers['idempotency-key'] = crypto.randomUUID();
  return { method: 'POST', headers, body: '{}' };
}

/** Loads and compiles the HTTP stack, on a server of its own so that no quota is spent. */
export async function warmUp(): Promise<void> {
  await withServer(
    (response) => response.end(),
    async (url) => {
      for (let call = 0; call < 30; call++) await (await fetch(url)).arrayBuffer();
      return {};
    },
  );
}

/** Runs the scored job and its neighbour through one client, until the scored one ends or `cutOffS` have passed. */
export async function run(
  name: CallerName,
  origin: string,
  scored: Job,
  neighbour: Job | undefined,
  cutOffS: number,
): Promise<Tally> {
  const clock = realClock(performance.timeOrigin + performance.now());
  const requested: string[] = [];
  const client = CLIENTS[name]((input, init) => {
    requested.push(input instanceof Request ? input.url : `${input}`);
    return fetch(input, init);
  });

  const start = (job: Job, firstId: number) => {
    const urls = Array.from(
      { length: job.calls },
      (_, index) => `${origin}/${job.route ?? 'items'}/${firstId + index}`,
    );
    const ended: { ok: boolean; durationS: number }[] = [];
    const done = drive({ startS: 0, ...job }, [...urls.entries()], clock, async ([index, url]) => {
      const madeS = clock.now();
      const ok = await client(url, initOf(job, index))
        .then((response) => response.arrayBuffer().then(() => response.ok))
        .catch(() => false);
      ended.push({ ok, durationS: clock.now() - madeS });
    });
    return { urls, ended, done };
  };

  const { urls, ended, done } = start(scored, 0);
  if (neighbour) start(neighbour, scored.calls);
  const startS = scored.startS ?? 0;
  await Promise.race([done, sleep((startS + cutOffS) * 1000)]);
  return {
    successes: ended.filter(({ ok }) => ok).length,
    requests: requested.filter((url) => urls.includes(url)).length,
    timeS: clock.now() - startS,
    durationsS: ended.map(({ durationS }) => durationS),
  };
}
