import type { Clock } from '@valve-fetch/core';

/** A call to make, `atS` after the start. */
export interface Arrival {
  atS: number;
  path: string;
}

export interface Finished extends Arrival {
  endS: number;
  ok: boolean;
}

/** What happened in one run: the calls, and every request that they caused. */
export interface Run {
  calls: Finished[];
  requests: Arrival[];
}

export type PathOf = (index: number) => string;

export function steady(perSecond: number, fromS: number, untilS: number, pathOf: PathOf): Arrival[] {
  const length = Math.round(perSecond * (untilS - fromS));
  return Array.from({ length }, (_, index) => ({ atS: fromS + index / perSecond, path: pathOf(index) }));
}

export function atOnce(count: number, atS: number, pathOf: PathOf): Arrival[] {
  return Array.from({ length: Math.round(count) }, (_, index) => ({ atS, path: pathOf(index) }));
}

/** Makes each call at its time, whether or not earlier ones have been answered. `get` says whether it got a 200. */
export async function play(
  clock: Clock,
  startS: number,
  load: Arrival[],
  get: (path: string) => Promise<boolean>,
): Promise<Finished[]> {
  const calls: Promise<Finished>[] = [];
  for (const { atS, path } of load.toSorted((a, b) => a.atS - b.atS)) {
    const earlyS = startS + atS - clock.now();
    if (earlyS > 1e-9) await new Promise<void>((resolve) => clock.timer(resolve, earlyS));
    const finish = (ok: boolean): Finished => ({ atS, path, ok, endS: clock.now() - startS });
    calls.push(get(path).then(finish, () => finish(false)));
  }
  return Promise.all(calls);
}
