import type { Trial } from './trial.ts';

/** An attempt that starts within this time of a failure finds the server as that one left it. */
export const SAME_MOMENT_S = 0.25;
/** Or within this share of the time for which that call has been failing, since holds keep attempts apart by then. */
const SAME_MOMENT_SHARE = 0.25;
/** A call is singled out when this many pass it at its first failure. Later failures take fewer, in proportion. */
const TELLING_PASSERS = 3;
/** Where a call that was passed has got through later, being passed says nothing before this attempt. */
const TELLING_ATTEMPT = 3;
/** A limit that does not say how long it lasts seldom lasts longer. */
export const LONGEST_WINDOW_S = 60;

/** Calls that have failed, each known by the order of its first attempt. */
interface Standings {
  /** Another was served just after one of their failures. */
  readonly passed: Set<number>;
  /** They were singled out in that way, and have been retried in vain. */
  readonly stuck: Set<number>;
}

/** Whether a success shows room just after a failure. Attempts in flight together may reach the server in any order. */
function passes({ startedAtS }: Trial, failed: Trial): boolean {
  const afterS = startedAtS - failed.endedAtS;
  return afterS >= 0 && afterS < Math.max(SAME_MOMENT_S, SAME_MOMENT_SHARE * failed.failingForS(failed.endedAtS));
}

/** A silent limit on cost also lets cheap calls pass a dear one, so there only a whole window's wait is a fair try. */
function failedFairTry(last: Trial): boolean {
  const isSilentLimit = last.kind === 'throttled' && !last.retryAfterS;
  const hasWaitedOut = last.isStuck || last.failingForS(last.endedAtS) >= LONGEST_WINDOW_S;
  return last.isRetry && !last.isServed && (!isSilentLimit || hasWaitedOut);
}

/** Of the calls that had this kind of failure. `trials` are of one route, oldest first. */
export function standingsOf(trials: readonly Trial[], kind: Trial['kind']): Standings {
  const served = trials.filter(({ isServed }) => isServed);
  const latest = new Map(trials.filter((trial) => trial.kind).map((trial) => [trial.call, trial]));
  const passersOf = (failed: Trial): number => served.filter((other) => passes(other, failed)).length;
  const passedFailures = trials.filter((trial) => trial.kind === kind && passersOf(trial));
  const passed = new Set(passedFailures.map(({ call }) => call));
  const leastAttempt = served.some(({ call }) => passed.has(call)) ? TELLING_ATTEMPT : 1;
  const isSingledOut = (failed: Trial): boolean =>
    failed.attempt >= leastAttempt && passersOf(failed) * failed.attempt >= TELLING_PASSERS;
  const telling = passedFailures.filter((failed) => isSingledOut(failed) && failedFairTry(latest.get(failed.call)!));
  return { passed, stuck: new Set(telling.map(({ call }) => call)) };
}
