import { createValve } from '@valve-fetch/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testClock } from '../support/test-clock.ts';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 500);
const maybe = (...values) => fc.constantFrom(undefined, ...values);

const options = fc.record({
  maxReqPerSecond: maybe(2),
  maxSimultaneousRequests: maybe(2),
  maxQueueSize: maybe(5),
  fullCloseAfterNFailures: maybe(2),
  fullCloseDurationS: maybe(1),
  halfOpenProbes: maybe(1),
  softBreakCheckAfterS: maybe(0),
  maxRetryCount: maybe(2),
  retryBudget: maybe(true),
  adaptive: maybe(true),
  fallback: maybe(() => 'fallback'),
});
const names = [
  'call',
  'call',
  'call',
  'throw',
  'resolve',
  'resolve',
  'reject',
  'advance',
  'open',
  'close',
  'cancelAll',
  'reset',
];
const steps = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(5)), { maxLength: 30, size: 'max' });

/** Everything that a user could see, after each step. */
async function trace(valveOptions, script, listen) {
  const clock = testClock();
  const valve = createValve({ name: 'express', clock, eventReporter: {}, ...valveOptions });
  if (listen) valve.on(() => {});
  const [open, results, seen] = [[], [], []];
  const guarded = valve.add((throws) => {
    if (throws) throw 'thrown';
    return new Promise((resolve, reject) => open.push({ resolve, reject }));
  });

  for (const [at, [name, amount]] of script.entries()) {
    const note = (outcome) => (results[at] = outcome?.name ?? outcome);
    if (name === 'call' || name === 'throw') guarded(name === 'throw').then(note, note);
    else if (name === 'resolve' || name === 'reject') open.splice(amount % open.length, 1)[0]?.[name](name);
    else if (name !== 'advance') valve[name]();
    await clock.advance(name === 'advance' ? amount / 2 : 0);
    seen.push([valve.stats(), valve.recent(), [...results]]);
  }
  return JSON.stringify(seen);
}

// A listener keeps every call out of the express lane.
test(
  'a valve behaves the same with and without the express lane',
  async () => {
    const same = async (...args) => void expect(await trace(...args, false)).toBe(await trace(...args, true));
    await fc.assert(fc.asyncProperty(options, steps, same), { seed: 1, numRuns: RUNS });
  },
  30_000 + 10 * RUNS,
);
