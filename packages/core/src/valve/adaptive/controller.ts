import type { Outcome } from '../events.ts';
import { createStreak } from './streak.ts';

/** What the controller needs to know of a finished attempt. */
export interface Sample {
  outcome: Outcome;
  /** How many attempts the valve had started, this one included. */
  order: number;
  /** How many were in flight when it started, this one included. */
  load: number;
  durationS: number;
  /** The failure is of a kind that load does not cause. */
  bug: boolean;
}

/** Learns a concurrency limit from evidence that trouble depends on load, and tells an outage from flakiness. */
export interface Controller {
  limit: number;
  /** The reason for the last change of `limit`. */
  reason: string;
  /** How long a successful attempt takes of late. */
  typicalS: number;
  /** Whether the last failure showed that the server is down. */
  outage: boolean;
  /** Whether the last failure came from our sending too much, and is no fault of the call. */
  overshot: boolean;
  /** `others` are still in flight, `started` have started in all, and `patienceS` is how long an attempt may take. */
  learn(nowS: number, sample: Sample, others: number, started: number, patienceS: number): void;
  /** Drops a limit that no call has needed for a while. */
  expire(nowS: number): void;
  /** The circuit has closed: earlier failures no longer count. */
  restart(): void;
}

/** A burst's instant refusals come before its first success, so an outage has to last. */
const OUTAGE_S = 0.5;
const OUTAGE_FAILURES = 5;
const STALE_S = 10;

export function createController(): Controller {
  const streak = createStreak();
  let failures = 0;
  let failingSinceS = 0;
  let heardAtS = 0;
  /** The limit before the present run of failures, the limit after the last cut, and the round trips since. */
  let earlierLimit = Infinity;
  let base = Infinity;
  let rounds = 0;
  /** Attempts up to this one started before the last cut: their failures are more of the same news. */
  let cutOrder = 0;
  let failingLoad = 0;
  /** The load of the last answer that came well in time; 0 once slowness has proved to have another cause. */
  let promptLoad = 0;

  const setLimit = (limit: number, reason: string): void => {
    controller.limit = base = limit;
    controller.reason = reason;
    rounds = 0;
  };

  const cut = (sample: Sample, others: number, started: number): void => {
    if (sample.order > cutOrder) {
      cutOrder = started;
      failingLoad = Infinity;
    }
    failingLoad = Math.min(failingLoad, streak.lowestLoad);
    if (sample.outcome !== 'failure') return setLimit(Math.ceil(failingLoad / 2), 'answers slow under load');
    // A server that refuses has shown what it can take: the attempts that it kept. If that is none, load is not the cause.
    setLimit(Math.max(failingLoad - 1, others) || Infinity, 'failures under load');
    controller.overshot = base < Infinity;
  };

  const grow = (load: number): void => {
    rounds += 1 / controller.limit;
    // Cubic: it stays near the known capacity for a few round trips, then takes off if the server has recovered.
    controller.limit = Math.floor(base + (base + 10) * (rounds / 8) ** 3);
    controller.reason = 'probing for capacity';
    if (rounds > 4 && controller.limit > 4 * load) setLimit(Infinity, 'limit not needed');
  };

  const controller: Controller = {
    limit: Infinity,
    reason: '',
    typicalS: 0,
    outage: false,
    overshot: false,
    learn(nowS, sample, others, started, patienceS) {
      const { outcome, load, durationS } = sample;
      heardAtS = nowS;
      controller.outage = controller.overshot = false;

      if (outcome === 'success') {
        failures = 0;
        controller.typicalS += (durationS - controller.typicalS) / 8;
        if (durationS < patienceS / 2) promptLoad = load;
        else if (load < 0.6 * promptLoad) {
          promptLoad = 0;
          if (base < Infinity) setLimit(Infinity, 'slow at any load');
        } else if (promptLoad) {
          // Halfway to a timeout: cutting now saves the work that waiting for real ones would waste.
          if (streak.extend(sample.order, load)) cut(sample, others, started);
          return;
        }
        streak.end();
        if (base < Infinity) grow(load);
        return;
      }

      if (!failures++) {
        failingSinceS = nowS;
        earlierLimit = controller.limit;
      }
      if (outcome === 'timeout') promptLoad = 0;
      const telling = streak.extend(sample.order, load);
      controller.outage = telling && failures >= OUTAGE_FAILURES && nowS - failingSinceS >= OUTAGE_S;
      if (controller.outage && outcome === 'failure') setLimit(earlierLimit, 'failures at any load');
      else if (!sample.bug && (telling || sample.order <= cutOrder)) cut(sample, others, started);
      else controller.overshot = load > base && outcome === 'failure';
    },
    expire(nowS) {
      if (nowS - heardAtS > STALE_S) setLimit(Infinity, 'limit not needed');
    },
    restart() {
      failures = 0;
      streak.end();
    },
  };
  return controller;
}
