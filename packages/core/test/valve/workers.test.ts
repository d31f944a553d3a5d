// What real workerd cannot be made to show on demand. The rest is in apps/compat/runtimes/overlapping.ts.
import { createValve, removeValve } from '@valve-fetch/core';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

const pass = (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000);
const lasting = (seconds) => () => new Promise((resolve) => setTimeout(() => resolve('done'), seconds * 1000));

/** Makes a call from a request whose timers do not fire until `resume`. */
async function heldUp(call) {
  const due = [];
  const timers = vi.spyOn(globalThis, 'setTimeout').mockImplementation((callback) => void due.push(callback));
  const result = call().catch((error) => error.name);
  timers.mockRestore();
  await pass(0);
  return { result, resume: () => due.forEach((callback) => callback()) };
}

let valve;

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal('WebSocketPair', class {});
  valve = createValve({ name: 'workers', maxSimultaneousRequests: 1, maxQueueSize: Infinity, eventReporter: {} });
});

afterEach(() => {
  removeValve('workers');
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

test('a running call that was only held up loses its slot, but not its result', async () => {
  const { result, resume } = await heldUp(() => valve.run(lasting(1)));
  const next = valve.run(lasting(5));
  await pass(3);
  expect(valve.stats()).toMatchObject({ inFlight: 1, queued: 0 });
  resume();
  expect([await result, valve.stats().inFlight]).toEqual(['done', 1]);
  await pass(5);
  expect([await next, valve.stats().inFlight, vi.getTimerCount()]).toEqual(['done', 0, 0]);
});

test('a queued call that was only held up queues again', async () => {
  valve.run(lasting(5));
  await pass(0);
  const { result, resume } = await heldUp(() => valve.run(lasting(1)));
  await pass(3);
  expect(valve.stats().queued).toBe(0);
  resume();
  expect(valve.stats().queued).toBe(1);
  await pass(4);
  expect([await result, valve.stats().inFlight, vi.getTimerCount()]).toEqual(['done', 0, 0]);
});

test('a call that stays silent is ended, even if its signal is out of reach', async () => {
  const { result } = await heldUp(() => valve.run(lasting(1)));
  const abort = vi.spyOn(AbortController.prototype, 'abort').mockImplementation(() => {
    throw new Error('Cannot perform I/O on behalf of a different request');
  });
  valve.run(lasting(100));
  await pass(55);
  expect(valve.stats().totals.aborted).toBe(0);
  await pass(50);
  abort.mockRestore();
  expect([await result, vi.getTimerCount()]).toEqual(['AbortError', 0]);
  expect(valve.stats()).toMatchObject({ inFlight: 0, totals: { calls: 2, aborted: 1, successes: 1 } });
});

test('a burst of calls shares one timer, and leaves none', async () => {
  const calls = Array.from(
    { length: 1000 },
    valve.add(async () => {}),
  );
  expect(vi.getTimerCount()).toBe(1);
  await Promise.all(calls);
  expect(vi.getTimerCount()).toBe(0);
});
