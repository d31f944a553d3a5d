import { covers, widen } from './adaptive/routes.ts';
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

/** Passes on what the server said of its quota. Returns whether it asked for a pause. */
function heedQuota(engine: Engine, call: Call, nowS: number): boolean {
  const { quota } = engine;
  const { retryAfterS, announcement, startedAtS } = call;
  if (call.outcome === 'success' && quota.routes.length) quota.served(call.route());
  if (announcement) quota.announce(nowS, call.route(), ...announcement, startedAtS);
  if (!retryAfterS) return false;
  // A stray 503 among successes speaks for itself alone: its call waits, and the others go on.
  if (!call.overQuota && engine.failuresInARow < 2 && engine.ring.count(nowS) && engine.ring.failPercentage(nowS) < 50)
    return false;
  engine.pause(retryAfterS, 'Retry-After', [call.route()], startedAtS);
  return true;
}

/** Lets the controller learn from the attempt. Returns whether it sees an outage. */
function adapt(engine: Engine, call: Call, nowS: number): boolean {
  const { controller } = engine;
  const { limit } = controller;
  const patienceS = Math.min(call.settings.failureByTimeoutS, call.settings.deadlineS);
  const kept = Math.max(engine.gate.inFlight - 1, engine.totals.successes - call.successesBefore);
  noteRoute(engine, call);
  controller.learn(nowS, call, kept, patienceS);
  call.excused = controller.overshot;
  if (controller.limit !== limit) engine.announceLimits(controller.reason);
  if (!(call.overQuota && engine.ring.failPercentage(nowS) < 100) || call.onBrokenRoute) return controller.outage;

  // A server that has served us of late, and now says that we ask too often, is not down. If it refuses with nothing
  // else to do, what it limits is the rate, and a wait will help.
  call.excused = true;
  if ((controller.telling && !kept) || covers(engine.quota.routes, call.route())) {
    engine.pause(1, 'too many requests', engine.failingRoutes, call.startedAtS);
  }
  return false;
}

/** Successes elsewhere after which failing routes count as broken, and after which they are forgotten. */
const BROKEN_AFTER = 5;
const FORGOTTEN_AFTER = 1000;

/** Keeps the routes that fail without ever succeeding. While others work, load is not what ails those. */
function noteRoute(engine: Engine, call: Call): void {
  const routes = engine.failingRoutes;
  if (call.outcome !== 'success') {
    engine.failingRoutes = widen(routes, call.route());
    if (engine.failingRoutes !== routes) engine.successesElsewhere = 0;
    call.onBrokenRoute = engine.successesElsewhere >= BROKEN_AFTER;
    call.bug ||= call.onBrokenRoute;
  } else if (routes.length && (++engine.successesElsewhere > FORGOTTEN_AFTER || covers(routes, call.route()))) {
    engine.failingRoutes = [];
  }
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
