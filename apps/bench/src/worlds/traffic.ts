import type { Clock } from '@valve-fetch/core';
import type { Shape } from './world.ts';

/** Makes calls in a shape, from `startS` on the clock, and waits until all have ended. */
export async function drive<Call>(
  traffic: Shape & { startS: number },
  calls: Call[],
  clock: Clock,
  make: (call: Call) => Promise<void>,
): Promise<void> {
  const until = (afterS: number): Promise<void> =>
    new Promise((resolve) => clock.timer(resolve, traffic.startS + afterS - clock.now()));
  await until(0);
  if (traffic.shape === 'pool') {
    const waiting = calls.values();
    const work = async (): Promise<void> => {
      for (const call of waiting) await make(call);
    };
    await Promise.all(Array.from({ length: traffic.workers }, work));
    return;
  }
  const together = traffic.shape === 'steady' ? 1 : traffic.shape === 'page' ? traffic.handful : calls.length;
  const gapS = traffic.shape === 'steady' ? 1 / traffic.perS : traffic.shape === 'page' ? traffic.everyS : 0;
  const made: Promise<void>[] = [];
  for (const [index, call] of calls.entries()) {
    if (index && index % together === 0) await until((index / together) * gapS);
    made.push(make(call));
  }
  await Promise.all(made);
}
