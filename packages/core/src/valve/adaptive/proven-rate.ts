import type { Trial } from './trial.ts';

/** How many runs of failures are looked back on. */
const MOST_RUNS = 8;
/** Other clients may leave the whole limit to us for a shorter time. */
const LEAST_SPAN_S = 0.5;

/** A refusal leaves a limit with room for less than one call. So it has earned all the later successes but one. */
function rateSince(refused: Trial, trials: readonly Trial[]): number {
  // Attempts that were in flight together may have reached the server in any order.
  const served = trials.filter(({ isServed, startedAtS }) => isServed && startedAtS >= refused.endedAtS);
  return Math.max(
    0,
    ...served.map(({ startedAtS }, earned) => earned / Math.max(LEAST_SPAN_S, startedAtS - refused.startedAtS)),
  );
}

/**
 * The highest rate that the server has kept up with nothing saved, or 0. It is counted from the start of a run of
 * failures, so that it includes the time in which a window was shut. `trials` are oldest first.
 */
export function provenRateAmong(trials: readonly Trial[]): number {
  const runs = trials.filter((trial, at) => !trial.isAccepted && (trials[at - 1]?.isAccepted ?? true));
  return Math.max(0, ...runs.slice(-MOST_RUNS).map((refused) => rateSince(refused, trials)));
}
