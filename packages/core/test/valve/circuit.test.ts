import { CircuitBreakerException, createValve } from '@valve-fetch/core';
import { describe, expect, test } from 'vitest';
import { boom, repeat, rig } from '../support/rig.ts';
import { flush } from '../support/test-clock.ts';

describe('opening', () => {
  test('by default, failures never open it', async () => {
    const { fail, state } = rig();
    await fail(100);
    expect(state()).toBe('closed');
  });

  test('fullCloseAfterNFailures counts failures in a row', async () => {
    const { fail, succeed, state, starts } = rig({ fullCloseAfterNFailures: 3 });
    await fail(2);
    await succeed();
    await fail(2);
    expect(state()).toBe('closed');
    await fail();
    const { error } = await succeed();
    expect(error).toBeInstanceOf(CircuitBreakerException);
    expect([error.retryAfterS, starts.length]).toEqual([10, 6]);
  });

  test('fullCloseOnFailPercentage opens above the percentage, not at it', async () => {
    const { fail, succeed, state } = rig({ fullCloseOnFailPercentage: 50 });
    await succeed(3);
    await fail(3);
    expect(state()).toBe('closed');
    await fail();
    expect(state()).toBe('open');
  });

  test.each([
    [undefined, 5],
    [8, 8],
  ])('fullCloseMinRequests %s: one failure is not enough', async (fullCloseMinRequests, needed) => {
    const { fail, state } = rig({ fullCloseOnFailPercentage: 10, fullCloseMinRequests });
    await fail(needed - 1);
    expect(state()).toBe('closed');
    await fail();
    expect(state()).toBe('open');
  });

  test('warmUpS keeps it closed at first', async () => {
    const { fail, state, clock } = rig({ fullCloseAfterNFailures: 2, warmUpS: 5 });
    await fail(10);
    expect(state()).toBe('closed');
    await clock.advance(5);
    await fail(2);
    expect(state()).toBe('open');
  });

  test('refuses the calls that are waiting', async () => {
    const { hold } = rig({ fullCloseAfterNFailures: 1, maxSimultaneousRequests: 1, maxQueueSize: 5 });
    const [running, ...queued] = repeat(3, () => hold());
    await running.reject();
    expect(queued.map((call) => call.error.code)).toEqual(['CIRCUIT_OPEN', 'CIRCUIT_OPEN']);
  });

  test('a waiting call that a listener ends as the circuit closes takes no slot', async () => {
    const { hold, fail, valve } = rig({
      fullCloseAfterNFailures: 1,
      fullCloseDurationS: 0,
      maxSimultaneousRequests: 1,
      maxQueueSize: 1,
    });
    valve.on((event) => event.state === 'closed' && valve.cancelAll());
    const [, waiter] = await Promise.all([fail(), hold().done]);
    expect([waiter.error.name, valve.stats().inFlight]).toEqual(['AbortError', 0]);
  });

  test('a result from before it opened changes nothing', async () => {
    const { hold, fail, succeed, state, clock, valve } = rig({ fullCloseAfterNFailures: 1, halfOpenProbes: 1 });
    const [lateSuccess, lateFailure] = repeat(2, () => hold());
    await fail();
    await clock.advance(10);
    await lateSuccess.resolve();
    expect(state()).toBe('half-open');
    await succeed();
    await lateFailure.reject();
    expect([state(), valve.recent()]).toEqual(['closed', []]);
  });
});

describe('cooldown', () => {
  const cooldowns = (events) => events.filter((event) => event.state === 'open').map((event) => event.cooldownS);

  test('without probes it closes at the next call, and older failures no longer count', async () => {
    const { fail, clock, state, valve } = rig({ fullCloseAfterNFailures: 2, fullCloseDurationS: 3 });
    await fail(2);
    await clock.advance(2);
    expect(valve.stats().retryAfterS).toBe(1);
    await clock.advance(1);
    expect((await fail()).error).toBe(boom);
    expect(state()).toBe('closed');
  });

  test('grows to its maximum, and starts over after a healthy spell', async () => {
    const growing = { fullCloseDurationS: 2, fullCloseDurationIncreaseFactor: 3, fullCloseDurationMaxS: 20 };
    const { fail, succeed, clock, events, valve } = rig({ fullCloseAfterNFailures: 1, ...growing });
    for (let round = 0; round < 4; round++) {
      await fail();
      await clock.advance(valve.stats().retryAfterS);
    }
    await succeed();
    await clock.advance(60);
    await fail();
    expect(cooldowns(events)).toEqual([2, 6, 18, 20, 2]);
  });

  test('nowFn alone moves cooldowns, rates and windows', async () => {
    let nowS = 100;
    const valve = createValve({
      name: 'now',
      nowFn: () => nowS,
      fullCloseAfterNFailures: 1,
      maxReqPerSecond: 1,
      eventReporter: {},
    });
    await expect(valve.run(() => Promise.reject(boom))).rejects.toBe(boom);
    await expect(valve.run(() => 1)).rejects.toBeInstanceOf(CircuitBreakerException);
    nowS += 10;
    expect(await valve.run(() => 1)).toBe(1);
    expect(valve.recent()).toHaveLength(1);
    nowS += 6;
    expect(valve.recent()).toEqual([]);
  });
});

describe('half-open', () => {
  async function halfOpen(options) {
    const made = rig({ fullCloseAfterNFailures: 1, halfOpenProbes: 1, ...options });
    await made.fail();
    await made.clock.advance(10);
    return made;
  }

  test('lets only halfOpenProbes through, and closes after halfOpenSuccesses', async () => {
    const { hold, succeed, state } = await halfOpen({ halfOpenProbes: 2, halfOpenSuccesses: 3 });
    const [first, second, third] = repeat(3, () => hold());
    await first.resolve();
    await second.resolve();
    expect([third.error.code, state()]).toEqual(['CIRCUIT_OPEN', 'half-open']);
    await succeed();
    expect(state()).toBe('closed');
  });

  test('a failed probe opens it again', async () => {
    const { fail, reasons } = await halfOpen();
    await fail();
    expect(reasons('circuit')).toEqual(['1 failures in a row', 'cooldown over', 'probe failed']);
  });

  test.each([
    ['is aborted', ({ hold, valve }) => (hold(), valve.cancelAll(), flush())],
    ['is ignored', ({ fail }) => fail(1, { failureByException: false })],
    ['hangs', ({ hold, clock }) => (hold(), clock.advance(10))],
    ['has a judge that throws', ({ succeed }) => succeed(1, { isFailure: () => Promise.reject(boom) })],
  ])('does not stick when the probe %s', async (_name, spoil) => {
    const made = await halfOpen();
    await spoil(made);
    expect(made.state()).toBe('half-open');
    await made.succeed();
    expect(made.state()).toBe('closed');
  });
});

describe('by hand', () => {
  test.each(['close', 'reset'])('open() holds until %s()', async (method) => {
    const { valve, clock, succeed } = rig({ halfOpenProbes: 1 });
    valve.open();
    await clock.advance(1e6);
    expect((await succeed()).error.retryAfterS).toBe(Infinity);
    valve[method]();
    expect((await succeed()).value).toBe('ok');
  });

  test('reset() clears the totals and the ring buffer, and restores the limits', async () => {
    const { valve, fail, clock } = rig({ maxReqPerSecond: 100 });
    await clock.advance(60);
    await fail();
    expect(valve.stats().limits.reqPerS).toBe(90);
    valve.reset();
    expect(valve.stats()).toMatchObject({
      failPercentage: 0,
      limits: { reqPerS: 100 },
      totals: { calls: 0, failures: 0 },
    });
  });
});
