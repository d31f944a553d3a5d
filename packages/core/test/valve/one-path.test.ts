import { createValve, createValveFetch, getValve, removeValve } from '@valve-fetch/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testClock } from '../support/test-clock.ts';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 300);
const ORIGIN = 'https://a.test';
const maybe = (...values) => fc.constantFrom(undefined, ...values);

const options = fc.record({
  maxReqPerSecond: maybe(2, 50),
  maxSimultaneousRequests: maybe(2, 10),
  maxQueueSize: maybe(5),
  failureByTimeoutS: maybe(1),
  deadlineS: maybe(3),
  fullCloseAfterNFailures: maybe(undefined, 2),
  fullCloseDurationS: maybe(1),
  halfOpenProbes: maybe(1),
  reopenWithReqPerS: maybe(1),
  softBreakCheckAfterS: maybe(0, 1),
  maxRetryCount: maybe(2),
  retryBudget: maybe(true),
  adaptive: maybe(true),
  fallback: maybe(() => 'fallback'),
});
const OFTEN = ['call', 'call', 'burst', 'succeed', 'fail', 'fail', 'advance', 'advance'];
const steps = fc.array(
  fc.tuple(fc.constantFrom(...OFTEN, ...OFTEN, 'open', 'close', 'cancelAll', 'reset'), fc.nat(11)),
  { maxLength: 40, size: 'max' },
);

/** Each makes a valve, and a function that makes call number `at` through it. `answer` is the work. */
const SUBJECTS = {
  'a function'(given, answer) {
    const valve = createValve({ name: 'one', eventReporter: {}, ...given });
    const work = () => answer().then(({ ok }) => ok || Promise.reject(new Error('no')));
    return [valve, (_at, signal) => valve.add(work, { signal })()];
  },
  async fetch(given, answer) {
    const api = createValveFetch({
      name: 'one',
      fetch: (url) => (url === ORIGIN ? new Response() : answer()),
      ...given,
    });
    await api(ORIGIN);
    const call = (at, signal) => api(`${ORIGIN}/${'ab'[at % 2]}/${at % 5}`, signal && { signal });
    return [getValve(`one:${ORIGIN}`), call];
  },
};
const FAILURES = [{ status: 503 }, { status: 429 }, { status: 500 }, { status: 429, headers: { 'retry-after': '2' } }];

/** Everything that a user could see. A watched valve has a listener and an interceptor, and is looked at all the time. */
async function trace(subject, given, script, watched) {
  const clock = testClock();
  const [open, results, starts] = [[], [], []];
  const answer = () => (starts.push(clock.now()), new Promise((resolve) => open.push(resolve)));
  const [valve, call] = await subject({ clock, ...given }, answer);
  const look = () => [valve.stats(), valve.recent(), valve.options()];
  const signal = watched ? new AbortController().signal : undefined;
  if (watched) {
    valve.on(look);
    valve.intercept((next) => next());
  }

  let calls = 0;
  const make = () => {
    const at = calls++;
    const note = (outcome) => (results[at] = [outcome?.status ?? outcome?.name ?? outcome, clock.now()]);
    call(at, signal).then(note, note);
  };
  const end = (count, init) => open.splice(0, count).forEach((resolve) => resolve(new Response(null, init)));
  for (const [name, amount] of script) {
    if (name === 'call' || name === 'burst') Array.from({ length: name === 'call' ? 1 : 2 * amount }, make);
    else if (name === 'succeed') end(amount, { status: 200 });
    else if (name === 'fail') end(2 * amount, FAILURES[amount % FAILURES.length]);
    else if (name !== 'advance') valve[name]();
    for (let part = 0; part < 4; part++) {
      await clock.advance(name === 'advance' ? amount ** 2 / 32 : 0);
      if (watched) look();
    }
  }
  const seen = JSON.stringify([starts, results, look()]);
  removeValve(valve.name);
  return seen;
}

test.each(Object.entries(SUBJECTS))(
  'a listener, a signal, an interceptor and reading the stats change nothing that a valve does or learns around %s',
  async (_name, subject) => {
    const same = async (...args) =>
      void expect(await trace(subject, ...args, false)).toBe(await trace(subject, ...args, true));
    await fc.assert(fc.asyncProperty(options, steps, same), { seed: 1, numRuns: RUNS });
  },
  30_000 + 50 * RUNS,
);
