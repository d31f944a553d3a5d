import { Readable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { createValveFetch, HttpStatusException, listValves } from '../../src/index.ts';
import { hang, inTurn, reset, startServer } from '../support/server.ts';
import { testClock } from '../support/test-clock.ts';
import { client, mockFetch, reasons, recordEvents, rejection, sleep, stats, streamOf } from './helpers.ts';

const URL_A = 'https://a.test/x';

async function attemptsFor(answer, init, options) {
  const mock = mockFetch(answer);
  await client({ fetch: mock, maxRetryCount: 1, ...options })(URL_A, init).catch(() => {});
  return mock.mock.calls.length;
}

describe('what fails', () => {
  test('408, 429, and 5xx but 501 and 505', async () => {
    const failed = [];
    for (let status = 200; status < 600; status++) {
      const retried = (await attemptsFor(status)) > 1;
      expect(stats().totals.failures > 0).toBe(retried);
      if (retried) failed.push(status);
    }
    expect(failed).toEqual([408, 429, 500, 502, 503, 504, ...Array.from({ length: 94 }, (_, at) => 506 + at)]);
  });

  test('a refused connection', async () => {
    const server = await startServer();
    await server.close();
    expect((await rejection(client({ maxRetryCount: 2 })(server.url))).cause.code).toBe('ECONNREFUSED');
    expect(stats().totals.failures).toBe(3);
  });

  test.each([undefined, null, 'text', new RangeError('kein Netz'), new DOMException('not ours', 'AbortError')])(
    'any rejection, such as %s, thrown at once or later',
    async (thrown) => {
      const mock = vi
        .fn()
        .mockRejectedValueOnce(thrown)
        .mockImplementation(() => {
          throw thrown;
        });
      expect(await rejection(client({ fetch: mock })(URL_A))).toBe(thrown);
      expect(mock).toHaveBeenCalledTimes(3);
    },
  );

  test('but not a body that was read already, or a stream without `duplex`', async () => {
    const server = await startServer();
    const api = client();
    const used = new Request(server.url, { method: 'PUT', body: 'x' });
    await used.text();
    const locked = streamOf('x');
    locked.getReader();
    await expect(api(used)).rejects.toThrow(TypeError);
    await expect(api(server.url, { method: 'PUT', body: locked, duplex: 'half' })).rejects.toThrow(TypeError);
    await expect(api(server.url, { method: 'PUT', body: streamOf('x') })).rejects.toThrow(/duplex/);
    expect(stats().totals).toMatchObject({ attempts: 3, failures: 0 });
  });

  test('`isFailure` may read a clone of a 200', async () => {
    const server = await startServer(inTurn({ body: 'busy' }, { body: 'done' }));
    const api = client({ isFailure: async (response) => (await response.clone().text()) === 'busy' });
    expect(await (await api(server.url)).text()).toBe('done');
  });

  test('`fallback` gets an HttpStatusException and the arguments', async () => {
    const fallback = vi.fn(() => new Response('stand-in'));
    const response = await client({ fetch: mockFetch(503), fallback })(URL_A, { method: 'POST' });
    expect(await response.text()).toBe('stand-in');
    expect(fallback).toHaveBeenCalledWith(expect.any(HttpStatusException), URL_A, { method: 'POST' });
    expect(fallback.mock.calls[0][0].response.status).toBe(503);
  });
});

describe('what is retried', () => {
  test.each(
    [
      [2, 503, { method: 'get' }],
      [2, 503, { method: 'HEAD' }],
      [2, 503, { method: 'OPTIONS' }],
      [2, 503, { method: 'Put' }],
      [2, 503, { method: 'delete' }],
      [1, 503, { method: 'post' }],
      [1, 408, { method: 'PATCH' }],
      [1, 503, { method: 'PURGE' }],
      [2, 429, { method: 'POST' }],
      [2, 503, { method: 'POST', headers: { 'IDEMPOTENCY-key': 'k' } }],
      [2, 503, { method: 'POST', headers: [['Idempotency-Key', 'k']] }],
      [2, 503, { method: 'POST', headers: new Headers({ 'Idempotency-Key': 'k' }) }],
      [1, 503, { method: 'POST', headers: { 'Idempotency-Key': '' } }],
      [1, 503, { method: 'POST', headers: { 'Idempotency-Key': undefined } }],
      [1, 503, { method: 'POST', headers: new Headers({ 'Idempotency-Key': null }) }],
      [2, 503, { method: 'POST' }, { retryMethods: ['post'] }],
      [1, 503, { method: 'GET' }, { retryMethods: ['POST'] }],
      [2, 503, { method: 'POST', valve: { retryMethods: ['POST'] } }],
      [1, 503, { method: 'POST' }, { retryIf: () => true }],
      [1, 503, { valve: { maxRetryCount: 0 } }],
      [2, 409, {}, { retryStatuses: [409] }],
      [1, 409, { method: 'POST' }, { retryStatuses: [409] }],
      [2, 504, {}, { retryStatuses: [[500, 504]] }],
      [1, 507, {}, { retryStatuses: [[500, 504]] }],
      [2, new TypeError('network'), {}, { retryStatuses: [] }],
    ].map(([attempts, answer, init, options = {}]) => [attempts, answer, init, options]),
  )('%i attempts on %s for %j with %j', async (attempts, answer, init, options) => {
    expect(await attemptsFor(answer, init, options)).toBe(attempts);
  });

  test.each([
    ['a 500', () => 500],
    ['a dropped connection', reset],
    ['a timeout', hang],
  ])('a POST that may have been handled is not sent again after %s', async (_name, handler) => {
    const server = await startServer(handler);
    const events = recordEvents();
    await client({ failureByTimeoutS: 0.5 })(server.url, { method: 'POST', body: 'x' }).catch(() => {});
    expect(stats().totals.attempts).toBe(1);
    expect(reasons(events, 'giveUp')).toEqual(['not retried: POST without Idempotency-Key']);
  });

  test('nor after a redirect that ends in a 429', async () => {
    const server = await startServer(inTurn({ status: 303, headers: { location: '/receipt' } }, 429));
    expect((await client()(server.url, { method: 'POST', body: 'x' })).status).toBe(429);
    expect(server.requests.map(({ method }) => method)).toEqual(['POST', 'GET']);
  });

  test("the init's method and headers count, not those of the Request that they replace", async () => {
    const request = () => new Request(URL_A, { method: 'POST', headers: { 'idempotency-key': 'k' } });
    const mock = mockFetch(503);
    const api = client({ fetch: mock, maxRetryCount: 1 });
    await api(request(), { headers: {} });
    await api(new Request(URL_A), { method: 'POST' });
    expect(mock).toHaveBeenCalledTimes(2);
    await api(request());
    expect(mock).toHaveBeenCalledTimes(4);
  });

  test('a retry gets past a framework that memoizes GETs without a signal', async () => {
    const server = await startServer(inTurn(503, 200));
    let memo;
    const memoizing = async (url, init) => (init?.signal ? fetch(url, init) : (await (memo ??= fetch(url))).clone());
    expect((await client({ fetch: memoizing })(server.url)).status).toBe(200);
  });

  test('a delay beyond the 32-bit range of timers does not fire at once', async () => {
    const mock = mockFetch(503);
    const controller = new AbortController();
    const call = client({ fetch: mock, retryDelayS: [3e6], deadlineS: 1e7, failureByTimeoutS: 3e6 })(URL_A, {
      signal: controller.signal,
    });
    await sleep(50);
    controller.abort('enough');
    expect(await rejection(call)).toBe('enough');
    expect(mock).toHaveBeenCalledOnce();
  });
});

describe('bodies', () => {
  const form = () => {
    const data = new FormData();
    data.append('a', 'é');
    data.append('file', new File(['content'], 'f.txt', { type: 'text/plain' }));
    return data;
  };
  const bytes = Uint8Array.from({ length: 256 }, (_, at) => at);
  const withoutBoundary = ({ headers, body }) => {
    const boundary = /boundary=(.*)/.exec(headers['content-type'])?.[1] ?? 'no boundary';
    return `${headers['content-type']} ${headers['content-length']} ${body.toString('latin1')}`.replaceAll(
      boundary,
      '',
    );
  };

  describe.each([
    ['a string', () => 'é'],
    ['a Blob', () => new Blob([bytes], { type: 'a/b' })],
    ['an ArrayBuffer', () => bytes.slice().buffer],
    ['a view', () => new DataView(bytes.buffer, 3, 9)],
    ['URLSearchParams', () => new URLSearchParams({ a: 'b c' })],
    ['FormData', form],
  ])('%s is retried with the same bytes', (_kind, makeBody) => {
    test.each(['an init', 'a Request'])('in %s', async (where) => {
      const server = await startServer(inTurn(200, 503, reset, 200));
      const init = () => ({ method: 'PUT', body: makeBody() });
      await fetch(server.url, init());
      await (where === 'an init' ? client()(server.url, init()) : client()(new Request(server.url, init())));
      const [plain, ...ours] = server.requests.map(withoutBoundary);
      expect(ours).toEqual([plain, plain, plain]);
    });
  });

  test.each([
    ['a web stream', () => streamOf('data')],
    ['a Node stream', () => Readable.from([Buffer.from('data')])],
    [
      'an async iterable',
      async function* () {
        yield Buffer.from('data');
      },
    ],
  ])('%s in the init is sent once, even on 429', async (_kind, makeBody) => {
    const server = await startServer(() => 429);
    const events = recordEvents();
    const response = await client()(server.url, { method: 'PUT', body: makeBody(), duplex: 'half' });
    expect(await response.text()).toBe('429');
    expect(server.requests.map(({ body }) => `${body}`)).toEqual(['data']);
    expect(reasons(events, 'giveUp')).toEqual(['not retried: the body cannot be sent again']);
  });

  test.each([
    [2 ** 20, undefined, 2],
    [2 ** 20 + 1, undefined, 1],
    [11, 10, 1],
    [2 ** 21, 2 ** 21, 2],
  ])("a Request's %i bytes, with maxReplayBytes %s, are sent %i times", async (size, maxReplayBytes, times) => {
    const server = await startServer(inTurn(503, 200));
    await client({ maxReplayBytes })(
      new Request(server.url, { method: 'PUT', body: streamOf(new Uint8Array(size)), duplex: 'half' }),
    );
    expect(server.requests.map(({ body }) => body.length)).toEqual(Array(times).fill(size));
  });

  test('a wrapped fetch that clones its Request can do so on a retry', async () => {
    const server = await startServer(inTurn(503, 200));
    const logged = [];
    const logging = async (request, init) => (logged.push(await request.clone().text()), fetch(request, init));
    expect((await client({ fetch: logging })(new Request(server.url, { method: 'PUT', body: 'x' }))).status).toBe(200);
    expect(logged).toEqual(['x', 'x']);
  });

  test('a Request whose stream is still open when the retry is due is not sent again', async () => {
    const mock = mockFetch(503);
    const request = new Request(URL_A, { method: 'PUT', body: new ReadableStream(), duplex: 'half' });
    expect((await client({ fetch: mock })(request)).status).toBe(503);
    expect(mock).toHaveBeenCalledOnce();
  });
});

describe('the last response', () => {
  test('is readable when the retries run out', async () => {
    const server = await startServer((_request, _response, { number }) => ({ status: 503, body: `try ${number}` }));
    expect(await (await client()(server.url)).text()).toBe('try 3');
  });

  test('is readable when the retry is called off during its backoff', async () => {
    const server = await startServer(() => ({ status: 503, body: 'sorry' }));
    const api = client({ eventReporter: { onRetry: () => listValves()[0].open() } });
    expect(await (await api(server.url)).text()).toBe('sorry');
    expect(server.requests).toHaveLength(1);
  });

  test('is not held up by a discarded one whose cancel hangs or fails', async () => {
    const cancels = [vi.fn(() => new Promise(() => {})), vi.fn(() => Promise.reject(new Error('no')))];
    const answers = [
      ...cancels.map((cancel) => new Response(new ReadableStream({ cancel }), { status: 503 })),
      new Response('ok'),
    ];
    expect(await (await client({ fetch: async () => answers.shift() })(URL_A)).text()).toBe('ok');
    for (const cancel of cancels) expect(cancel).toHaveBeenCalledOnce();
  });
});

describe('Retry-After', () => {
  async function run(answers, options) {
    const clock = testClock();
    const mock = mockFetch(...answers);
    const response = await clock.until(createValveFetch({ fetch: mock, clock, ...options })(URL_A));
    return [response.status, clock.now()];
  }

  test.each([
    [429, '7', {}, [200, 7]],
    [503, '60', {}, [200, 60]],
    [503, '7', { adaptive: false }, [200, 7]],
    [429, '61', {}, [429, 0]],
    [429, '61', { maxRetryAfterS: 100 }, [200, 61]],
    [429, '7', { deadlineS: 5 }, [429, 0]],
    [202, '7', { retryStatuses: [202] }, [200, 7]],
    [202, '7', {}, [202, 0]],
  ])('%i with %s and %j ends as [status, seconds] %j', async (status, value, options, expected) => {
    expect(await run([[status, { 'retry-after': value }], 200], options)).toEqual(expected);
  });

  test('junk leaves the usual backoff', async () => {
    const [status, atS] = await run([[503, { 'retry-after': 'soon' }], 200]);
    expect([status, atS >= 0.1 && atS <= 0.2]).toEqual([200, true]);
  });

  test('is obeyed in real time', async () => {
    const server = await startServer(inTurn({ status: 429, headers: { 'retry-after-ms': '300' } }, 200));
    await client()(server.url);
    expect(server.requests[1].atMs - server.requests[0].atMs).toBeGreaterThan(290);
  });

  test.each([
    [{ ratelimit: '"day";r=0;t=30' }, 30],
    [{ 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '30' }, 30],
    [{ ratelimit: '"day";r=50;t=30' }, 0],
    [{ ratelimit: '"day";r=0;t=3600' }, 0],
  ])('after a 200 with %j, the next call waits %i s', async (headers, waitS) => {
    const clock = testClock();
    const api = createValveFetch({ fetch: mockFetch([200, headers], 200), clock });
    await api(URL_A);
    await clock.until(api(URL_A));
    expect(clock.now()).toBe(waitS);
  });
});

test('a quota is noticed soon after answers without one, and from then on at once', async () => {
  const clock = testClock();
  const spent = [200, { ratelimit: '"day";r=0;t=30' }];
  const api = createValveFetch({
    fetch: mockFetch(200, 200, [200, { ratelimit: '"day";r=9;t=30' }], 200, spent),
    clock,
  });
  await api(URL_A);
  await api(URL_A);
  await clock.advance(0.05);
  for (let calls = 0; calls < 4; calls++) await clock.until(api(URL_A));
  expect(clock.now()).toBeCloseTo(30.05);
});

test('navigator.onLine is no reason not to try', async () => {
  vi.stubGlobal('navigator', { onLine: false });
  const server = await startServer(inTurn(reset, 200));
  expect((await client()(server.url)).status).toBe(200);
});

test('a half-open circuit does not stick on a probe that is aborted or is a mistake', async () => {
  const server = await startServer(inTurn(503, 200));
  let nowS = 0;
  const api = client({ fullCloseAfterNFailures: 1, fullCloseDurationS: 10, nowFn: () => nowS });
  await api(server.url);
  await expect(api(server.url)).rejects.toMatchObject({ code: 'CIRCUIT_OPEN' });
  nowS = 11;
  const controller = new AbortController();
  const probe = api(server.url, { signal: controller.signal });
  await expect(api(server.url)).rejects.toMatchObject({ code: 'CIRCUIT_OPEN' });
  controller.abort();
  await rejection(probe);
  await expect(api(server.url, { body: 'on a GET' })).rejects.toThrow(TypeError);
  expect(stats().state).toBe('half-open');
  expect((await api(server.url)).status).toBe(200);
  expect(stats().state).toBe('closed');
});

test("a retry that falls due before a Request's body has been copied waits for the copy", async () => {
  const mock = mockFetch(503, 200);
  const body = new ReadableStream({
    async start(controller) {
      await sleep(50);
      controller.enqueue(new TextEncoder().encode('late'));
      controller.close();
    },
  });
  const response = await client({ fetch: mock })(new Request(URL_A, { method: 'PUT', body, duplex: 'half' }));
  expect([response.status, await mock.mock.calls[1][0].text()]).toEqual([200, 'late']);
});
