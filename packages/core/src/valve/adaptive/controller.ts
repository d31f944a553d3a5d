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
  /** The failure is not one that load causes. */
  bug: boolean;
}

/** Learns a concurrency limit from evidence that trouble depends on load, and tells an outage from flakiness. */
export interface Controller {
  limit: number;
  /** The reason for the last change of `limit`. */
  reason: string;
  /** How long a successful attempt takes of late. */
  typicalS: number;
  /** Whether the last failure was part of a run that is beyond chance. */
  telling: boolean;
  /** Whether the last failure showed that the server is down. */
  outage: boolean;
  /** Whether the last failure came from our probing above the limit, and is no fault of the call. */
  overshot: boolean;
  /** `kept` is how many other attempts the server took on meanwhile. `patienceS` is how long an attempt may take. */
  learn(nowS: number, sample: Sample, kept: number, patienceS: number): void;
  /** After a silence, raises a limit that is used up, and drops one that no call has needed. */
  loosen(nowS: number, inFlight: number): void;
  /** Earlier failures no longer count. */
  restart(): void;
}

/** A burst's instant refusals come before its first success, so an outage has to last. */
const OUTAGE_S = 0.5;
const STALE_S = 10;
const SILENCE_S = 1;

export function createController(): Controller {
  const streak = createStreak();
  let failingSinceS = Infinity;
  /** The last outcome, or the last time that silence raised the limit. */
  let heardAtS = 0;
  /** The limit before the present run of failures, the limit after the last cut, and the round trips since. */
  let earlierLimit = Infinity;
  let base = Infinity;
  let rounds = 0;
  /** The last telling run of failures. A refusal of an attempt that started before it is more of the same news. */
  let toldAtS = -Infinity;
  /** Latency for each attempt in flight, at the last answer that came well in time. A server that queues keeps to it. */
  let paceS = 0;
  /** The latest attempt that succeeded. One that it overtook was not held up by a queue. */
  let servedOrder = 0;

  const setLimit = (limit: number, reason: string): void => {
    controller.limit = base = limit;
    controller.reason = reason;
    rounds = 0;
  };

  const cut = (limit: number, reason: string): void => {
    // A server that kept nothing fails at any load.
    setLimit(limit ? Math.min(limit, controller.limit) : Infinity, reason);
  };

  const halve = (): void => cut(Math.ceil(streak.lowestLoad / 2), 'slow under load');

  const onSuccess = ({ order, load, durationS }: Sample, patienceS: number): void => {
    failingSinceS = Infinity;
    servedOrder = order;
    controller.typicalS += (durationS - controller.typicalS) / 8;
    if (durationS < patienceS / 2) paceS = durationS / load;
    else if (durationS > 2 * paceS * load) paceS = 0;
    // Halfway to a timeout, and slow in step with the load: cutting now saves the work that real timeouts would waste.
    else return streak.extend(order, load) ? halve() : undefined;

    streak.end(base < Infinity);
    if (base === Infinity) return;
    rounds += 1 / controller.limit;
    // Cubic: it stays near the known capacity for a few round trips, then takes off if the server has recovered.
    controller.limit = Math.max(controller.limit, Math.floor(base + (base + 10) * (rounds / 8) ** 3));
    controller.reason = 'probing for capacity';
    if (rounds > 4 && controller.limit > 4 * load) setLimit(Infinity, 'limit not needed');
  };

  const onFailure = ({ outcome, order, load, durationS, bug }: Sample, kept: number): void => {
    if (failingSinceS === Infinity) {
      failingSinceS = heardAtS;
      earlierLimit = controller.limit;
    }
    const telling = (controller.telling = streak.extend(order, load, outcome === 'failure' ? kept : Infinity));
    // A slow server that is full refuses every probe, and has no success to show until its work is done.
    const graceS = load > base ? Math.min(10 * kept, 60) : 0;
    controller.outage = telling && heardAtS - failingSinceS >= OUTAGE_S + graceS;
    if (bug) return;
    if (outcome === 'timeout') return telling && order > servedOrder ? halve() : undefined;
    controller.overshot = load > base;
    if (controller.outage) setLimit(earlierLimit, 'failures at any load');
    // A server that refuses has shown what it can take: the attempts that it kept.
    else if (telling || heardAtS - durationS <= toldAtS) cut(kept, 'failures under load');
    if (telling) toldAtS = heardAtS;
  };

  const controller: Controller = {
    limit: Infinity,
    reason: '',
    typicalS: 0,
    telling: false,
    outage: false,
    overshot: false,
    learn(nowS, sample, kept, patienceS) {
      heardAtS = nowS;
      controller.outage = controller.overshot = false;
      if (sample.outcome === 'success') onSuccess(sample, patienceS);
      else onFailure(sample, kept);
    },
    loosen(nowS, inFlight) {
      if (nowS - heardAtS > STALE_S) setLimit(Infinity, 'limit not needed');
      // Every slot may be held by a long poll, or by an attempt that never ends.
      if (inFlight >= controller.limit && nowS >= heardAtS + SILENCE_S) {
        heardAtS = nowS;
        controller.limit++;
        controller.reason = 'probing for capacity';
      }
    },
    restart() {
      failingSinceS = Infinity;
      streak.end();
    },
  };
  return controller;
}
