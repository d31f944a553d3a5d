import { createValveFetch, removeValve } from '@valve-fetch/core';
import { luck } from '../src/worlds/dice.ts';
import { lightResponse } from '../src/worlds/players.ts';
import { VirtualClock } from '../src/worlds/virtual-clock.ts';

const ORIGIN = 'https://items.test';
const LATENCY_S = 0.02;

/** Workers go through a list of items or of users, of which a share is always refused. Tells how the others fared. */
export async function workThrough({ each, status, retryAfter, workers, badShare, count, ...rest }) {
  const { refusalS = LATENCY_S, flaky = 0, limitPerS = Infinity, seed = 1 } = rest;
  const clock = new VirtualClock(seed);
  const isBad = (id) => luck(id + seed * count) < badShare;
  let [requests, emptyAtS] = [0, -Infinity];
  const takeToken = () => {
    requests++;
    const nextS = Math.max(emptyAtS, clock.now() - 1) + 1 / limitPerS;
    if (nextS > clock.now()) return false;
    emptyAtS = nextS;
    return true;
  };
  const server = async (url, init) => {
    const id = Number(/\d+$/.exec(each === 'item' ? url : new Headers(init.headers).get('authorization')));
    const isOverLimit = !takeToken();
    await clock.sleep((isBad(id) ? refusalS : LATENCY_S) * (0.5 + clock.random()));
    if (clock.random() < flaky) return lightResponse(status, {});
    return isBad(id) || isOverLimit
      ? lightResponse(status, retryAfter ? { 'retry-after': retryAfter } : {})
      : lightResponse(200, {});
  };
  const client = createValveFetch({ name: 'items', fetch: server, clock });
  const get = (id) =>
    each === 'item'
      ? client(`${ORIGIN}/items/${id}`)
      : client(`${ORIGIN}/me`, { headers: { authorization: `Bearer ${id}` } });

  const good = [];
  let next = 0;
  const work = async () => {
    while (next < count) {
      const [id, startedAtS] = [next++, clock.now()];
      const response = await get(id).catch(() => undefined);
      if (!isBad(id)) good.push({ ok: !!response?.ok, tookS: clock.now() - startedAtS });
    }
  };
  await clock.run(Promise.all(Array.from({ length: workers }, work)), 1e6);
  removeValve(`items:${ORIGIN}`);
  return {
    requests,
    served: good.filter(({ ok }) => ok).length / good.length,
    meanS: good.reduce((sum, { tookS }) => sum + tookS, 0) / good.length,
  };
}
