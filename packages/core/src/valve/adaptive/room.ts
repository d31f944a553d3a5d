import type { Trial } from './trial.ts';

/** After each refusal of this kind, how long it took until the server had served `count` more attempts. */
function refillTimesS(trials: readonly Trial[], kind: Trial['kind'], count: number): number[] {
  const served = trials.filter((trial) => trial.isServed);
  const servedCalls = new Set(served.map((trial) => trial.call));
  const timesS: number[] = [];
  let servedBefore = 0;
  for (const trial of trials) {
    if (trial.isServed) servedBefore++;
    // A call that was never served may have been refused for a cause of its own.
    if (trial.kind !== kind || !servedCalls.has(trial.call)) continue;
    const [first, last] = [served[servedBefore], served[servedBefore + count - 1]];
    // One that was sent before the refusal came may have reached the server first.
    if (first && last && first.startedAtS >= trial.endedAtS) timesS.push(last.startedAtS - trial.startedAtS);
  }
  return timesS;
}

/**
 * Whether no limit would have refused this attempt. A refusal leaves a limit spent, so what is served next shows how fast
 * it fills. There was room if the server once served over twice as many as since its last refusal, in no more time and
 * no further apart. Twice, since a window may have turned in between. `trials` are oldest first.
 */
export function hadRoom(failed: Trial, trials: readonly Trial[]): boolean {
  const earlier = trials.filter(({ order }) => order < failed.order);
  const lastRefused = earlier.filter((trial) => !trial.isAccepted).at(-1);
  const accepted = lastRefused ? earlier.filter(({ order }) => order > lastRefused.order) : [];
  if (!lastRefused || !accepted.length) return false;
  const gapS = failed.startedAtS - accepted.at(-1)!.startedAtS;
  const mostS = Math.min(failed.startedAtS - lastRefused.startedAtS, 2 * accepted.length * gapS);
  return refillTimesS(earlier, failed.kind, 2 * accepted.length + 1).some((tookS) => tookS <= mostS);
}
