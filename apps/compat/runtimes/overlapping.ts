// Overlapping incoming requests to a Worker, which share its module-level clients.
import type { ValveStats } from '@valve-fetch/core';
import { atLeast, type Checks, rejection, same, sleep, times, until } from './check.ts';
import { HANG, type Route, route } from './route.ts';
import type { ClientName, Order } from './worker.ts';

export interface Worker {
  /** Where the Worker's calls go. */
  origin: string;
  send(order: Order, signal?: AbortSignal): Promise<Response>;
}

/** One of the Worker's clients. Each method is an incoming request of its own. */
function clientOf({ origin, send }: Worker, client: ClientName) {
  const stats = async (): Promise<ValveStats> => (await send({ do: 'stats', client, url: origin })).json();
  return {
    get: async ({ url }: Route, signal?: AbortSignal) =>
      (await send({ do: 'proxy', client, url: url() }, signal)).text(),
    forget: async ({ url }: Route) => (await send({ do: 'forget', client, url: url() })).text(),
    stats,
    holds: (inFlight: number, queued: number) =>
      until(() => stats().then((now) => now.inFlight === inFlight && now.queued === queued)),
  };
}

export const overlapping: Checks<Worker> = {
  async 'overlapping: each request retries for itself'(worker) {
    const { get } = clientOf(worker, 'plain');
    same(await times(20, (index) => get(route(worker.origin, index % 5 ? 200 : 503, 200))), Array(20).fill('200'));
  },

  async 'overlapping: a concurrency limit'(worker) {
    const slow = route(worker.origin, { afterMs: 200 });
    same(await times(10, () => clientOf(worker, 'twoAtOnce').get(slow)), Array(10).fill('200'));
    same(Math.max(...(await slow.seen()).map(({ load }) => load)), 2);
  },

  async 'overlapping: a rate limit'(worker) {
    const quick = route(worker.origin, 200);
    const startMs = Date.now();
    same(await times(6, () => clientOf(worker, 'fourASecond').get(quick)), Array(6).fill('200'));
    atLeast(Date.now() - startMs, 1240);
  },

  async 'overlapping: a Retry-After pause, with no options'(worker) {
    const { get, stats } = clientOf(worker, 'paused');
    const { url, seen } = route(worker.origin, { status: 429, headers: { 'retry-after': '1' } }, 200);
    const sameUrl = url();
    const limited = { url: () => sameUrl, seen };
    const first = get(limited);
    await until(async () => (await stats()).totals?.failures);
    same([await times(5, () => get(limited)), await first], [Array(5).fill('200'), '200']);
    const [refused, next] = await limited.seen();
    atLeast(next!.atMs - refused!.atMs, 990);
  },

  async 'overlapping: maxQueueWaitS does not end a call that has started'(worker) {
    const { get, holds } = clientOf(worker, 'impatient');
    const first = get(route(worker.origin, { afterMs: 400 }));
    await holds(1, 0);
    same([await get(route(worker.origin, { afterMs: 1200 })), await first], ['200', '200']);
  },

  async 'overlapping: a call refused by another request runs its own fallback'(worker) {
    const sick = route(worker.origin, { status: 503, afterMs: 500 });
    same(await times(4, () => clientOf(worker, 'fragile').get(sick)), Array(4).fill('spare'));
    same((await sick.seen()).length, 1);
  },

  async 'overlapping: a retry refused by another request gives its own last response'(worker) {
    const sick = route(worker.origin, { status: 503, afterMs: 500 });
    same(await times(2, () => clientOf(worker, 'retrying').get(sick)), ['503', '503']);
    same((await sick.seen()).length, 2);
  },

  async 'overlapping: a slow call keeps its slot'(worker) {
    const slow = route(worker.origin, { afterMs: 3500 }, 200);
    same(await times(2, () => clientOf(worker, 'oneAtOnce').get(slow)), ['200', '200']);
    same((await slow.seen())[1]!.load, 1);
  },

  async 'ended requests: the slot of a call that was not awaited comes back'(worker) {
    const { get, forget, holds } = clientOf(worker, 'oneAtOnce');
    await forget(route(worker.origin, HANG));
    same(await get(route(worker.origin, 200)), '200');
    await holds(0, 0);
  },

  async 'ended requests: a call left in the queue does not use the rate up for good'(worker) {
    const { get, forget, holds } = clientOf(worker, 'oneASecond');
    const quick = route(worker.origin, 200);
    same([await get(quick), await forget(quick), await get(quick)], ['200', 'left', '200']);
    await holds(0, 0);
  },

  async 'ended requests: clients go away, in flight and in the queue'(worker) {
    const { get, holds } = clientOf(worker, 'timed');
    const controller = new AbortController();
    const gone = times(4, () => rejection(get(route(worker.origin, HANG), controller.signal)));
    await holds(1, 3);
    controller.abort();
    await gone;
    same(await get(route(worker.origin, 200)), '200');
    await holds(0, 0);
  },

  async 'ended requests: a client goes away from a tracked body'(worker) {
    const { get, holds } = clientOf(worker, 'streaming');
    const controller = new AbortController();
    const url = route(worker.origin, { stall: true }).url();
    await worker.send({ do: 'proxy', client: 'streaming', url }, controller.signal);
    controller.abort();
    same(await get(route(worker.origin, 200)), '200');
    await holds(0, 0);
  },

  async 'a crowd: 200 requests, some failing once and some going away'(worker) {
    const { get, forget, holds, stats } = clientOf(worker, 'crowded');
    const answers = await times(200, async (index) => {
      await sleep(index * 5);
      const target = route(worker.origin, { status: index % 7 ? 200 : 503, afterMs: 30 }, 200);
      if (index % 20 === 3) return forget(target).then(() => 'left');
      if (index % 20 === 13)
        return get(target, AbortSignal.timeout(50)).then(
          () => 'left',
          () => 'left',
        );
      return get(target);
    });
    same(
      answers.filter((answer) => answer !== 'left'),
      Array(180).fill('200'),
    );
    // Only a call notices that others have been abandoned.
    await until(async () => (await get(route(worker.origin, 200))) && !(await stats()).inFlight);
    await holds(0, 0);
  },
};
