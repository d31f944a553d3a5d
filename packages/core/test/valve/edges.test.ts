import { AsyncLocalStorage } from 'node:async_hooks';
import { createValveFetch, getValve, removeValve, retry } from '@valve-fetch/core';
import { expect, test, vi } from 'vitest';
import { boom, repeat, rig } from '../support/rig.ts';
import { testClock } from '../support/test-clock.ts';

test('work that acts on its own valve keeps its outcome', async () => {
  const { valve } = rig();
  expect(await valve.add(async () => (valve.cancel(-1), 42))()).toBe(42);
  const removing = valve.add(async () => {
    removeValve(valve.name);
    throw boom;
  });
  await expect(removing()).rejects.toBe(boom);
});

test.each([
  [0.3, 'closed'],
  [0.7, 'closed'],
  [100, 'open'],
])('calls of %d s that queue up to their deadline leave the circuit %s', async (workS, expected) => {
  const { call, clock, state } = rig({
    maxSimultaneousRequests: 8,
    maxQueueSize: 50,
    deadlineS: 1,
    fullCloseAfterNFailures: 5,
  });
  repeat(50, () => call(() => clock.sleep(workS)));
  await clock.advance(2);
  expect(state()).toBe(expected);
});

test.each([
  [{}, 10],
  [{ softBreakCheckAfterS: 60 }, 9],
  [{ adaptive: false }, 9],
])('after a failure under %j, a limit of 10 a second is %d', async (options, expected) => {
  const { fail, clock, limits } = rig({ adaptive: true, maxReqPerSecond: 10, ...options });
  await clock.advance(60);
  await fail();
  expect(limits().reqPerS).toBe(expected);
});

test("a queued call that is refused runs its fallback in its own caller's async context", async () => {
  const user = new AsyncLocalStorage();
  const { valve, hold } = rig({ maxSimultaneousRequests: 1, maxQueueSize: 2 });
  hold();
  const whoAmI = valve.add(() => {}, { fallback: () => user.getStore() });
  const calls = ['ann', 'bob'].map((name) => user.run(name, whoAmI));
  user.run('cy', () => hold({ priority: 1 }));
  user.run('cy', () => valve.open());
  expect(await Promise.all(calls)).toEqual(['ann', 'bob']);
});

test("reset() clears the rate's history", async () => {
  const { valve, succeed } = rig({ maxReqPerSecond: 1 });
  await succeed();
  valve.reset();
  expect([valve.stats().reqPerS, (await succeed()).value]).toEqual([0, 'ok']);
});

test('onHighFailureRate speaks at once, and then once in each softBreakCheckAfterS', async () => {
  const onHighFailureRate = vi.fn();
  const { fail, clock } = rig({ eventReporter: { onHighFailureRate } });
  await fail(3);
  expect(onHighFailureRate).toHaveBeenCalledTimes(1);
  await clock.advance(60);
  await fail(3);
  expect(onHighFailureRate).toHaveBeenCalledTimes(2);
});

test.each([
  [
    'at once',
    () => {
      throw new Error('no');
    },
  ],
  [
    'later',
    async () => {
      await 0;
      throw new Error('no');
    },
  ],
])("the stack of retry's last error leads to its caller, when the work throws %s", async (_when, work) => {
  async function namedCaller() {
    await retry(work, { retries: 2, minTimeout: 0 });
  }
  expect((await namedCaller().catch((error) => error)).stack).toContain('namedCaller');
});

test('`key` sees the method and the headers of a Request', async () => {
  const key = (_url, { method, headers }) => `${method} ${new Headers(headers).get('x-team')}`;
  const api = createValveFetch({ name: 'keyed', key, fetch: async () => new Response() });
  await api(new Request('https://a.test/', { method: 'PUT', headers: { 'x-team': 'red' } }));
  expect(removeValve('keyed:PUT red')).toBe(true);
});

test('a request for a token, made inside the wrapped fetch by another client, keeps its retries', async () => {
  const clock = testClock();
  const statuses = [503, 200];
  const tokens = createValveFetch({ clock, fetch: async () => new Response(null, { status: statuses.shift() }) });
  const api = createValveFetch({ clock, fetch: () => tokens('https://auth.test/token') });
  expect((await clock.until(api('https://a.test/orders', { method: 'POST' }))).status).toBe(200);
});

test('cancelAll() ends a tracked body, and frees its slot', async () => {
  const cancel = vi.fn();
  const api = createValveFetch({
    name: 'tracked',
    trackBody: true,
    fetch: async () => new Response(new ReadableStream({ cancel })),
  });
  const text = (await api('https://a.test/')).text();
  const valve = getValve('tracked:https://a.test');
  valve.cancelAll(boom);
  expect(valve.stats().inFlight).toBe(0);
  await expect(text).rejects.toBe(boom);
  await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
});
