import { adapt, heedQuota } from './adaptive/learning.ts';
import { widen } from './adaptive/routes.ts';
import type { Call } from './call.ts';
import type { Engine } from './engine.ts';

/** Feeds the outcome of an attempt to every mechanism that learns from outcomes. */
export function recordOutcome(engine: Engine, call: Call, nowS: number): void {
  const { totals, settings, circuit, ring, soft } = engine;
  const { outcome } = call;
  const succeeded = outcome === 'success';
  if (outcome === 'ignored') return void totals.ignored++;
  if (succeeded) totals.successes++;
  else totals.failures++;
  if (outcome === 'timeout') totals.timeouts++;

  // A server that says when to come back is neither down nor overloaded, and the wait will help.
  const throttled = settings.adaptive && heedQuota(engine, call, nowS);
  call.excused = throttled;
  // An outcome from before the circuit last opened or closed is old news.
  if (call.epoch !== circuit.epoch) return;

  ring.push(nowS, call.durationS, outcome);
  if (circuit.state !== 'closed') return recordWhileOpen(engine, call, nowS);

  engine.failuresInARow = succeeded ? 0 : engine.failuresInARow + 1;
  const outage = settings.adaptive && !throttled && adapt(engine, call, nowS);
  if (!call.excused) engine.budget.record(nowS, call.isRetry, succeeded, engine.gate.retriesInFlight);

  if (nowS >= soft.dueS()) reviewLimits(engine, nowS);
  if (!succeeded && circuit.state === 'closed' && nowS - engine.createdAtS >= settings.warmUpS) {
    considerOpening(engine, outage, nowS);
  }
}

/** What `recordOutcome` comes down to for a first attempt that succeeds on a calm valve. */
export function recordSuccess(engine: Engine, nowS: number, durationS: number): void {
  engine.totals.successes++;
  engine.ring.push(nowS, durationS, 'success');
  engine.failuresInARow = 0;
  engine.controller.restart();
  engine.budget.record(nowS, false, true, engine.gate.retriesInFlight);
  if (nowS >= engine.soft.dueS()) reviewLimits(engine, nowS);
}

function reviewLimits(engine: Engine, nowS: number): void {
  const percentage = engine.ring.failPercentage(nowS);
  if (engine.soft.review(nowS, percentage)) engine.report('onHighFailureRate', percentage);
  engine.announceLimits(`${Math.round(percentage)}% failing`);
}

/** The attempt was a probe, or a scout: a call to a route that the open circuit does not cover. */
function recordWhileOpen(engine: Engine, call: Call, nowS: number): void {
  if (call.probe) {
    call.probe = false;
    engine.circuit.probeEnded(nowS, call.outcome);
  } else if (call.outcome === 'success') engine.circuit.close(nowS, 'another route works');
  else engine.openRoutes = widen(engine.openRoutes, call.route());
}

function considerOpening(engine: Engine, outage: boolean, nowS: number): void {
  const { settings, ring, failuresInARow } = engine;
  const { fullCloseAfterNFailures, fullCloseOnFailPercentage } = settings;
  const percentage = ring.failPercentage(nowS);
  const inARow = `${failuresInARow} failures in a row`;
  if (failuresInARow >= fullCloseAfterNFailures) engine.openCircuit(undefined, inARow);
  else if (percentage > fullCloseOnFailPercentage && ring.count(nowS) >= settings.fullCloseMinRequests) {
    engine.openCircuit(undefined, `${Math.round(percentage)}% failing`);
  } else if (outage && Math.min(fullCloseAfterNFailures, fullCloseOnFailPercentage) === Infinity) {
    // A threshold that the user set is the only rule.
    engine.openCircuit(undefined, inARow, engine.failingRoutes);
  }
}
