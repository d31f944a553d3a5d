import type { Call } from '../call.ts';
import type { Engine } from '../engine.ts';
import { covers, widen } from './routes.ts';

/** Passes on what the server said of its quota. Returns whether it asked for a pause. */
export function heedQuota(engine: Engine, call: Call, nowS: number): boolean {
  const { quota, ring } = engine;
  const { retryAfterS, announcement, startedAtS } = call;
  if (call.outcome === 'success' && quota.routes.length) quota.served(call.route());
  if (announcement) quota.announce(nowS, call.route(), ...announcement, startedAtS);
  if (!retryAfterS) return false;
  // A stray 503 among successes speaks for itself alone: its call waits, and the others go on.
  const stray = engine.failuresInARow < 2 && ring.count(nowS) && ring.failPercentage(nowS) < 50;
  if (stray && !call.overQuota) return false;
  engine.pause(retryAfterS, 'Retry-After', [call.route()], startedAtS);
  return true;
}

/** Lets the controller learn from the attempt. Returns whether it sees an outage. */
export function adapt(engine: Engine, call: Call, nowS: number): boolean {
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
