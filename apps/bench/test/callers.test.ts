// The cost benchmark is fair only if every contender does the whole job.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../../support/listen.ts';
import { CALLER_NAMES, callers } from '../src/cost/callers.ts';
import { CALLS } from '../src/cost/calls.ts';

/** Answers every path but `/hang`. */
async function startServer() {
  const received = [];
  const server = createServer(async (request, response) => {
    const seen = { method: request.method, headers: request.headers, body: await text(request), closed: false };
    received.push(seen);
    response.on('close', () => (seen.closed = true));
    if (request.url !== '/hang') response.end('ok');
  });
  onTestFinished(() => server.close().closeAllConnections());
  return { origin: await listen(server), received };
}

const calls = Object.values(CALLS);
const eventually = (read) => expect.poll(read, { timeout: 10_000, interval: 5 });

describe.each(CALLER_NAMES)('%s', (name) => {
  test.each(calls)('sends the whole request: $title', async (call) => {
    const { origin, received } = await startServer();
    const { method = 'GET', headers = {}, body = '' } = call.init(new AbortController().signal) ?? {};
    const response = await callers[name](fetch, call)(origin, call.init(new AbortController().signal));
    expect(await response.text()).toBe('ok');
    expect(received).toMatchObject([{ method, headers, body }]);
  });

  test.each(calls.filter((call) => call.init(AbortSignal.abort())?.signal))(
    'passes on an abort: $title',
    async (call) => {
      const { origin, received } = await startServer();
      const controller = new AbortController();
      const sent = callers[name](fetch, call)(`${origin}/hang`, call.init(controller.signal));
      await eventually(() => received.length).toBe(1);
      controller.abort();
      await expect(sent).rejects.toBeDefined();
      await eventually(() => received[0].closed).toBe(true);
    },
  );

  const timed = name === 'ofetch' ? [CALLS['timeout-alone']] : calls.filter((call) => call.timeoutMs);
  test.each(timed)('times out: $title', async (call) => {
    const { origin } = await startServer();
    // Node 20 may collect a timeout signal that only `AbortSignal.any` refers to, and it then never fires.
    const timeouts = vi.spyOn(AbortSignal, 'timeout');
    onTestFinished(() => timeouts.mockRestore());
    const init = { ...call.init(new AbortController().signal), method: 'POST' };
    const sent = callers[name](fetch, { timeoutMs: 20 })(`${origin}/hang`, init);
    // opossum's first timeout opens its breaker, which is what the last retry meets.
    await expect(sent).rejects.toThrow(/time|abort|longer|Breaker is open/i);
  });

  test.skipIf(name === 'plain fetch')('tells its listener', async () => {
    const listener = vi.fn();
    await callers[name](async () => new Response(), { listener })('https://api.example.com/');
    expect(listener).toHaveBeenCalled();
  });
});

test('ofetch ignores its timeout when the call has a signal, as the method says', async () => {
  const fetch = vi.fn(async () => new Response());
  const { signal } = new AbortController();
  await callers.ofetch(fetch, { timeoutMs: 20 })('https://api.example.com/', { signal });
  expect(fetch.mock.calls[0][1].signal).toBe(signal);
});
