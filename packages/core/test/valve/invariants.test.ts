import { getEventListeners } from 'node:events';
import { createValve, removeValve } from '@valve-fetch/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flush, testClock } from '../support/test-clock.ts';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 1500);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const pick = fc.nat(20);

const valveOptions = fc.record({
  maxReqPerSecond: maybe(0.5, 1, 3),
  ratePeriodS: maybe(2),
  maxSimultaneousRequests: maybe(1, 2, 3),
  maxQueueSize: maybe(1, 3, 100),
  maxQueueWaitS: maybe(0, 0.5),
  controlPeriodMaxRequests: maybe(0, 2),
  failureByException: maybe(true, false),
  failureByTimeoutS: maybe(0, 0.5),
  deadlineS: maybe(0, 1, 3),
  fullCloseAfterNFailures: maybe(1, 2),
  fullCloseOnFailPercentage: maybe(30),
  fullCloseMinRequests: maybe(2),
  fullCloseDurationS: maybe(0, 0.5, 2),
  fullCloseDurationIncreaseFactor: maybe(3),
  halfOpenProbes: maybe(1, 2),
  halfOpenSuccesses: maybe(2),
  reopenWithReqPerS: maybe(0, 1),
  reopenWithSimultaneousRequests: maybe(0),
  softBreakCheckAfterS: maybe(0),
  softBreakSimulDecreaseFactor: maybe(0),
  maxRetryCount: maybe(1, 3),
  retryDelayS: maybe(0),
  retryBudget: maybe(true),
  adaptive: maybe(true),
  fallback: maybe(
    () => 'fallback',
    () => Promise.reject('fallback'),
  ),
  isFailure: maybe(
    async (outcome) => outcome !== 'ok',
    (outcome) => (outcome === 'ok' ? undefined : Promise.reject('judge')),
  ),
  retryIf: maybe(async () => true),
});

const EVENTS = ['call', 'queued', 'attempt', 'outcome', 'retry', 'giveUp', 'rejected', 'settled', 'circuit', 'limit'];
const action = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.tuple(
      fc.constant('call'),
      fc.integer({ min: -1, max: 1 }),
      fc.constantFrom('hold', 'hold', 'throw', 'return'),
    ),
  },
  { weight: 6, arbitrary: fc.tuple(fc.constantFrom('resolve', 'reject', 'reject', 'abort'), pick) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('open', 'close', 'close', 'cancelAll', 'stats', 'remove')) },
  {
    weight: 1,
    arbitrary: fc.tuple(fc.constant('configure'), fc.record({ maxQueueSize: maybe(2), adaptive: maybe(true) })),
  },
);
const step = fc.oneof(
  { weight: 10, arbitrary: action },
  { weight: 4, arbitrary: fc.tuple(fc.constant('advance'), fc.constantFrom(0, 0, 0.1, 0.5, 1, 11)) },
  // A listener may do anything, in the middle of anything.
  { weight: 2, arbitrary: fc.tuple(fc.constant('onNext'), fc.constantFrom(...EVENTS), action) },
);

function check(holds, message) {
  if (!holds) throw new Error(message);
}

/** Drives a valve, and keeps its own account of what the work and the callers saw. */
function createWorld(options) {
  const clock = testClock();
  const valve = createValve({ name: 'model', clock, eventReporter: {}, ...options });
  const world = { clock, valve, calls: [], attempts: [], events: [], faults: [], heldOpen: false, traps: [] };
  const running = () => world.attempts.filter((attempt) => !attempt.over && !attempt.signal.aborted);

  const work = (kind, signal) => (context) => {
    const attempt = { atS: clock.now(), signal: context.signal, over: kind !== 'hold' };
    if (running().length >= (options.maxSimultaneousRequests ?? Infinity)) world.faults.push('too many in flight');
    if (context.attempt > (options.maxRetryCount ?? 0) + 1) world.faults.push('too many retries');
    if (signal.aborted) world.faults.push('an aborted call started');
    world.attempts.push(attempt);
    if (kind === 'throw') throw 'bad';
    return kind === 'return' ? 'ok' : new Promise((resolve, reject) => Object.assign(attempt, { resolve, reject }));
  };

  const finish = (index, how, value) => {
    const open = world.attempts.filter((attempt) => !attempt.over);
    const attempt = open[index % open.length];
    if (attempt) Object.assign(attempt, { over: true })[how](value);
  };

  const actions = {
    call(priority, kind) {
      const call = { controller: new AbortController(), settled: false };
      const { signal } = call.controller;
      world.calls.push(call);
      call.done = valve
        .run(work(kind, signal), { priority, signal })
        .catch(() => 'rejected')
        .finally(() => (call.settled = true));
    },
    resolve: (index) => finish(index, 'resolve', 'ok'),
    reject: (index) => finish(index, 'reject', 'bad'),
    abort: (index) => world.calls[index % world.calls.length]?.controller.abort('stop'),
    open: () => ((world.heldOpen = true), valve.open()),
    close: () => ((world.heldOpen = false), valve.close()),
    cancelAll: () => valve.cancelAll('stop'),
    stats: () => valve.stats(),
    remove: () => removeValve('model'),
    configure: (changes) => valve.configure(changes),
    advance: (byS) => clock.advance(byS),
    onNext: (type, then) => void world.traps.push({ type, then }),
  };
  world.act = ([name, ...args]) => actions[name](...args);

  valve.on((event) => {
    world.events.push(event);
    if (event.type === 'attempt' && world.heldOpen) world.faults.push('an attempt started on an open circuit');
    const index = world.traps.findIndex((trap) => trap.type === event.type);
    try {
      if (index >= 0) world.act(world.traps.splice(index, 1)[0].then);
    } catch (error) {
      world.faults.push(error.stack);
    }
  });
  return world;
}

function checkRate({ attempts }, { maxReqPerSecond = Infinity, ratePeriodS = 1 }) {
  const spanS = Math.max(ratePeriodS, 1 / maxReqPerSecond);
  const allowed = Math.floor(maxReqPerSecond * spanS);
  for (let last = allowed; last < attempts.length; last++) {
    check(attempts[last].atS - attempts[last - allowed].atS >= spanS - 1e-9, 'too many starts in one period');
  }
}

function checkNothingIsLeft({ valve, clock, calls, events, faults }) {
  const { inFlight, queued, totals } = valve.stats();
  const count = (type) => events.filter((event) => event.type === type).length;
  const settled = events.filter((event) => event.type === 'settled');
  check(!faults.length, faults[0]);
  check(
    settled.length === calls.length && new Set(settled.map((event) => event.id)).size === calls.length,
    'not settled exactly once',
  );
  check(inFlight === 0 && queued === 0, 'a slot or a place in the queue is left');
  check(clock.pending() === 0, 'a timer is left');
  check(
    calls.every(({ controller }) => !getEventListeners(controller.signal, 'abort').length),
    'a listener is left',
  );
  check(totals.calls === calls.length && totals.attempts === count('attempt'), 'calls or attempts are miscounted');
  check(totals.attempts === totals.successes + totals.failures + totals.ignored, 'outcomes do not add up');
  check(totals.aborted === settled.filter((event) => event.outcome === 'aborted').length, 'aborts are miscounted');
  check(totals.rejected === count('rejected'), 'refusals are miscounted');
}

async function playOut(options, steps) {
  const world = createWorld(options);
  const { valve, clock, calls, act } = world;
  for (const next of steps) {
    // Only time lets promises run, so that the other steps also meet calls between two microtasks.
    if (next[0] === 'advance') await act(next);
    else act(next);
  }

  world.traps.length = 0;
  for (let round = 0; calls.some((call) => !call.settled); round++) {
    check(round < 500, 'a call never settles');
    while (world.attempts.some((attempt) => !attempt.over)) act(['resolve', 0]);
    await clock.advance(5);
  }
  await flush();
  checkRate(world, options);
  checkNothingIsLeft(world);

  if (world.heldOpen) act(['close']);
  let result;
  for (let round = 0; round < 3; round++) {
    await clock.advance(121);
    result = await clock.until(valve.run(() => 'ok').catch((error) => error));
  }
  check(result === 'ok' && valve.stats().state === 'closed', 'the circuit does not recover');
}

test(
  'every interleaving of calls, outcomes, aborts, time and manual actions keeps the invariants',
  async () => {
    const property = fc.asyncProperty(valveOptions, fc.array(step, { maxLength: 40, size: 'max' }), playOut);
    const { failed, counterexample, errorInstance } = await fc.check(property, { numRuns: RUNS, seed: SEED });
    expect(
      failed &&
        `${errorInstance?.message}: ${JSON.stringify(counterexample, (_key, value) => (typeof value === 'function' ? `${value}` : value))}`,
    ).toBe(false);
  },
  30_000 + 10 * RUNS,
);
