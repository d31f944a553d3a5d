import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { matchError, recover, retry, retryable, retrySettled, TimeoutException } from '@valve-fetch/core';
import { describe, expect, test, vi } from 'vitest';
import { bundle } from '../../../../support/bundle.ts';
import { startServer } from '../support/server.ts';
import { flush, testClock } from '../support/test-clock.ts';

const never = () => new Promise(() => {});
const fail = ({ attempt }) => Promise.reject(new Error(`failure ${attempt}`));

/** Runs `retry` on a test clock. `waits` are the milliseconds between the starts of its attempts. */
async function play(options, work = fail) {
  const clock = testClock();
  const starts = [];
  const timed = (attempt) => {
    starts.push(clock.now() * 1000);
    return work(attempt, clock);
  };
  const result = await clock.until(retrySettled(timed, { ...options, clock }));
  expect(clock.pending()).toBe(0);
  return { ...result, waits: starts.slice(1).map((at, index) => Math.round(at - starts[index])) };
}

describe('waits', () => {
  test.each([
    [{}, [1000, 2000, 4000, 8000, 16000, 32000, 64000, 128000, 256000, 512000]],
    [{ retries: 0 }, []],
    [{ retries: 4, minTimeout: 10, factor: 3, maxTimeout: 100 }, [10, 30, 90, 100]],
    [{ retries: 2, factor: 0 }, [1000, 1000]],
    [{ retries: 1, minTimeout: undefined, factor: null }, [1000]],
    [{ delays: [5, 50] }, [5, 50]],
    [{ delays: [] }, []],
    [{ retries: 3, delays: [5, 50] }, [5, 50, 50]],
    [{ delays: [5, 50], retries: 1 }, [5]],
    [{ retries: 3, delays: (attempt, _error, last) => last * 10 + attempt }, [1, 12, 123]],
    [{ retries: 1, delays: () => undefined }, [0]],
    [{ maxRetryTime: 5000 }, [1000, 2000, 2000]],
  ])('%o', async (options, waits) => {
    expect(await play(options)).toMatchObject({ ok: false, waits, error: { message: `failure ${waits.length + 1}` } });
  });

  test('randomize waits one to two times as long, up to maxTimeout', async () => {
    const { waits } = await play({ retries: 200, minTimeout: 100, factor: 1, randomize: true, maxTimeout: 180 });
    expect(Math.min(...waits)).toBeGreaterThanOrEqual(100);
    expect(Math.min(...waits)).toBeLessThan(110);
    expect(Math.max(...waits)).toBe(180);
  });

  test('no retry follows a hook that outlasts maxRetryTime', async () => {
    const clock = testClock();
    const shouldRetry = () => clock.sleep(2).then(() => true);
    expect((await clock.until(retrySettled(fail, { clock, maxRetryTime: 1000, shouldRetry }))).attempts).toBe(1);
  });
});

describe('hooks', () => {
  test('onFailedAttempt is awaited, and sees every failure; shouldRetry only those that could be retried', async () => {
    const log = [];
    const note = (name) => async (failure) => {
      await flush();
      return log.push(`${name} ${failure.error.message} ${failure.attempt} ${failure.retriesLeft}`) > 0;
    };
    await expect(
      retry(fail, { delays: [0], onFailedAttempt: note('failed'), shouldRetry: note('ask') }),
    ).rejects.toThrow();
    expect(log).toEqual(['failed failure 1 1 1', 'ask failure 1 1 1', 'failed failure 2 2 0']);
  });

  test.each(['onFailedAttempt', 'shouldRetry', 'delays'])('a throw in %s ends the call', async (hook) => {
    const stop = () => {
      throw 'stop';
    };
    expect(await play({ [hook]: stop })).toMatchObject({ error: 'stop', attempts: 1 });
  });

  test('until retries a result, and its last error holds that result', async () => {
    const count = ({ attempt }) => attempt;
    expect(await play({ until: async (value) => value === 3 }, count)).toMatchObject({ value: 3, attempts: 3 });
    expect((await play({ retries: 1, until: () => false }, count)).error.cause).toBe(2);
  });

  test('each call has its own copy of context', async () => {
    const context = { seen: 0 };
    const work = ({ context }) => (++context.seen < 3 ? Promise.reject(new Error()) : context.seen);
    for (const _ of [1, 2]) expect(await play({ context }, work)).toMatchObject({ value: 3, attempts: 3 });
    expect(context).toEqual({ seen: 0 });
  });
});

describe('what is retried', () => {
  test.each([undefined, 'text', null])('a thrown %s comes back as it is', async (thrown) => {
    expect(await play({ retries: 1 }, () => Promise.reject(thrown))).toMatchObject({ error: thrown, attempts: 2 });
  });

  test('a programming error is not, unless shouldRetry says so', async () => {
    const buggy = ({ context }) => context.network.connection;
    expect((await play({}, buggy)).attempts).toBe(1);
    expect((await play({ retries: 2, shouldRetry: () => true }, buggy)).attempts).toBe(3);
  });

  test.each([
    'Failed to fetch',
    'NetworkError when attempting to fetch resource.',
    'Load failed',
    'The Internet connection appears to be offline.',
    'Network request failed',
    'error sending request for url',
    'terminated',
  ])('the network TypeError "%s" is', async (message) => {
    expect((await play({ retries: 1 }, () => Promise.reject(new TypeError(message)))).attempts).toBe(2);
  });

  test('a real dropped connection is', async () => {
    const server = await startServer((request, _, { number }) => (number < 3 ? void request.socket.destroy() : 200));
    expect((await retry(() => fetch(server.url), { minTimeout: 0 })).status).toBe(200);
    expect(server.requests).toHaveLength(3);
  });

  test('bail stops the attempt and the call, even when it is caught', async () => {
    const after = vi.fn();
    const onFailedAttempt = vi.fn();
    const result = await play({ onFailedAttempt }, ({ bail }) => after(bail('no')));
    expect(result).toMatchObject({ error: 'no', attempts: 1 });
    expect([after.mock.calls, onFailedAttempt.mock.calls]).toEqual([[], []]);
    const swallow = ({ bail }) => Promise.reject('no').catch(bail).catch(never);
    expect(await play({}, swallow)).toMatchObject({ error: 'no', attempts: 1 });
  });

  test('an attempt that has timed out cannot bail', async () => {
    const work = ({ attempt, bail }, clock) => (attempt > 1 ? 'fine' : clock.sleep(0.5).then(() => bail('late')));
    expect(await play({ attemptTimeout: 100 }, work)).toMatchObject({ value: 'fine', attempts: 2 });
  });
});

describe('timeouts and aborts', () => {
  test('attemptTimeout aborts each attempt afresh', async () => {
    const signals = [];
    const { error, waits } = await play({ delays: [0, 0], attemptTimeout: 50 }, ({ signal }) =>
      never(signals.push(signal)),
    );
    expect(waits).toEqual([50, 50]);
    expect(error).toBeInstanceOf(TimeoutException);
    expect(error).toMatchObject({ name: 'TimeoutError', code: 'TIMEOUT' });
    expect(new Set(signals.map((signal) => signal.reason)).size).toBe(3);
    expect(signals[2].reason).toBe(error);
  });

  test.each([
    ['an attempt', never, {}],
    ['a wait', fail, {}],
    ['a hook', fail, { onFailedAttempt: never }],
    ['until', () => 1, { until: never }],
  ])('totalTimeout and the signal end %s at once', async (_, work, options) => {
    const timedOut = await play({ ...options, totalTimeout: 300 }, work);
    expect(timedOut).toMatchObject({ error: expect.any(TimeoutException), attempts: 1, durationMs: 300 });

    const clock = testClock();
    const controller = new AbortController();
    const call = retrySettled(work, { ...options, clock, signal: controller.signal });
    await clock.advance(0.1);
    controller.abort('enough');
    expect(await call).toEqual({ ok: false, error: 'enough', attempts: 1, durationMs: 100 });
    expect(clock.pending()).toBe(0);
  });

  test('an aborted signal allows no attempt', async () => {
    expect(await play({ signal: AbortSignal.abort('no') })).toMatchObject({ error: 'no', attempts: 0 });
  });

  test.each([
    [true, ''],
    [false, 'done'],
  ])('with unref %s, a waiting program prints "%s"', async (unref, printed) => {
    const program = `import { retry } from '@valve-fetch/core';
      retry(({ attempt }) => attempt > 1 ? 'done' : Promise.reject(), { minTimeout: ${unref ? 60_000 : 50}, unref: ${unref} }).then(console.log)`;
    const { stdout } = await promisify(execFile)(process.execPath, ['-e', await bundle(program)], { timeout: 20_000 });
    expect(stdout.trim()).toBe(printed);
  });
});

describe('for ever with no delay', () => {
  test('yields to timers', async () => {
    const options = { retries: Infinity, minTimeout: 0, signal: AbortSignal.timeout(20) };
    await expect(retry(fail, options)).rejects.toBe(
      await new Promise((resolve) => (options.signal.onabort = () => resolve(options.signal.reason))),
    );
  });

  test('keeps bounded memory', async () => {
    const heapAt = {};
    const work = ({ attempt }) => {
      if (attempt % 50_000 === 0 || attempt === 5000) {
        gc();
        heapAt[attempt] = process.memoryUsage().heapUsed;
      }
      if (attempt < 100_000) throw { attempt };
    };
    const clock = testClock();
    const shouldRetry = recover([{}]);
    await clock.until(retry(work, { clock, retries: Infinity, minTimeout: 0, attemptTimeout: 0, shouldRetry }));
    expect(clock.now()).toBe(0);
    expect(heapAt[100_000] - heapAt[5000]).toBeLessThan(1e6);
  });
});

test.each([
  [{ retires: 3 }, 'unknown option "retires"'],
  [{ retries: -1 }, 'invalid option "retries"'],
  [{ retries: '3' }, 'invalid option "retries"'],
  [{ minTimeout: NaN }, 'invalid option "minTimeout"'],
  [{ delays: [1, -1] }, 'invalid option "delays"'],
  [{ delays: 100 }, 'invalid option "delays"'],
  [{ until: true }, 'invalid option "until"'],
])('%o is refused before any attempt', async (options, message) => {
  const work = vi.fn();
  await expect(retry(work, options)).rejects.toThrow(message);
  expect(() => retryable(work, options)).toThrow(message);
  expect(await retrySettled(work, options)).toMatchObject({ ok: false, attempts: 0 });
  expect(work).not.toHaveBeenCalled();
});

test('a promise in place of a function is refused', async () => {
  await expect(retry(Promise.resolve())).rejects.toThrow('expected a function');
  expect((await retrySettled(Promise.resolve())).error.message).toMatch('expected a function');
});

test('retryable passes this and the arguments to every attempt', async () => {
  const fn = vi.fn().mockRejectedValueOnce(new Error()).mockReturnValue('ok');
  const owner = { method: retryable(fn, { minTimeout: 0 }) };
  expect(await owner.method(1, 2)).toBe('ok');
  expect(fn.mock.calls).toEqual([
    [1, 2],
    [1, 2],
  ]);
  expect(fn.mock.contexts).toEqual([owner, owner]);
});

describe('matchError', () => {
  class Busy extends Error {}
  const error = Object.assign(new Busy('the table is locked', { cause: { code: 'ECONNRESET' } }), {
    response: { status: 503 },
  });

  test.each([
    [Busy, RangeError],
    [Error, class {}],
    [503, 500],
    ['locked', 'Locked'],
    ['ECONNRESET', 'ECONN'],
    [/LOCKED/gi, /^locked/],
    [/^ECONN/, /^EPIPE/],
    [(thrown) => thrown === error, function no() {}],
    [[404, ['table']], []],
  ])('%s matches, and %s does not', (hit, miss) => {
    expect([hit, hit, miss].map((matcher) => matchError(error, matcher))).toEqual([true, true, false]);
  });

  test('takes any thrown value, but not any matcher', () => {
    expect([undefined, null, 7, 'busy'].map((thrown) => matchError(thrown, [Error, 7, 'busy']))).toEqual([
      false,
      false,
      false,
      true,
    ]);
    expect(() => matchError(error, undefined)).toThrow('got undefined');
  });
});

describe('recover', () => {
  test('goes through the handlers in order, and counts each call apart', async () => {
    const note =
      (name) =>
      async ({ context }) =>
        void (context.path += await name);
    const shouldRetry = recover([
      { when: 'other', handle: note('x') },
      { when: 'failure', limit: 2, handle: note('a') },
      { limit: 1, handle: note('b') },
    ]);
    const work = ({ context }) => Promise.reject(new Error(`failure ${context.path}`));
    const results = await Promise.all(
      [1, 2].map(() => retrySettled(work, { shouldRetry, minTimeout: 0, context: { path: '' } })),
    );
    expect(results).toMatchObject(Array(2).fill({ attempts: 4, error: { message: 'failure aab' } }));
  });

  test.each([
    [{ limit: -1 }, 'limit'],
    [{ handle: 1 }, 'handle'],
    [{ filter: 503 }, 'filter'],
  ])('refuses %o', (handler, word) => {
    expect(() => recover([handler])).toThrow(word);
  });
});
