import { afterEach, expect, test, vi } from 'vitest';
import { createValve, createValveFetch, getValve, listValves, removeValve } from '../src/index.ts';
import { bypassValves, resetValves } from '../src/testing.ts';

const URL = 'https://api.test/';
const answering = (init) => vi.fn(async () => new Response('', init));
const never = () => new Promise(() => {});

afterEach(() => {
  bypassValves(false);
  resetValves();
  for (const { name } of listValves()) removeValve(name);
  vi.useRealTimers();
});

test('a reset reaches a client whose valve a newer client has taken over', async () => {
  const options = { name: 'api', fetch: answering({ status: 500 }), maxRetryCount: 0, fullCloseAfterNFailures: 1 };
  const clients = [createValveFetch(options), createValveFetch(options)];
  for (const api of clients) await api(URL);
  for (const api of clients) await expect(api(URL)).rejects.toThrow('circuit is open');
  resetValves();
  expect(listValves()).toEqual([]);
  for (const api of clients) expect((await api(URL)).status).toBe(500);
});

test('a valve made by hand stays registered and is reset each time, as is the one that it replaced', () => {
  const valves = [1, 2].map(() => createValve({ name: 'db', eventReporter: {} }));
  for (let round = 0; round < 2; round++) {
    for (const valve of valves) valve.open();
    resetValves();
    expect(valves.map((valve) => valve.stats().state)).toEqual(['closed', 'closed']);
  }
  expect(getValve('db')).toBe(valves[1]);
});

test('a reset ends calls in flight, queued, in backoff and paused, and leaves no timer', async () => {
  vi.useFakeTimers();
  const fetch = answering({ status: 429, headers: { 'retry-after': '30' } });
  const api = createValveFetch({ fetch });
  const valve = createValve({ name: 'db', maxSimultaneousRequests: 1, maxQueueSize: 1, eventReporter: {} });
  const calls = [valve.run(never), valve.run(never), api(URL)];
  await vi.advanceTimersByTimeAsync(1000);
  calls.push(api(URL));
  resetValves();
  // Long enough for a rejection to count as unhandled.
  await vi.advanceTimersByTimeAsync(0);
  expect([vi.getTimerCount(), fetch.mock.calls.length]).toEqual([0, 1]);
  for (const call of calls) await expect(call).rejects.toMatchObject({ name: 'AbortError' });
});

test('the switch passes by layers and valves, outlasts a reset and can be turned off', async () => {
  const fetch = answering({ status: 500 });
  const api = createValveFetch({ fetch, use: [() => async () => new Response('layer')] });
  const valve = createValve({ name: 'db', maxReqPerSecond: 0, maxQueueSize: 0, eventReporter: {} });
  bypassValves();
  resetValves();
  expect((await api(URL, { method: 'PUT', valve: { maxRetryCount: 5 } })).status).toBe(500);
  expect(fetch.mock.calls).toEqual([[URL, { method: 'PUT' }]]);
  expect(await valve.run(() => 'ran')).toBe('ran');
  bypassValves(false);
  expect(await (await api(URL)).text()).toBe('layer');
  await expect(valve.run(() => 'ran')).rejects.toThrow('over the limit');
});

test('the switch covers a valve that is made later, and leaves off one that was off', () => {
  const off = createValve({ name: 'off', enabled: false });
  bypassValves();
  const later = createValve({ name: 'later' });
  expect(later.options().enabled).toBe(false);
  bypassValves(false);
  expect([off, later].map((valve) => valve.options().enabled)).toEqual([false, true]);
});

test('the switch takes only a boolean', () => expect(() => bypassValves('false')).toThrow(TypeError));
