import { listValves, removeValve } from '@valve-fetch/core';
import axios from 'axios';
import pino from 'pino';
import { afterEach, beforeEach, expect, onTestFinished, vi } from 'vitest';
import { readPage } from '../support/docs-page.ts';
import { readPrograms } from '../support/programs.ts';
import { startServer } from '../support/server.ts';
import { sleep } from '../support/waiting.ts';

const down = new Error('down');
const errorWith = (fields) => Object.assign(new Error(), fields);
const never = () => new Promise(() => {});
const pass = (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000);
const times = (count, call) => Promise.allSettled(Array.from({ length: count }, () => call()));

/** Runs the fake timers out, and passes the promise's outcome on. */
async function finish(promise) {
  promise.catch(() => {});
  await vi.runAllTimersAsync();
  return promise;
}

/** A function that gives these outcomes in turn, the last one from then on. `waits()` are the times between its calls. */
function scripted(...outcomes) {
  const calledAt = [];
  const fn = vi.fn(async (...args) => {
    const outcome = outcomes[Math.min(calledAt.push(performance.now()), outcomes.length) - 1];
    if (outcome instanceof Error) throw outcome;
    return typeof outcome === 'function' ? outcome(...args) : outcome;
  });
  return Object.assign(fn, { waits: () => calledAt.slice(1).map((at, index) => Math.round(at - calledAt[index])) });
}

/** Recipes that go over HTTP run in real time. */
function serve(handler) {
  vi.useRealTimers();
  return startServer(handler);
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(console, 'warn').mockImplementation(() => {});
});

afterEach(() => {
  for (const { name } of listValves()) removeValve(name);
  vi.restoreAllMocks();
  vi.useRealTimers();
});

const program = readPrograms(new URL('programs/', import.meta.url));

program('circuit-valve', async (run) => {
  const query = vi.fn(async (sql) => sql);
  const onCircuitOpen = vi.fn();
  const { safeQuery, guardedQuery, stats, shutDown } = await run({ query, onCircuitOpen });
  await times(60, () => safeQuery('select'));
  expect(stats().totals).toMatchObject({ successes: 50, rejected: 10 });

  await pass(6);
  query.mockRejectedValue(down);
  await times(3, guardedQuery);
  expect(onCircuitOpen.mock.calls[0][0]).toBeCloseTo(30);
  await expect(safeQuery()).rejects.toMatchObject({ name: 'CircuitBreakerException' });
  shutDown();
  await expect(guardedQuery()).rejects.toThrow('no valve');
});

program('surge-kit', async (run) => {
  const seen = [];
  const quote = scripted(down, down, down, down, down, never, 7);
  const { valve, Shipping } = await run({ quote, log: (what) => seen.push(what) });
  const price = () => new Shipping().price('90210');
  await times(5, price);
  expect([await price(), quote.mock.calls.length, vi.getTimerCount()]).toEqual([20, 5, 0]);

  await pass(31);
  expect(await finish(price())).toBe(20);
  expect(valve.stats().retryAfterS).toBeCloseTo(60);
  await pass(61);
  expect(await price()).toBe(7);
  expect(seen.slice(4)).toEqual(['failure', 'open', 'half-open', 'timeout', 'open', 'half-open', 'closed']);
  expect(valve.stats().totals).toMatchObject({ successes: 1, failures: 6, timeouts: 1 });
});

program('opossum', async (run) => {
  const loadUser = vi.fn(() => sleep(250).then(() => 'Ann'));
  const { valve, fire, disable, percentiles } = await run({ loadUser });
  const stateAfter = async (calls) => {
    for (let call = 0; call < calls; call++) await fire(1).catch(() => {});
    return valve.stats().state;
  };
  expect(await finish(Promise.all([1, 2, 3].map((id) => fire(id))))).toEqual(['Ann', 'Ann', 'guest 3']);
  expect(percentiles()).toEqual([['users', { p50: 0.25, p95: 0.25, p99: 0.25 }]]);
  expect(valve.stats().group).toBe('database');

  loadUser.mockRejectedValue(down);
  expect(await stateAfter(10), 'warming up').toBe('closed');
  await pass(11);
  loadUser.mockRejectedValue(errorWith({ status: 404 }));
  await expect(fire(1)).rejects.toMatchObject({ status: 404 });
  expect(await stateAfter(10), 'filtered').toBe('closed');
  await pass(11);
  loadUser.mockRejectedValue(down);
  expect([await stateAfter(3), await stateAfter(1)]).toEqual(['closed', 'open']);

  disable();
  loadUser.mockResolvedValue('Ann');
  expect(await fire(1)).toBe('Ann');
});

program('cockatiel', async (run) => {
  const load = scripted(down, never, down, 'loaded');
  expect((await finish(run({ load }))).result).toBe('loaded');
  expect(load.mock.calls.map(([signal]) => signal.aborted)).toEqual([false, true, false, false]);
});

program('fusebox', async (run) => {
  const log = vi.fn();
  const { pay, valve } = await run({ charge: scripted('paid', down, () => sleep(10).then(() => 'paid')), log });
  expect([await pay(5), await pay(0), await pay(6)]).toEqual(['paid', 'pay later', 'pay later']);
  expect(log.mock.calls).toEqual([
    ['start', 5],
    ['result', 'paid'],
    ['start', 6],
    ['error', down],
  ]);

  await pass(11);
  expect(await finish(Promise.all([pay(1), pay(2)])), 'one probe at a time').toEqual(['paid', 'pay later']);
  expect(valve.stats().state).toBe('half-open');
  await finish(pay(3));
  expect(valve.stats().state).toBe('closed');

  const cancelled = pay(4);
  valve.cancelAll();
  expect(await cancelled).toBe('pay later');
});

program('airbag', async (run) => {
  const log = vi.fn();
  const loadUser = scripted(down, down, 'Ann', never);
  const { valve, load, loadUrgently } = await run({ loadUser, log });
  expect(await finish(load(1))).toBe('Ann');
  const [first, second] = loadUser.waits();
  expect([first >= 500 && first <= 1001, second >= 1000 && second <= 2001]).toEqual([true, true]);
  expect(log.mock.calls).toEqual([
    ['loading', true],
    ['attempt', 2],
    ['attempt', 3],
    ['loaded', 'Ann'],
    ['loading', false],
    ['loadUser', expect.closeTo((first + second) / 1000)],
  ]);

  await finish(times(5, loadUrgently));
  expect(log).toHaveBeenCalledWith('failed', expect.objectContaining({ code: 'TIMEOUT' }));
  expect(log).toHaveBeenLastCalledWith('loadUser', expect.closeTo(2));
  await expect(load(1)).rejects.toMatchObject({ code: 'CIRCUIT_OPEN' });
  valve.reset();
  expect(valve.stats().state).toBe('closed');
});

program('resilience-typescript', async (run) => {
  // The server moves the clock itself, so that latency does not depend on how busy the machine is.
  let [nowMs, latencyMs] = [0, 20];
  const server = await serve((_request, _response, { number }) => {
    nowMs += latencyMs;
    return number === 1 ? 503 : 200;
  });
  vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  const [lines, debug, alert] = [[], vi.fn(), vi.fn()];
  const loggers = [pino({}, { write: (line) => lines.push(JSON.parse(line).msg) }), { debug }];
  const { api, valve, stopLogging, stopAlarm } = await run({ origin: server.url, loggers, alert });
  onTestFinished(() => [...stopLogging, stopAlarm].forEach((stop) => stop()));

  const [id] = lines[0].match(/call=\d+/);
  expect(lines.slice(0, 2)).toEqual([expect.stringContaining('status=503'), expect.stringMatching(`^retry .* ${id} `)]);
  expect(debug).toHaveBeenCalledWith(expect.stringMatching(`${id} label="GET .*/people"`));

  for (let call = 1; call < 40; call++) {
    if (call === 20) latencyMs = 200;
    await (await api(server.url)).text();
  }
  expect(alert).toHaveBeenCalledExactlyOnceWith(`people:${server.url} is slow`);

  valve.open();
  await expect(api(server.url)).rejects.toMatchObject({ code: 'CIRCUIT_OPEN' });
  valve.close();
  expect((await api(server.url)).status).toBe(200);
  valve.reset();
  expect(valve.stats().totals.calls).toBe(0);
});

program('axios-retryer', async (run) => {
  const server = await serve(({ url }, _response, { number }) => {
    if (url !== '/hang') return number === 1 || url === '/conflict' ? 409 : { body: '{"name":"Ann"}' };
  });
  const { api, axiosConfig, cancelAll, metrics } = await run({ origin: server.url });
  const client = axios.create({ ...axiosConfig, baseURL: server.url });
  const critical = api(`${server.url}/session`, { valve: { priority: 10 } });
  expect((await client.get('/user')).data).toEqual({ name: 'Ann' });
  await expect(client.delete('/conflict')).rejects.toMatchObject({ status: 409 });
  expect((await critical).status).toBe(200);
  expect(server.requests.map(({ url }) => url)).toEqual(['/session', '/session', '/user', '/conflict']);

  // With the clock stopped, spacing lets exactly one request start.
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 100);
  const controller = new AbortController();
  const one = api(`${server.url}/hang`, { signal: controller.signal });
  const rest = times(101, () => api(`${server.url}/hang`));
  expect(metrics(), 'spaced out, in a bounded queue').toMatchObject({ inFlight: 1, queued: 100 });
  controller.abort('this one');
  await expect(one).rejects.toBe('this one');
  cancelAll();
  expect((await rest).filter(({ reason }) => reason.name === 'AbortError')).toHaveLength(100);
  expect(metrics()).toMatchObject({ inFlight: 0, queued: 0, totals: { retries: 1 } });
});

program('resilient-callback', async (run) => {
  const send = scripted(down, down, down, (text) => text, down);
  const controller = new AbortController();
  const { sendAgain, Mailer } = await run({ send, signal: controller.signal });
  expect(await finish(new Mailer().send('hello'))).toBe('hello');
  expect(send.waits()).toEqual([100, 1000, 5000]);
  const call = sendAgain('again');
  await pass(0.5);
  controller.abort('enough');
  await expect(call).rejects.toBe('enough');
  expect(send).toHaveBeenCalledTimes(6);
});

program('advanced-retry', async (run) => {
  const load = async (host, path) => {
    if (host === 'primary') throw errorWith({ status: 503, message: 'down for maintenance' });
    return path === '/a' ? `${host}${path}` : never();
  };
  expect((await finish(run({ load }))).pages).toEqual([
    { ok: true, value: 'backup/a', attempts: 3, durationMs: 3000 },
    { ok: false, error: expect.objectContaining({ name: 'TimeoutError' }), attempts: 3, durationMs: 10_000 },
  ]);
});

program('p-retry', async (run) => {
  const play = async (load, report = vi.fn()) =>
    finish((await run({ load, report })).loadPatiently()).catch((error) => error);
  const [load, report] = [scripted(down), vi.fn()];
  expect(await play(load, report)).toBe(down);
  expect(load.mock.calls).toEqual([[1], [2], [3], [4]]);
  expect(report.mock.calls).toEqual([
    [1, 3],
    [2, 2],
    [3, 1],
    [4, 0],
  ]);
  const [first, second, third] = load.waits();
  expect([first >= 100 && first <= 200, second >= 300 && second <= 500, third]).toEqual([true, true, 500]);

  for (const fatal of [errorWith({ status: 404 }), new TypeError('x is not a function')]) {
    expect(await play(scripted(fatal, 'retried'))).toBe(fatal);
  }
  expect(await play(scripted(down, 'retried'), () => Promise.reject('stop'))).toBe('stop');
});

program(['promise-retry', 'retry-operation'], async (runAsking, runSchedule) => {
  const busy = new Error('busy');
  const poll = scripted(busy, down, busy);
  const { pollUntilFree } = await runAsking({ poll, isBusy: (error) => error === busy });
  await expect(finish(pollUntilFree())).rejects.toBe(down);
  const startedAt = performance.now();
  await expect(finish(pollUntilFree())).rejects.toBe(busy);
  expect(performance.now() - startedAt).toBeCloseTo(60_000, -1);

  const listen = scripted(down, busy, (onConnected) => Promise.reject(busy, onConnected()), busy, down);
  const { errors, mainError } = await finish(runSchedule({ listen }));
  expect(listen.waits()).toEqual([100, 200, 100, 200]);
  expect([errors.length, mainError]).toEqual([5, 'Error: busy']);
});

program('retry-as-promised', async (run) => {
  const report = vi.fn();
  const query = scripted(never, errorWith({ code: 'SQLITE_BUSY' }), new Error('Deadlock found'), 'rows');
  expect((await finish(run({ query, report }))).rows).toBe('rows');
  expect(query.waits()[0]).toBe(10_100);
  expect(report).toHaveBeenLastCalledWith('query #3 failed');
  await expect(finish(run({ query: scripted(down, 'rows'), report }))).rejects.toBe(down);
});

program('ts-retry-promise', async (run) => {
  for (const [kind, waits] of Object.entries({
    fixed: [100, 100, 100],
    linear: [100, 200, 300],
    exponential: [100, 200, 400],
  })) {
    const jobStatus = scripted('new', 'running', 'running', 'done');
    expect(await finish((await run({ jobStatus }))[kind]())).toBe('done');
    expect(jobStatus.waits()).toEqual(waits);
  }
  await expect(finish((await run({ jobStatus: never })).fixed())).rejects.toMatchObject({ name: 'TimeoutError' });
});

program('pdedg-promise-retry', async (run) => {
  const server = await serve((_request, _response, { number }) => (number === 2 ? 200 : 202));
  const onBreach = vi.fn();
  const { download } = await run({ url: server.url, onBreach });
  expect((await download()).status).toBe(200);
  await expect(download()).rejects.toMatchObject({ code: 'HTTP_STATUS' });
  expect([server.requests.length, onBreach.mock.calls.length]).toEqual([5, 1]);
});

program('promise-retryable', async (run) => {
  for (const [kind, waits] of Object.entries({
    listed: [10, 50],
    linear: [10, 20, 30],
    fromLast: [5, 15, 35],
    filtered: [],
  })) {
    const read = scripted(new RangeError());
    await expect(finish((await run({ read }))[kind]('key'))).rejects.toThrow(RangeError);
    expect(read.waits()).toEqual(waits);
  }
  // oxlint-disable-next-line no-thenable
  const foreign = { then: (resolve) => void resolve('found') };
  const read = vi.fn(() => foreign).mockImplementationOnce(() => JSON.parse('{'));
  expect(await finish((await run({ read })).numbered('key'))).toEqual({ value: 'found', attempt: 2 });
});

const retryPage = readPage('retry.md');

retryPage('Retry any function', async (run) => {
  expect((await finish(run({ loadUser: scripted(down, never, 'Ann') }))).user).toBe('Ann');
});

retryPage('Recovery handlers', async (run) => {
  const query = scripted(errorWith({ status: 401 }), errorWith({ code: 'ECONNREFUSED' }), (host) => host);
  const signIn = vi.fn();
  expect((await finish(run({ query, signIn }))).rows).toBe('backup');
  expect(signIn).toHaveBeenCalledOnce();
});

program('preset-defaults', async (run) => {
  const work = scripted(down);
  await expect(finish((await run()).retryBriefly(work, { factor: 3 }))).rejects.toBe(down);
  expect(work.waits()).toEqual([50, 150]);
});

program('one-timeout', async (run) => {
  const { results } = await finish(run({ operations: [scripted(down, 'a'), never, scripted(down)] }));
  expect(results).toMatchObject([{ value: 'a' }, { ok: false, durationMs: 5000 }, { ok: false, durationMs: 5000 }]);
});

const toolkitPage = readPage('toolkit.md');

toolkitPage('Decorators', async (run) => {
  const users = new (await run({ query: scripted(down, 'Ann', down) })).Users();
  expect([await finish(users.nameOf(1)), await finish(users.nameOf(2))]).toEqual(['Ann', 'user 2']);
});

program('shared-defaults', async (run) => {
  const query = scripted(down);
  const { db, find, findOnce } = await run({ query });
  const attempts = [];
  for (const call of [() => db.run(query), find, findOnce]) {
    await finish(times(1, call));
    attempts.push(db.stats().totals.attempts);
  }
  expect(attempts).toEqual([4, 6, 7]);
});

toolkitPage('Critical calls first', async (run) => {
  const order = [];
  const server = await serve(({ url }) => order.push(url) && 200);
  const restoreSession = () =>
    vi
      .waitUntil(() => order.length, 20_000)
      .then(() => sleep(50))
      .then(() => order.push('session'));
  await run({ origin: server.url, restoreSession });
  expect(order).toEqual(['/layout', 'session', '/feed']);
});
