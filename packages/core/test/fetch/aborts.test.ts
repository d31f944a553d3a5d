import { getEventListeners } from 'node:events';
import { describe, expect, test } from 'vitest';
import { fetchRetry, listValves, removeValve, TimeoutException } from '../../src/index.ts';
import { hang, inTurn, stall, startServer } from '../support/server.ts';
import { testClock } from '../support/test-clock.ts';
import { client, collect, mockFetch, rejection, stats, until } from './helpers.ts';

const reason = new Error('my reason');

describe.each([
  ['in the init', (api, url, signal) => api(url, { signal })],
  ['on a Request', (api, url, signal) => api(new Request(url, { signal }))],
])('after a garbage collection, a signal %s aborts', (_where, call) => {
  describe.each([
    ['with no timeout', {}],
    ['with a timeout', { failureByTimeoutS: 100 }],
  ])('%s', (_name, options) => {
    async function abort(controller, promise) {
      await collect();
      controller.abort(reason);
      expect(await rejection(promise)).toBe(reason);
    }

    test('in the queue, using no slot', async () => {
      const server = await startServer(hang);
      const api = client({ ...options, maxSimultaneousRequests: 1 });
      api(server.url, { valve: { maxRetryCount: 0 } }).catch(() => {});
      const controller = new AbortController();
      await abort(controller, call(api, server.url, controller.signal));
      expect(stats()).toMatchObject({ queued: 0, inFlight: 1, totals: { attempts: 1, aborted: 1 } });
    });

    test('in backoff, freeing the socket', async () => {
      const server = await startServer(stall(503));
      const controller = new AbortController();
      const promise = call(client({ ...options, retryDelayS: [100] }), server.url, controller.signal);
      await until(() => stats().totals.failures);
      await abort(controller, promise);
      await until(() => server.requests[0].closed);
    });

    test.each([1, 2])('in flight on attempt %i', async (attempt) => {
      const server = await startServer(attempt === 1 ? hang : inTurn(503, hang));
      const controller = new AbortController();
      const promise = call(client(options), server.url, controller.signal);
      await until(() => server.requests.length === attempt);
      await abort(controller, promise);
      await until(() => server.requests.at(-1).closed);
      expect(stats()).toMatchObject({ inFlight: 0, totals: { failures: attempt - 1, successes: 0, aborted: 1 } });
    });

    test.each([1, 2])('in the body of attempt %i', async (attempt) => {
      const server = await startServer(attempt === 1 ? stall() : inTurn(503, stall()));
      const controller = new AbortController();
      const text = (await call(client(options), server.url, controller.signal)).text();
      await abort(controller, text);
      await until(() => server.requests.at(-1).closed);
    });
  });

  test('a body that came through two clients', async () => {
    const server = await startServer(stall());
    const controller = new AbortController();
    const api = client({ failureByTimeoutS: 100, fetch: client({ failureByTimeoutS: 100 }) });
    const text = (await call(api, server.url, controller.signal)).text();
    await collect();
    controller.abort(reason);
    expect(await rejection(text)).toBe(reason);
  });

  test('the body from fetchRetry', async () => {
    const server = await startServer(inTurn(503, stall()));
    const controller = new AbortController();
    const api = (input, fetchOptions) => fetchRetry(fetch, input, { delay: 0, fetchOptions });
    const text = (await call(api, server.url, controller.signal)).text();
    await collect();
    controller.abort(reason);
    expect(await rejection(text)).toBe(reason);
  });
});

test('an aborted signal sends nothing, and `signal: null` overrides that of a Request', async () => {
  const mock = mockFetch(200);
  const request = new Request('https://a.test/', { signal: AbortSignal.abort(reason) });
  await expect(client({ fetch: mock })(request)).rejects.toBe(reason);
  expect(mock).not.toHaveBeenCalled();
  expect((await client({ fetch: mock })(request, { signal: null })).status).toBe(200);
});

test("the caller's own AbortSignal.timeout is an abort, not a failure", async () => {
  const server = await startServer(hang);
  const signal = AbortSignal.timeout(50);
  expect(await rejection(client()(server.url, { signal }))).toBe(signal.reason);
  expect(stats().totals).toMatchObject({ attempts: 1, failures: 0, aborted: 1 });
});

test('removing or cancelling a valve settles every waiter, and the client goes on working', async () => {
  const server = await startServer(inTurn(hang, hang, 200));
  const api = client({ maxSimultaneousRequests: 1, maxRetryCount: 0 });
  const cancelled = [api(server.url), api(server.url)].map(rejection);
  await until(() => server.requests.length === 1);
  listValves()[0].cancelAll(reason);
  expect(await Promise.all(cancelled)).toEqual([reason, reason]);

  api(server.url).catch(() => {});
  const waiter = rejection(api(server.url));
  await until(() => server.requests.length === 2);
  removeValve(listValves()[0].name);
  expect((await waiter).name).toBe('AbortError');
  expect((await api(server.url)).status).toBe(200);
  expect(listValves()).toHaveLength(1);
});

describe('timeouts', () => {
  test('each attempt has a fresh one, which closes its socket and spares the body', async () => {
    let finish;
    const server = await startServer(
      inTurn(hang, hang, (_request, response) => {
        response.write('slow ');
        finish = () => response.end('body');
      }),
    );
    const clock = testClock();
    const call = client({ clock, failureByTimeoutS: 5, adaptive: false })(server.url);
    for (const number of [1, 2]) {
      await until(() => server.requests.length === number);
      await clock.advance(4.9);
      expect(stats().totals.timeouts).toBe(number - 1);
      await clock.advance(0.15);
      await until(() => server.requests[number - 1].closed);
    }
    const response = await call;
    await clock.advance(100);
    finish();
    expect(await response.text()).toBe('slow body');
  });

  test('there is none unless asked for', async () => {
    const clock = testClock();
    client({ clock, fetch: () => new Promise(() => {}) })('https://a.test/');
    await clock.advance(1e6);
    expect(stats().inFlight).toBe(1);
  });

  test('the deadline ends a stalled body, after a garbage collection too', async () => {
    const server = await startServer(stall());
    const clock = testClock();
    const text = rejection((await client({ clock, deadlineS: 5 })(server.url)).text());
    await collect();
    await clock.advance(4.9);
    expect(server.requests[0].closed).toBe(false);
    await clock.advance(0.2);
    expect(await text).toBeInstanceOf(TimeoutException);
    await until(() => server.requests[0].closed);
  });

  test('a late response from a fetch that ignores its signal is discarded', async () => {
    const server = await startServer(stall());
    let send;
    const deaf = () => new Promise((resolve) => (send = () => resolve(fetch(server.url))));
    await expect(client({ fetch: deaf, deadlineS: 0.01 })(server.url)).rejects.toMatchObject({ name: 'TimeoutError' });
    send();
    await until(() => server.requests[0]?.closed);
  });

  test("nothing is left on the caller's signal, or on the clock, once a body is gone", async () => {
    const { signal } = new AbortController();
    const server = await startServer();
    let timers = 0;
    const clock = { ...testClock(), timer: () => (timers++, () => timers--) };
    // This fetch's listener leads from the signal back to the response.
    const clinging = async (url, init) => {
      const response = await fetch(url, init);
      init.signal.addEventListener('abort', () => response.body.cancel());
      return response;
    };
    const api = client({ fetch: clinging, clock, deadlineS: 3600 });
    await api(server.url, { signal }).then((response) => response.text());
    await server.close();
    await until(async () => (await collect(), !timers && !getEventListeners(signal, 'abort').length));
  });
});
