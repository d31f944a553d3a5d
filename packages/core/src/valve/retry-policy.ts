import { backoff } from '../loop/backoff.ts';
import type { Call } from './call.ts';

/** Most retries that do not count against a default `maxRetryCount`, because the failure was no fault of the call. */
const MOST_EXCUSED = 3;

/** A `maxRetryCount` that the user set, on the valve or on the call, is a hard cap. */
function hasHardCap({ engine, settings }: Call): boolean {
  const setOnCall = settings !== engine.settings && Object.hasOwn(settings, 'maxRetryCount');
  return setOnCall || engine.given.maxRetryCount !== undefined || !settings.maxRetryCount;
}

function backoffS({ engine, settings, attempts, excuses, lastValue, lastDelayS }: Call): number {
  const { retryDelayS, retryBackoff, retryFactor, retryMaxDelayS, retryJitter } = settings;
  if (typeof retryDelayS === 'function') return +retryDelayS(attempts, lastValue, lastDelayS) || 0;
  const delayS = backoff(attempts - excuses || 1, retryDelayS, retryBackoff, retryFactor, retryMaxDelayS);
  return retryJitter && typeof retryDelayS === 'number' ? (delayS * (1 + engine.clock.random())) / 2 : delayS;
}

/** The wait before the call's next attempt; `undefined` when it has no retries left. */
export function nextDelayS(call: Call): number | undefined {
  if (call.excused && call.excuses < MOST_EXCUSED && !hasHardCap(call)) call.excuses++;
  if (call.attempts - call.excuses > call.settings.maxRetryCount) return undefined;
  return (call.lastDelayS = Math.max(backoffS(call), call.retryAfterS));
}

/** Why the valve wants no retry `delayS` from now, if it does not. */
export function objectionToRetry(call: Call, delayS: number): string | undefined {
  const { engine, settings } = call;
  const nowS = engine.now();
  const atS = nowS + delayS;
  if (atS >= Math.min(call.deadlineAtS, call.calledAtS + settings.retryTimeoutS)) return 'no time left';
  if (engine.gate.shutUntil(call, atS)) return 'the circuit is open';
  if (engine.ring.failPercentage(nowS) > settings.retryOnlyIfFailPctUnder) return 'too many failures';
  // Retries in flight may yet succeed, which speaks for one more; on a route that never works, against it.
  const hope = engine.gate.retriesInFlight * (call.onBrokenRoute ? -1 : 1);
  const overBudget = settings.retryBudget && !call.retryAfterS && !engine.budget.allows(nowS, hope);
  return overBudget ? 'retries are not helping' : undefined;
}
