import { freePort } from '../../../../support/listen.ts';
import { startNginx } from '../limiters/proxies.ts';
import { startWorker } from '../worker.ts';
import type * as Member from './member.ts';

export const PROCESSES = 8;
export const WORKERS = 4;
export const FOR_S = 30;

export interface Play {
  limit: { perS: number; burst: number };
  /** Without it, the processes share nothing. */
  redisPort?: number;
  /** One of the processes finds the connection refused. It is not scored. */
  hasCutOff?: boolean;
}

export interface Fared {
  succeeded: number;
  lost: number;
  used: number;
  refusals: number;
  /** The successes of the process that got fewest, over the mean. */
  leastPart: number;
}

let lastFleet = 0;

/** A fresh nginx, and a fleet of fresh processes that all have more to do than it allows. */
export async function playFleet({ limit, redisPort, hasCutOff }: Play): Promise<Fared> {
  const name = `learning ${++lastFleet}`;
  const nginx = await startNginx({ limit });
  const nowhere = `http://127.0.0.1:${await freePort()}`;
  const startMember = () => startWorker<typeof Member>(new URL('member.ts', import.meta.url));
  const members = await Promise.all(Array.from({ length: PROCESSES }, startMember));
  try {
    await Promise.all(members.map((member) => member.warmUp()));
    if (redisPort) await Promise.all(members.map((member) => member.connect(redisPort)));
    const all = await Promise.all(
      members.map((member, at) => member.work(name, hasCutOff && !at ? nowhere : nginx.origin, at, WORKERS, FOR_S)),
    );
    const tallies = all.slice(hasCutOff ? 1 : 0);
    const sum = (key: keyof Member.Tally): number => tallies.reduce((total, tally) => total + tally[key], 0);
    return {
      succeeded: sum('successes') / sum('calls'),
      lost: sum('calls') - sum('successes'),
      used: sum('successesInTime') / (limit.perS * FOR_S + limit.burst),
      refusals: sum('refusals'),
      leastPart: (Math.min(...tallies.map((tally) => tally.successesInTime)) * tallies.length) / sum('successesInTime'),
    };
  } finally {
    await Promise.allSettled(members.map((member) => member.stop()));
    await nginx.stop();
  }
}
