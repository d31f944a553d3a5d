import { CONVINCING } from './evidence.ts';
import type { Trial } from './trial.ts';

// How little room a server had as an attempt started. A limit refuses those that had least, and chance refuses any.

/** A longer rest is taken to give a limit no more room, and a shorter one to be no rest at all. */
const REST = { longestS: 0.5, shortestS: 0.001 };
/** How many attempts are compared, and how many of them must have been refused, and served. */
const COMPARED = { attempts: 128, refusals: 8, successes: 10 };
/** Where all had the same load, rounding must not tell them apart. */
const LEAST_EXCESS = 1e-6;

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** How many attempts that were not refused were in flight as this one started. */
export function companyOf(trial: Trial, trials: readonly Trial[]): number {
  let company = 0;
  for (const other of trials)
    if (other.order < trial.order && other.endedAtS > trial.startedAtS && other.isAccepted) company++;
  return company;
}

/** How long the server had taken on nothing as this attempt started. */
export function restOf({ order, startedAtS }: Trial, trials: readonly Trial[]): number {
  let restS = REST.longestS;
  for (const other of trials)
    if (other.order < order && other.isAccepted) restS = Math.min(restS, startedAtS - other.startedAtS);
  return restS;
}

/** On a log scale, since a limit may be of any rate. */
const hasteOf = (trial: Trial, trials: readonly Trial[]): number => -Math.log(REST.shortestS + restOf(trial, trials));

/**
 * Whether the latest refusals of a kind had more company, or less rest, than chance explains. Neither need show a sharp
 * edge: near a limit, a call is served or not as a queue or a bucket happens to stand. `trials` are oldest first.
 */
export function refusalsFollowLoad(trials: readonly Trial[], kind: Trial['kind']): boolean {
  const latest = trials.slice(-COMPARED.attempts);
  // From the first that is still in flight, those that have ended are a biased sample: one outcome is usually quicker.
  const endedBefore = latest.find((trial) => !trial.kind)?.order ?? Infinity;
  const isCompared = (trial: Trial): boolean => trial.order < endedBefore && (trial.kind === kind || trial.isServed);
  // A dead backend in a rotation always fails straight after a success, however long after.
  const afterSuccess = latest.filter((trial, at) => isCompared(trial) && latest[at - 1]?.isServed);
  return (
    areRefusalsLoaded(latest.filter(isCompared), (trial) => companyOf(trial, trials)) ||
    areRefusalsLoaded(afterSuccess, (trial) => hasteOf(trial, trials))
  );
}

function areRefusalsLoaded(compared: readonly Trial[], loadOf: (trial: Trial) => number): boolean {
  const refusals = compared.filter(({ isServed }) => !isServed).length;
  if (refusals < COMPARED.refusals || compared.length - refusals < COMPARED.successes) return false;
  const all = compared.map(loadOf);
  const usual = meanOf(all);
  const excess = meanOf(all.filter((_, at) => !compared[at]!.isServed)) - usual;
  // That of the mean of as many attempts, drawn at random.
  const variance = meanOf(all.map((load) => (load - usual) ** 2)) * (1 / refusals - 1 / compared.length);
  return excess > Math.max(LEAST_EXCESS, Math.sqrt(2 * CONVINCING * variance));
}
