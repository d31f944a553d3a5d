import { routeScopeOf } from '../scope.ts';
import { companyOf, restOf } from './crowding.ts';
import { SUSPICION, type Trial } from './trial.ts';

// Tells failures that belong to one call from those that say something of the server.
// Each function here takes `trials` newest first, beginning with the failure that is being looked into.

/** How many attempts a failure is compared with. */
const MOST_PEERS = 32;
/** No server is believed to fail by chance less often than this. */
const LEAST_CHANCE = 0.08;
/** Where this share is served, so many failures in a row are the end of a limit's window, or the start of an outage. */
const TURN = { served: 0.8, failures: 2 };
/** A rest that is this share of another is taken to give a limit as much room. */
const NEARLY_AS_LONG = 0.9;
/** The further surprise, from calls under firm suspicion, that shows stuck calls; and what each that is served takes off. */
const STUCK = { shownBy: 4, served: 2 };

/** The attempts of the same user and route, since those may have a limit of their own; or all, if none of those was served. */
function peersOf(failed: Trial, trials: readonly Trial[]): Trial[] {
  const others = trials.filter(
    (trial) => trial !== failed && trial.kind && (trial.isServed || trial.priorSuspicion < SUSPICION.slight),
  );
  const route = routeScopeOf(failed.scope!);
  const own = others.filter((trial) => trial.isIn(route));
  return (own.some(({ isServed }) => isServed) ? own : others).slice(0, MOST_PEERS);
}

/** A retry falls between other calls, where a limit has least room. So it is compared with those that had no more. */
function asCrowdedAs(retry: Trial, peers: Trial[], trials: readonly Trial[]): Trial[] {
  const [restS, company] = [restOf(retry, trials), companyOf(retry, trials)];
  return peers.filter((peer) => NEARLY_AS_LONG * restOf(peer, trials) <= restS && companyOf(peer, trials) >= company);
}

/**
 * What a failure says against its own call: the logarithm of how unlikely it is by chance, going by how others fare.
 * It is 0 if no other has been served since the call first failed.
 */
export function surpriseOf(failed: Trial, trials: readonly Trial[]): number {
  const sinceS = failed.setback?.sinceS ?? -Infinity;
  const isServedSince = (trial: Trial): boolean => trial.isServed && trial.startedAtS > sinceS;
  if (!trials.some(isServedSince)) return 0;
  const peers = peersOf(failed, trials);
  const alike = failed.isRetry && failed.kind !== 'fault' ? asCrowdedAs(failed, peers, trials) : peers;
  const served = alike.filter(({ isServed }) => isServed).length;
  const hasTurned =
    served > TURN.served * alike.length && !peers.slice(0, TURN.failures).some(({ isServed }) => isServed);
  if (hasTurned || !alike.some(isServedSince)) return 0;
  return -Math.log(Math.max(LEAST_CHANCE, 1 - served / (alike.length + 1)));
}

/** Whether calls that have failed where others were served go on failing. Under a mere limit, most of them get through. */
export function showStuckCalls(trials: readonly Trial[]): boolean {
  const tests = trials.filter(({ priorSuspicion }) => priorSuspicion >= SUSPICION.firm);
  return tests.reduce((sum, trial) => sum + (trial.isServed ? -STUCK.served : trial.surprise), 0) >= STUCK.shownBy;
}
