import { createValve, TimeoutException } from '@valve-fetch/core';
import { describe, expect, test, vi } from 'vitest';
import { boom, gaps, rig } from '../support/rig.ts';
import { flush } from '../support/test-clock.ts';

describe('retrying', () => {
  test('is off by default', async () => {
    const { fail, starts } = rig();
    await fail();
    expect(starts).toHaveLength(1);
  });

  test('maxRetryCount counts retries after the first attempt', async () => {
    const { call, clock, valve } = rig({ maxRetryCount: 2 });
    const third = await clock.until(call(({ attempt }) => (attempt < 3 ? Promise.reject(boom) : attempt)).done);
    const never = await clock.until(call(({ attempt }) => Promise.reject(attempt)).done);
    expect([third.value, never.error]).toEqual([3, 3]);
    expect(valve.stats().totals).toMatchObject({ calls: 2, attempts: 6, retries: 4, failures: 5, successes: 1 });
  });

  test.each([undefined, null, 'text', 0])('a thrown %s is retried and rethrown as it is', async (thrown) => {
    const { call, clock, starts } = rig({ maxRetryCount: 1 });
    const handle = await clock.until(
      call(() => {
        throw thrown;
      }).done,
    );
    expect([handle.status, handle.error, starts.length]).toEqual(['rejected', thrown, 2]);
  });

  test.each([
    [{}, [0.2, 0.4, 0.8, 1.6]],
    [{ retryDelayS: 1, retryFactor: 3, retryMaxDelayS: 10 }, [1, 3, 9, 10]],
    [{ retryDelayS: 20 }, [20, 30, 30, 30]],
    [{ retryDelayS: 1, retryBackoff: 'linear' }, [1, 2, 3, 4]],
    [{ retryDelayS: 1, retryBackoff: 'fixed' }, [1, 1, 1, 1]],
    [{ retryDelayS: [5, 1, 40], retryJitter: true }, [5, 1, 40, 40]],
    [{ retryDelayS: (attempt, error, lastS) => (error === boom ? lastS + attempt : 0) }, [1, 3, 6, 10]],
  ])('waits as %o says', async (options, delays) => {
    const { fail, starts } = rig({ maxRetryCount: 4, retryJitter: false, ...options });
    await fail();
    expect(gaps(starts)).toEqual(delays);
  });

  test('jitter takes off up to half', async () => {
    const { fail, starts } = rig({ maxRetryCount: 200, retryDelayS: 1, retryBackoff: 'fixed' });
    await fail();
    const delays = gaps(starts).sort((a, b) => a - b);
    expect([delays[0], delays.at(-1)]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(1, 1)]);
  });

  test('retryOnlyIfFailPctUnder stops retries above the percentage', async () => {
    const { succeed, fail, starts } = rig({ maxRetryCount: 9, retryOnlyIfFailPctUnder: 50, retryDelayS: 0 });
    await succeed(2);
    await fail();
    expect(starts).toHaveLength(2 + 3);
  });

  test('retryTimeoutS stops retries once the call has taken that long', async () => {
    const { fail, starts } = rig({ maxRetryCount: 9, retryTimeoutS: 2.5, retryDelayS: [1] });
    expect((await fail()).error).toBe(boom);
    expect(starts).toEqual([0, 1, 2]);
  });

  test('retryBudget stops retries that keep failing, and allows them again later', async () => {
    const { fail, starts, clock, reasons } = rig({ maxRetryCount: 2, retryBudget: true, retryDelayS: 0 });
    await fail(50);
    expect(starts).toHaveLength(50 + 10);
    expect(reasons('giveUp').at(-1)).toBe('not retried: retries are not helping');
    await clock.advance(30);
    await fail();
    expect(starts).toHaveLength(60 + 3);
  });

  test.each([
    ['a limit', { maxReqPerSecond: 1 }],
    ['the circuit', { fullCloseAfterNFailures: 1 }],
  ])('a retry that %s refuses ends the call with its last real outcome', async (_name, options) => {
    const { fail, starts } = rig({ maxRetryCount: 3, ...options });
    expect([(await fail()).error, starts.length]).toEqual([boom, 1]);
  });

  test('a delay beyond the 32-bit timer range does not fire at once', async ({ onTestFinished }) => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const work = vi.fn().mockRejectedValueOnce(boom);
    const done = createValve({ name: 'patient', maxRetryCount: 1, retryDelayS: [5e6], eventReporter: {} }).run(work);
    await vi.advanceTimersByTimeAsync(5e9 - 1);
    expect(work).toHaveBeenCalledTimes(1);
    await vi.advanceTimersByTimeAsync(1);
    await done;
    expect(work).toHaveBeenCalledTimes(2);
  });
});

describe('judging', () => {
  test('failureByException: false lets a throw pass, uncounted and unretried', async () => {
    const { fail, valve } = rig({
      failureByException: false,
      maxRetryCount: 2,
      fullCloseAfterNFailures: 1,
      fallback: () => 1,
    });
    expect((await fail()).error).toBe(boom);
    expect(valve.stats()).toMatchObject({
      state: 'closed',
      totals: { attempts: 1, failures: 0, successes: 0, ignored: 1 },
    });
  });

  test('isFailure can fail a result, which is retried and finally returned', async () => {
    const { succeed, valve } = rig({
      maxRetryCount: 1,
      isFailure: async (outcome, { threw }) => !threw && outcome === 'ok',
    });
    expect((await succeed()).value).toBe('ok');
    expect(valve.stats().totals).toMatchObject({ attempts: 2, failures: 2 });
  });

  test('isFailure can excuse an error', async () => {
    const { fail, valve } = rig({ maxRetryCount: 1, isFailure: (error) => error !== boom });
    expect((await fail()).error).toBe(boom);
    expect(valve.stats().totals).toMatchObject({ attempts: 1, failures: 0 });
  });

  test('retryIf can stop retries, but cannot lift maxRetryCount or repeat a success', async () => {
    const { fail, succeed, starts } = rig({ maxRetryCount: 3 });
    await fail(1, { retryIf: async (_error, { attempt }) => attempt < 2 });
    await fail(1, { retryIf: () => true });
    await succeed(1, { retryIf: () => true });
    expect(starts).toHaveLength(2 + 4 + 1);
  });

  test.each(['isFailure', 'retryIf', 'retryDelayS'])(
    'a throw from %s rejects the call and frees its slot',
    async (hook) => {
      const mine = new Error('mine');
      const { fail, valve } = rig({
        maxRetryCount: 1,
        [hook]: () => {
          throw mine;
        },
      });
      expect([(await fail()).error, valve.stats().inFlight]).toEqual([mine, 0]);
    },
  );
});

describe('timeouts', () => {
  test('failureByTimeoutS aborts each attempt afresh', async () => {
    const { hold, clock, starts, valve } = rig({
      failureByTimeoutS: 2,
      maxRetryCount: 1,
      retryDelayS: [1],
      failureByException: false,
    });
    const { error, context } = await clock.until(hold().done);
    expect(error).toBeInstanceOf(TimeoutException);
    expect([error.name, context.signal.reason, starts, clock.now()]).toEqual(['TimeoutError', error, [0, 3], 5]);
    expect(valve.stats().totals).toMatchObject({ timeouts: 2, failures: 2 });
  });

  test('deadlineS covers the queue and the attempt', async () => {
    const { hold, clock } = rig({ maxSimultaneousRequests: 1, maxQueueSize: 2 });
    const [running, queued] = [hold({ deadlineS: 3 }), hold({ deadlineS: 2 })];
    await clock.advance(2);
    expect([running.status, queued.error.name]).toEqual(['pending', 'TimeoutError']);
    await clock.advance(1);
    expect(running.context.signal.reason).toBe(running.error);
  });

  test('a backoff that would pass the deadline is not waited for', async () => {
    const { fail, clock } = rig({ deadlineS: 1, maxRetryCount: 1, retryDelayS: [2] });
    expect([(await fail()).error, clock.now(), clock.pending()]).toEqual([boom, 0, 0]);
  });
});

describe('aborting', () => {
  const never = () => new Promise(() => {});

  test.each([
    ['in flight', {}, () => {}],
    ['in backoff', { maxRetryCount: 1 }, (call) => call.reject()],
    ['while isFailure thinks', { isFailure: never }, (call) => call.resolve()],
    ['while retryIf thinks', { maxRetryCount: 1, retryIf: never }, (call) => call.reject()],
    ['while the fallback runs', { fallback: never }, (call) => call.reject()],
  ])('%s rejects at once with the reason itself', async (_where, options, prepare) => {
    const { hold, valve, clock } = rig({ deadlineS: 99, ...options });
    const controller = new AbortController();
    const call = hold({ signal: controller.signal });
    await prepare(call);
    controller.abort(boom);
    await flush();
    expect([call.error, valve.stats().inFlight, clock.pending()]).toEqual([boom, 0, 0]);
  });

  test('is neither a failure nor a success, and skips the fallback', async () => {
    const { hold, valve } = rig({ fallback: () => 'fallback' });
    const early = hold({ signal: AbortSignal.abort('early') });
    const running = hold();
    valve.cancelAll('late');
    await flush();
    expect([early.error, running.error, running.context.signal.reason]).toEqual(['early', 'late', 'late']);
    expect(valve.stats().totals).toMatchObject({ attempts: 1, aborted: 2, failures: 0, successes: 0 });
  });

  test('cancel() aborts one call by its id', async () => {
    const { hold, valve, events } = rig();
    const [first, second] = [hold(), hold()];
    valve.cancel(events[0].id);
    await flush();
    expect([first.error.name, second.status]).toEqual(['AbortError', 'pending']);
  });
});

describe('fallback', () => {
  test('gets the error, the arguments and `this`, after the last retry', async () => {
    const { valve, clock } = rig({ maxRetryCount: 1 });
    const work = vi.fn().mockRejectedValue(boom);
    const fallback = function (...args) {
      return [this, ...args];
    };
    const owner = { find: valve.add(work, { fallback }) };
    expect(await clock.until(owner.find(1, 2))).toEqual([owner, boom, 1, 2]);
    expect(work).toHaveBeenCalledTimes(2);
  });

  test('answers a refusal and a missed deadline, and its own throw reaches the caller', async () => {
    const { valve, succeed, hold, clock } = rig({ fallback: (error) => error.code });
    expect((await clock.until(hold({ deadlineS: 1 }).done)).value).toBe('TIMEOUT');
    valve.open();
    expect((await succeed()).value).toBe('CIRCUIT_OPEN');
    expect((await succeed(1, { fallback: () => Promise.reject(boom) })).error).toBe(boom);
  });
});
