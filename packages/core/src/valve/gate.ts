import { CircuitBreakerException, RateLimitedException, type RateLimitReason } from '../errors.ts';
import { covers } from './adaptive/routes.ts';
import type { Call } from './call.ts';
import type { Engine } from './engine.ts';
import type { WaitReason } from './events.ts';
import { BEAT_S, createLifelines, isWorkerd } from './lifelines.ts';
import { itemsOf } from './mechanisms/list.ts';
import { createQueue, type Queue } from './mechanisms/queue.ts';

/** Decides when an attempt may start: the circuit first, then the limits, with a queue in front of them. */
export interface Gate {
  inFlight: number;
  retriesInFlight: number;
  queued(): number;
  /** Starts the call's next attempt, queues it or refuses it. */
  enter(call: Call, nowS: number): void;
  /** For the express lane: counts a start, if nothing at all is in its way. */
  takeFreeSlot(nowS: number): boolean;
  freeSlot(): void;
  /** Frees whatever the call holds: a place in the queue, or a slot. */
  leave(call: Call): void;
  /** Starts the waiting calls that may now start. */
  drain(): void;
  /** Refuses the waiting calls that an open circuit covers. */
  flush(): void;
  /** Whether the circuit would refuse this call until `atS`. */
  shutUntil(call: Call, atS: number): boolean;
}

const LOOK_AGAIN_S = 0.25;

export function createGate(engine: Engine): Gate {
  const { settings, circuit, soft, rate, clock } = engine;
  const lifelines = isWorkerd() ? createLifelines(engine) : undefined;
  const queue = createQueue<Call>();
  /** Calls that wait for a server's quota stand aside here, so that they do not hold up other routes. */
  const held = createQueue<Call>();
  /** Calls that have left the queue with a slot, and start in a microtask. */
  let waking = 0;
  let draining = false;
  let stopTimer: (() => void) | undefined;
  /** Set by `blocker`: how long the wait that it found will last, if that is known. */
  let waitS = 0;

  const onCircuit = (call: Call): boolean => circuit.state !== 'closed' && covers(engine.openRoutes, call.route());
  const onQuota = (call: Call): boolean => engine.quota.routes.length > 0 && covers(engine.quota.routes, call.route());

  /** In Workers, one request cannot clear another's timer, so a stopped one may still fire. */
  const timer = (callback: (() => void) | undefined, delayS: number): (() => void) => {
    const stop = clock.timer(() => callback?.(), delayS);
    return () => {
      callback = undefined;
      stop();
    };
  };

  const turnAway = (call: Call, ...refusal: Parameters<Call['refuse']>): void => {
    if (!(lifelines && call.dequeue)) return call.refuse(...refusal);
    gate.leave(call);
    lifelines.runFor(call, () => call.ended || call.refuse(...refusal));
  };

  const refuse = (call: Call, reason: RateLimitReason, retryAfterS = 0): void =>
    turnAway(call, reason, () => new RateLimitedException(settings.name, reason, retryAfterS));

  const refusedByCircuit = (call: Call, nowS: number): boolean => {
    if (!onCircuit(call) || circuit.admits(nowS)) return false;
    turnAway(call, 'circuit', () => new CircuitBreakerException(settings.name, circuit.untilS - nowS));
    return true;
  };

  const loosenLearnedLimit = (): void => {
    const { controller } = engine;
    if (controller.limit === Infinity) return;
    controller.loosen(engine.now(), gate.inFlight);
    engine.announceLimits(controller.reason);
  };

  /** The local limit that stops one more attempt now, if any. */
  const blocker = (nowS: number): 'reqPerS' | 'simultaneous' | undefined => {
    waitS = 0;
    if (gate.inFlight + 1 > Math.min(soft.simultaneous, engine.controller.limit)) return 'simultaneous';
    waitS = rate.waitS(nowS, soft.reqPerS, settings.ratePeriodS, waking);
    return waitS ? 'reqPerS' : undefined;
  };

  const giveSlot = (call: Call, nowS: number): void => {
    call.stage = 'admitted';
    call.load = ++gate.inFlight;
    call.isRetry = call.attempts > 0;
    if (call.isRetry) gate.retriesInFlight++;
    call.epoch = circuit.epoch;
    call.probe = onCircuit(call) && circuit.takeProbe(nowS);
  };

  const start = (call: Call, nowS: number): void => {
    rate.start(nowS, soft.reqPerS);
    call.startAttempt(nowS);
  };

  const place = (call: Call, where: Queue<Call>): void => {
    call.dequeue?.();
    call.dequeue = where.add(call, call.settings.priority);
  };

  const unqueue = (call: Call): void => {
    call.dequeue?.();
    call.stopWaiting?.();
    call.dequeue = call.stopWaiting = undefined;
  };

  /** Deals with waiting calls, best first, until one has to go on waiting. Returns what it waits for. */
  const admitWaiting = (): WaitReason | undefined => {
    for (;;) {
      const nowS = engine.now();
      const pauseS = engine.quota.waitS(nowS);
      const call = (!pauseS && held.first()) || queue.first();
      if (!call) {
        waitS = pauseS;
        return held.size ? 'paused' : undefined;
      }
      // Asking the circuit may change its state, and a listener may then end the call.
      if (refusedByCircuit(call, nowS) || !call.dequeue) continue;
      if (pauseS && onQuota(call)) {
        if (nowS + pauseS > call.waitUntilS) refuse(call, 'paused', pauseS);
        else place(call, held);
        continue;
      }
      const limit = blocker(nowS);
      if (limit) {
        if (pauseS && held.size) waitS ||= pauseS;
        return limit;
      }
      // A call that would start too late to finish gives way to one behind it that still can.
      if (call.waited && queue.size > 1 && call.deadlineAtS - nowS < 1.5 * engine.controller.typicalS) {
        refuse(call, 'queueWait');
        continue;
      }
      const answer = engine.seat?.take(queue.size + (pauseS ? 0 : held.size));
      if (typeof answer === 'string') {
        waitS = engine.seat!.waitS;
        return answer;
      }
      if (answer) {
        turnAway(call, 'share', () => answer);
        continue;
      }
      unqueue(call);
      giveSlot(call, nowS);
      if (onQuota(call)) engine.quota.spend();
      waking++;
      call.wake!();
    }
  };

  const drain = (): WaitReason | undefined => {
    // Refusing a call runs listeners and fallbacks, which may come back here. The loop that is running sees their work.
    if (draining || !(stopTimer || gate.queued())) return;
    draining = true;
    loosenLearnedLimit();
    let reason = admitWaiting();
    const blockedBy = reason;
    // The last in line makes room. While the shared store has yet to answer, nobody is over a limit.
    for (; reason && reason !== 'share' && gate.queued() > settings.maxQueueSize; reason = admitWaiting()) {
      refuse((held.last() ?? queue.last())!, settings.maxQueueSize ? 'queueFull' : reason, waitS);
    }
    // No attempt need ever end, so a learned limit is looked at again.
    if (gate.inFlight >= engine.controller.limit) waitS = LOOK_AGAIN_S;
    stopTimer?.();
    // In Workers, a later beat sets it: this request may be over by then.
    stopTimer = waitS && gate.queued() && !(lifelines && waitS > BEAT_S) ? timer(drain, waitS) : undefined;
    draining = false;
    return blockedBy;
  };

  const wait = (call: Call, nowS: number): void => {
    const { maxQueueWaitS } = call.settings;
    call.stage = 'queued';
    call.waited = false;
    call.waitUntilS = Math.min(call.deadlineAtS, nowS + maxQueueWaitS);
    // Resumed through a promise of its own, so that the attempt runs in its caller's async context, not its waker's.
    new Promise<void>((resolve) => (call.wake = resolve)).then(() => {
      if (call.stage !== 'admitted') return;
      if (call.epoch === circuit.epoch) {
        waking--;
        return start(call, engine.now());
      }
      gate.leave(call);
      gate.enter(call, engine.now());
    });
    place(call, queue);

    const reason = drain();
    if (reason === 'reqPerS' || reason === 'simultaneous') {
      const current = reason === 'reqPerS' ? rate.observed(nowS) : gate.inFlight;
      if (call.dequeue || call.ended) engine.report('onRateLimit', reason, current, engine.limits()[reason]);
    }
    if (!call.dequeue) return;
    call.waited = true;
    if (maxQueueWaitS < Infinity) call.stopWaiting = timer(() => refuse(call, 'queueWait'), maxQueueWaitS);
    call.emit({ type: 'queued', reason: reason ?? 'simultaneous' });
  };

  const gate: Gate = {
    inFlight: 0,
    retriesInFlight: 0,
    queued: () => queue.size + held.size,
    enter(call, nowS) {
      if (!call.ended) lifelines?.attach(call);
      // First, since it tells listeners, and they may open the circuit or end the call.
      loosenLearnedLimit();
      if (refusedByCircuit(call, nowS) || call.ended) return;
      if (queue.size || engine.seat || onQuota(call) || blocker(nowS)) return wait(call, nowS);
      giveSlot(call, nowS);
      start(call, nowS);
    },
    takeFreeSlot(nowS) {
      if (lifelines) return false;
      if (circuit.state !== 'closed' || queue.size || engine.seat || !engine.isCalm() || blocker(nowS)) return false;
      gate.inFlight++;
      rate.start(nowS, soft.reqPerS);
      return true;
    },
    freeSlot() {
      gate.inFlight--;
      drain();
    },
    leave(call) {
      if (lifelines?.lostSlot(call)) call.stage = 'idle';
      if (call.ended) lifelines?.detach(call);
      const { stage } = call;
      if (stage === 'idle') return;
      call.stage = 'idle';
      if (stage === 'queued') unqueue(call);
      else {
        gate.inFlight--;
        if (stage === 'admitted') waking--;
        if (call.isRetry) gate.retriesInFlight--;
        engine.seat?.release();
        // A probe with an outcome has been dealt with; this one was called off.
        if (call.probe && call.epoch === circuit.epoch) circuit.probeEnded(0, 'ignored');
      }
      drain();
    },
    drain: () => void drain(),
    flush() {
      for (const call of itemsOf(engine.liveCalls)) if (call.stage === 'queued') refusedByCircuit(call, engine.now());
    },
    shutUntil: (call, atS) => circuit.state === 'open' && circuit.untilS > atS && onCircuit(call),
  };
  return gate;
}
