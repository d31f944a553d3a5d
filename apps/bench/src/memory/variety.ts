import { createValveFetch } from '@valve-fetch/core';
import { luck } from '../worlds/dice.ts';
import { lightResponse } from '../worlds/players.ts';
import { VirtualClock } from '../worlds/virtual-clock.ts';
import { heapMb } from './heap.ts';

const WORKERS = 1000;
const LATENCY_S = 0.02;
const REFUSED = 0.05;

export interface Tenth {
  grownMb: number;
  callUs: number;
}

/** Makes `count` calls, each with a URL or a credential of its own. `served` is the share of good calls that succeed. */
export async function callMany(
  what: 'URLs' | 'credentials',
  count: number,
  refusing: boolean,
): Promise<{ tenths: Tenth[]; served: number }> {
  const statusOf = (id: number): number => (refusing && luck(id) < REFUSED ? (id % 2 ? 429 : 500) : 200);
  const clock = new VirtualClock(1);
  const stub: typeof fetch = async (url, init) => {
    const status = statusOf(
      Number(/\d+$/.exec(init?.headers ? new Headers(init.headers).get('authorization')! : `${url}`)),
    );
    await clock.sleep(LATENCY_S);
    return lightResponse(status, status === 429 ? { 'retry-after': '1' } : {});
  };
  const client = createValveFetch({ fetch: stub, clock });
  const call = (id: number): Promise<Response> =>
    what === 'URLs'
      ? client(`https://api.example.com/items/${id}`)
      : client('https://api.example.com/me', { headers: { authorization: `Bearer ${id}` } });

  const tally = { made: 0, ended: 0, good: 0, served: 0 };
  const work = async (until: number): Promise<void> => {
    while (tally.made < until) {
      const id = tally.made++;
      const response = await call(id).catch(() => undefined);
      tally.ended++;
      if (statusOf(id) === 200) tally.good++;
      if (response?.ok) tally.served++;
    }
  };

  const beforeMb = await heapMb();
  const tenths: Tenth[] = [];
  for (let until = count / 10; until <= count; until += count / 10) {
    const start = process.cpuUsage();
    await clock.run(Promise.all(Array.from({ length: WORKERS }, () => work(until))), clock.now() + 1e6);
    const { user, system } = process.cpuUsage(start);
    if (tally.ended < until) throw new Error(`${until - tally.ended} calls never ended`);
    tenths.push({ grownMb: (await heapMb()) - beforeMb, callUs: (user + system) / (count / 10) });
  }
  return { tenths, served: tally.served / tally.good };
}
