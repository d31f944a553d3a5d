import { sameScope } from '../scope.ts';
import { SAME_MOMENT_S, standingsOf } from './standings.ts';
import type { Trial } from './trial.ts';

/** What one call is waited for, on a route with stuck calls. */
const LEAST_WAIT_S = 1;
/** The multiple of the longest wait that has helped a call, which any other gets too. */
const OF_LONGEST_HELPFUL = 2;

/**
 * Where nothing else is being served, as in a job that makes one call at a time, a stuck item looks just like an outage.
 * Only the past can tell them apart. `route` is the latest attempts of the same user and route, oldest first.
 */
export function isWaitInVain(failed: Trial, route: readonly Trial[]): boolean {
  const served = route.filter(({ isServed }) => isServed);
  const hasWorked = served.some(({ scope }) => sameScope(scope!, failed.scope!));
  const mayBeFull = route.some(({ kind, startedAtS }) => !kind && startedAtS < failed.startedAtS - SAME_MOMENT_S);
  if (!served.length || hasWorked || mayBeFull) return false;

  const run = route.filter(({ kind, order }) => kind && order > served.at(-1)!.order);
  const shutSinceS = Math.max(run[0]?.startedAtS ?? Infinity, ...served.map(({ endedAtS }) => endedAtS));
  const shutForS = failed.endedAtS - shutSinceS;
  const longestHelpfulS = Math.max(...served.map((trial) => trial.failingForS(trial.startedAtS)));
  if (shutForS < Math.max(LEAST_WAIT_S, OF_LONGEST_HELPFUL * longestHelpfulS)) return false;

  const { passed, stuck } = standingsOf(route, failed.kind);
  if (!stuck.size) return false;
  const unexplained = new Set(run.map(({ call }) => call).filter((call) => !passed.has(call))).size;
  // Each further call makes it less likely that all are stuck, and the more so the rarer stuck calls are.
  const growth = Math.sqrt(1 + served.length / stuck.size);
  return shutForS >= LEAST_WAIT_S * growth ** (unexplained - 1);
}
