import { createValve } from '@valve-fetch/core';
import { describe, expect, test, vi } from 'vitest';
import { boom, repeat, rig } from '../support/rig.ts';

describe('events', () => {
  test("tell a call's story under one id, and leave the error's message out", async () => {
    const { call, clock, events } = rig({ maxRetryCount: 1, retryDelayS: [0.5], maxReqPerSecond: 1, maxQueueSize: 1 });
    const error = Object.assign(new TypeError('token=secret'), { cause: { code: 'ECONNRESET' } });
    await clock.until(call(() => Promise.reject(error), { label: 'load' }).done);
    expect(events).toMatchObject([
      { type: 'call', label: 'load', valve: 'rig', atS: 0 },
      { type: 'attempt', attempt: 1 },
      { type: 'outcome', outcome: 'failure', reason: 'TypeError ECONNRESET' },
      { type: 'retry', delayS: 0.5 },
      { type: 'queued', reason: 'reqPerS', atS: 0.5 },
      { type: 'attempt', attempt: 2, atS: 1 },
      { type: 'outcome' },
      { type: 'giveUp', reason: 'not retried: no retries left' },
      { type: 'settled', outcome: 'failure', attempts: 2, durationS: 1 },
    ]);
    expect(new Set(events.map((event) => event.id)).size).toBe(1);
    expect(JSON.stringify(events)).not.toContain('secret');
  });

  test('a listener or reporter that throws or rejects changes no outcome', async () => {
    const thrower = () => {
      throw new Error('observer');
    };
    const { valve, fail, starts } = rig({ maxRetryCount: 1, eventReporter: { onRetry: thrower } });
    const later = vi.fn();
    for (const listener of [thrower, async () => thrower(), later]) valve.on(listener);
    expect([(await fail()).error, starts.length]).toEqual([boom, 2]);
    expect(later).toHaveBeenCalled();
  });

  test('on() returns an unsubscribe', async () => {
    const { valve, succeed } = rig();
    const listener = vi.fn();
    valve.on(listener)();
    await succeed();
    expect(listener).not.toHaveBeenCalled();
  });
});

describe('the reporter', () => {
  test('hears of each kind of trouble, with the options and the name', async () => {
    const heard = [];
    const methods = ['onHighFailureRate', 'onRetry', 'onCircuitOpen', 'onCircuitClose', 'onRateLimit'];
    const eventReporter = Object.fromEntries(
      methods.map((method) => [method, (...args) => heard.push([method, ...args])]),
    );
    const { fail, hold, clock } = rig({
      eventReporter,
      maxRetryCount: 1,
      fullCloseAfterNFailures: 2,
      maxSimultaneousRequests: 1,
    });
    await clock.advance(60);
    await fail();
    await clock.advance(11);
    repeat(2, () => hold());
    const tail = [expect.objectContaining({ maxRetryCount: 1 }), 'rig'];
    expect(heard).toEqual([
      ['onHighFailureRate', 100, ...tail],
      ['onRetry', 1, boom, ...tail],
      ['onCircuitOpen', expect.closeTo(10), ...tail],
      ['onCircuitClose', ...tail],
      ['onRateLimit', 'simultaneous', 1, 1, ...tail],
    ]);
  });

  test('is the console by default, and never floods it', async ({ onTestFinished }) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { succeed, clock } = rig({ name: 'a\nb', eventReporter: undefined, maxReqPerSecond: 1 });
    await succeed(1000);
    await clock.advance(10);
    await succeed(2);
    expect(warn.mock.calls.flat()).toEqual([
      '[valve "a\\nb"] at the reqPerS limit: 1 of 1',
      '[valve "a\\nb"] at the reqPerS limit: 1 of 1 (998 more since the last line)',
    ]);
  });
});

describe('stats and the ring buffer', () => {
  test('give percentiles, the failure percentage and the group as plain data', async () => {
    const { call, clock, valve } = rig({ group: 'database' });
    repeat(100, (index) => call(() => clock.sleep((index + 1) / 100).then(() => index % 4 || Promise.reject(boom))));
    await clock.advance(1);
    const stats = valve.stats();
    expect(stats).toMatchObject({
      name: 'rig',
      group: 'database',
      failPercentage: 25,
      latencyS: { p50: 0.5, p95: 0.95, p99: 0.99 },
    });
    expect(structuredClone(stats)).toEqual(stats);
  });

  test('controlPeriodMaxRequests and controlPeriodS bound the ring buffer', async () => {
    const { fail, succeed, clock, valve } = rig({ controlPeriodMaxRequests: 3, controlPeriodS: 20 });
    await fail(5);
    await clock.advance(15);
    await succeed();
    expect(valve.recent().map((entry) => entry.outcome)).toEqual(['failure', 'failure', 'success']);
    await clock.advance(6);
    expect(valve.recent()).toEqual([{ atS: 15, durationS: 0, outcome: 'success' }]);
  });

  test('an interceptor acts below the valve', async () => {
    const valve = createValve({ name: 'faulty', maxRetryCount: 1, retryDelayS: 0, eventReporter: {} });
    valve.intercept((next, { attempt }) => (attempt === 1 ? Promise.reject(boom) : next()));
    expect(await valve.run(() => 'ok')).toBe('ok');
    expect(valve.stats().totals).toMatchObject({ failures: 1, successes: 1 });
  });
});
