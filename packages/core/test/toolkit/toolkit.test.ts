import {
  CircuitBreakerException,
  createValve,
  createValveFetch,
  criticalFirst,
  latencyAlarm,
  logTo,
  TimeoutException,
  withCallbacks,
  withSteps,
} from '@valve-fetch/core';
import { describe, expect, test, vi } from 'vitest';
import { startServer } from '../support/server.ts';
import { flush, seededRandom, testClock } from '../support/test-clock.ts';

const never = () => new Promise(() => {});
const down = new Error('down');

function setUp(options) {
  const clock = testClock();
  const valve = createValve({ name: 'db', clock, eventReporter: {}, retryDelayS: [1], ...options });
  return { clock, valve };
}

describe('withCallbacks', () => {
  function recorder() {
    const log = [];
    const names = ['onLoading', 'onRetry', 'onSuccess', 'onError', 'onFinish'];
    return { log, callbacks: Object.fromEntries(names.map((name) => [name, (...args) => log.push([name, ...args])])) };
  }
  const at = (attempt, durationS) => ({ name: 'load', attempt, durationS });

  test('tells of a throw, a timeout and a bad result, then of the success', async () => {
    const { clock, valve } = setUp({
      maxRetryCount: 3,
      failureByTimeoutS: 2,
      isFailure: (value) => value === 'bad' || undefined,
    });
    const { log, callbacks } = recorder();
    const fn = vi
      .fn()
      .mockRejectedValueOnce(down)
      .mockReturnValueOnce(never())
      .mockReturnValueOnce('bad')
      .mockReturnValue('good');
    const owner = { load: withCallbacks(valve, fn, { ...callbacks, label: 'load' }) };
    expect(await clock.until(owner.load(7))).toBe('good');
    expect(log).toEqual([
      ['onLoading', true, at(0, 0)],
      ['onRetry', down, at(2, 1)],
      ['onRetry', expect.any(TimeoutException), at(3, 4)],
      ['onRetry', 'bad', at(4, 5)],
      ['onSuccess', 'good', at(4, 5)],
      ['onLoading', false, at(4, 5)],
      ['onFinish', at(4, 5)],
    ]);
    expect([fn.mock.lastCall, fn.mock.contexts[3]]).toEqual([[7], owner]);
  });

  test('a refusal is an error with no attempt', async () => {
    const { valve } = setUp();
    const { log, callbacks } = recorder();
    valve.open();
    await expect(withCallbacks(valve, function load() {}, callbacks)()).rejects.toThrow(CircuitBreakerException);
    expect(log[1]).toEqual(['onError', expect.any(CircuitBreakerException), at(0, 0)]);
  });

  test("keeps the valve's retryIf and fallback, and `with` adds to one call only", async () => {
    const { valve } = setUp({ maxRetryCount: 3, retryIf: () => false, fallback: (_, id) => `spare ${id}` });
    const onSuccess = vi.fn();
    const load = withCallbacks(valve, () => Promise.reject(down), {});
    expect([await load.with({ onSuccess })(1), await load(2)]).toEqual(['spare 1', 'spare 2']);
    expect(onSuccess).toHaveBeenCalledExactlyOnceWith('spare 1', expect.objectContaining({ attempt: 1 }));
  });

  test('a callback that throws or rejects changes nothing', async () => {
    const options = { onLoading: () => JSON.parse('{'), onSuccess: () => Promise.reject(down) };
    expect(await withCallbacks(setUp().valve, () => 1, options)()).toBe(1);
  });

  test.each([
    [{ onError: 'log' }, '"onError"'],
    [{ onDone() {} }, '"onDone"'],
  ])('refuses %o', (options, message) => {
    expect(() => withCallbacks(setUp().valve, never, options)).toThrow(message);
  });
});

describe('withSteps', () => {
  test('runs the steps outermost first, with this and the arguments', async () => {
    const step = (name) => async (next, id) => `${name}${id}(${await next()})`;
    const owner = {
      name: 'fn',
      run: withSteps(
        function (id) {
          return this.name + id;
        },
        [step('a'), step('b')],
      ),
    };
    expect(await owner.run(1)).toBe('a1(b1(fn1))');
  });

  test('a step may stop the call, or run the rest again', async () => {
    const fn = vi
      .fn()
      .mockImplementationOnce(() => JSON.parse('{'))
      .mockReturnValue('second');
    await expect(withSteps(fn, [() => JSON.parse('[')])()).rejects.toThrow(SyntaxError);
    expect(fn).not.toHaveBeenCalled();
    expect(await withSteps(fn, [(next) => next().catch(next), (next) => next()])()).toBe('second');
  });

  test('refuses a step that is no function', () => {
    expect(() => withSteps(never, [undefined])).toThrow('a list of functions');
  });
});

describe('criticalFirst', () => {
  test('lower calls wait for every critical one, failed or not, and then go by priority', async () => {
    const clock = testClock();
    const { run } = criticalFirst({ clock, priority: 5 });
    const starts = [];
    const job = (name) => () => starts.push(`${name} at ${clock.now()}`);
    run(job('early'));
    run(() => clock.sleep(1), { priority: 5 });
    run(() => clock.sleep(2).then(() => Promise.reject(down)), { priority: 9 }).catch(() => {});
    await clock.until(Promise.all([run(job('a')), run(job('b')), run(job('c'), { priority: 4 })]));
    expect(starts).toEqual(['early at 0', 'c at 2', 'a at 2', 'b at 2']);
    expect(clock.pending()).toBe(0);
  });

  test('a critical call that waits for a lower one is freed by maxHoldS', async () => {
    const clock = testClock();
    const { run } = criticalFirst({ clock });
    expect(await clock.until(run(() => run(clock.now), { priority: 1 }))).toBe(10);
  });

  test('the queue is bounded, and an abort leaves it at once', async () => {
    const clock = testClock();
    const { run } = criticalFirst({ clock, maxQueueSize: 1 });
    const work = vi.fn();
    const controller = new AbortController();
    run(never, { priority: 1 });
    const held = run(work, { signal: controller.signal });
    await expect(run(work)).rejects.toMatchObject({ code: 'RATE_LIMITED', reason: 'queueFull' });
    controller.abort('enough');
    await expect(held).rejects.toBe('enough');
    await expect(run(work, { signal: controller.signal })).rejects.toBe('enough');
    expect(clock.pending()).toBe(0);
    await clock.until(run(work));
    expect(work).toHaveBeenCalledOnce();
  });

  test('as a layer it holds requests through the retries of a critical one, as they were made', async () => {
    const server = await startServer((_request, _response, { number }) => (number === 1 ? 503 : 200));
    const api = createValveFetch({ use: [criticalFirst().layer], retryDelayS: 0.05 });
    const url = new URL('/feed', server.url);
    const init = { headers: { page: '1' } };
    const calls = [api(`${server.url}/session`, { priority: 'high' }), api(url, init)];
    url.pathname = '/changed';
    init.headers.page = '2';
    await Promise.all(calls);
    expect(server.requests.map((request) => request.url)).toEqual(['/session', '/session', '/feed']);
    expect(server.requests[2].headers.page).toBe('1');
  });

  test('refuses a bad option', () => {
    expect(() => criticalFirst({ maxHold: 1 })).toThrow('did you mean "maxHoldS"');
  });
});

describe('latencyAlarm', () => {
  const feed = (listener, count, durationS, valve = 'db', outcome = 'success') => {
    for (let n = 0; n < count; n++)
      listener({ type: 'outcome', valve, outcome, durationS: durationS.call?.(null, n) ?? durationS });
  };

  test('sounds once when a valve slows down, and once when it is back', async () => {
    const { clock, valve } = setUp();
    const changes = [];
    valve.on(latencyAlarm((change) => changes.push(change), { samples: 5 }));
    for (const latencyS of [1, 1, 4, 4, 4, 1]) {
      for (let n = 0; n < 5; n++) await clock.until(valve.run(() => clock.sleep(latencyS)));
    }
    expect(changes).toEqual([
      { valve: 'db', slow: true, latencyS: 4, baselineS: 1 },
      { valve: 'db', slow: false, latencyS: 1, baselineS: 1 },
    ]);
  });

  test('is quiet for mixed latencies, slow drift, instant failures, tiny latencies and other valves', () => {
    const onChange = vi.fn();
    const listener = latencyAlarm(onChange);
    const random = seededRandom(1);
    feed(listener, 20_000, () => 0.02 * 50 ** random(), 'mixed');
    feed(listener, 4000, (n) => 0.1 + n / 4000, 'drift');
    feed(listener, 100, 0, 'db', 'failure');
    feed(listener, 100, 5);
    feed(listener, 100, (n) => (n < 50 ? 0.001 : 0.005), 'tiny');
    expect(onChange).not.toHaveBeenCalled();
    feed(listener, 20, 3, 'mixed', 'timeout');
    expect(onChange).toHaveBeenCalledOnce();
  });

  test.each([
    ['is removed', (listener) => listener({ type: 'removed', valve: 'db' })],
    ['is one of too many', (listener) => Array.from({ length: 1000 }, (_, n) => feed(listener, 1, 1, `${n}`))],
  ])('forgets a valve that %s', (_, forget) => {
    const onChange = vi.fn();
    const listener = latencyAlarm(onChange);
    feed(listener, 20, 1);
    forget(listener);
    feed(listener, 20, 9);
    expect(onChange).not.toHaveBeenCalled();
  });

  test.each([{ samples: 0 }, { samples: Infinity }, { factor: '2' }])('refuses %o', (options) => {
    expect(() => latencyAlarm(never, options)).toThrow(Object.keys(options)[0]);
  });
});

describe('logTo', () => {
  test("ties a call's lines by its id, keeps text on one line, and leaves out the error's message", async () => {
    const { clock, valve } = setUp({ maxRetryCount: 1 });
    const lines = [];
    const level = (name) =>
      function (line) {
        this.lines.push(`${name} ${line}`);
      };
    valve.on(logTo({ lines, debug: level('debug'), info: level('info'), warn: level('warn') }));
    const work = vi.fn().mockRejectedValueOnce(new Error('token=secret'));
    await clock.until(valve.run(work, { label: 'a\nb' }));
    const call = `valve="db" ${lines[0].match(/call=\d+/)[0]}`;
    expect(lines).toEqual([
      `debug call ${call} label="a\\nb" priority=0`,
      `debug attempt ${call} attempt=1`,
      `warn outcome ${call} attempt=1 outcome="failure" durationS=0 reason="Error"`,
      `info retry ${call} attempt=1 delayS=1 reason="Error"`,
      `debug attempt ${call} attempt=2`,
      `debug outcome ${call} attempt=2 outcome="success" durationS=0 reason="result"`,
      `debug settled ${call} outcome="success" attempts=2 durationS=1 fallback=false`,
    ]);
  });

  test('skips the levels that a logger lacks, and one that throws stops no other', async () => {
    const { valve } = setUp();
    const warn = vi.fn();
    valve.on(logTo({ warn: () => JSON.parse('{') }));
    valve.on(logTo({ warn }));
    await valve.run(flush);
    valve.open();
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/^circuit valve="db" state="open"/));
    expect(() => logTo(console.log)).toThrow('takes a logger');
  });
});
