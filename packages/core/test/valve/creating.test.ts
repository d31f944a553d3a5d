import * as core from '@valve-fetch/core';
import { createValve, getValve, listValves, removeValve, subscribe } from '@valve-fetch/core';
import { describe, expect, test, vi } from 'vitest';
import { rig } from '../support/rig.ts';

test('createValve({ name }) alone works, and add() keeps `this` and the arguments', async () => {
  const counter = {
    base: 1,
    sum: createValve({ name: 'bare' }).add(function (a, b) {
      return this.base + a + b;
    }),
  };
  expect(await counter.sum(2, 3)).toBe(6);
});

describe('options', () => {
  test.each([
    [{ maxReqPerSec: 1 }, 'unknown option "maxReqPerSec"; did you mean "maxReqPerSecond"?'],
    [{ timeout: 1 }, 'did you mean "failureByTimeoutS" or "retryTimeoutS"?'],
    [{ deadline: 1 }, 'did you mean "deadlineS"?'],
    [{ maxretrycount: 1 }, 'did you mean "maxRetryCount"?'],
    [{ toString: 1 }, 'unknown option "toString"'],
    [{ maxRetryCount: -1 }, '"maxRetryCount" must be a number, 0 or more; got -1'],
    [{ deadlineS: NaN }, '"deadlineS" must be a number, 0 or more; got NaN'],
    [{ maxReqPerSecond: '10' }, '"maxReqPerSecond" must be a number, 0 or more; got string'],
    [{ priority: NaN }, '"priority" must be'],
    [{ retryBackoff: 'quadratic' }, '"retryBackoff" must be'],
    [{ retryDelayS: [1, -1] }, '"retryDelayS" must be'],
    [{ adaptive: 1 }, '"adaptive" must be a boolean'],
    [{ fallback: 'value' }, '"fallback" must be a function'],
    [{ clock: Date }, '"clock" must be'],
    [{ eventReporter: null }, '"eventReporter" must be'],
    [{ name: undefined }, '"name" is required'],
  ])('%o throws at creation', (options, message) => {
    expect(() => createValve({ name: 'bad', ...options })).toThrow(message);
    expect(getValve('bad')).toBeUndefined();
  });

  test('undefined means the default', () => {
    expect(rig({ fullCloseDurationS: undefined }).valve.options().fullCloseDurationS).toBe(10);
  });

  test('a bad configure() changes nothing', () => {
    const { valve } = rig({ maxRetryCount: 1 });
    expect(() => valve.configure({ maxRetryCount: 5, deadlineS: -1 })).toThrow('deadlineS');
    expect(() => valve.configure({ name: 'other' })).toThrow('"name"');
    expect(valve.options()).toMatchObject({ maxRetryCount: 1, name: 'rig' });
  });

  test('a limit of the whole valve cannot be set for one function', () => {
    expect(() => rig().valve.add(() => {}, { maxReqPerSecond: 1 })).toThrow('unknown call option "maxReqPerSecond"');
  });

  test('overrides stack, and what they leave alone follows configure()', async () => {
    const { valve, clock } = rig();
    const work = vi.fn().mockRejectedValue('no');
    const guarded = valve.add(work, { fallback: () => 'fallback' }).with({ retryDelayS: [7] });
    valve.configure({ maxRetryCount: 1 });
    expect([await clock.until(guarded()), clock.now()]).toEqual(['fallback', 7]);
  });
});

describe('the registry', () => {
  test('a second valve of a name takes the entry over, and the first still works', async () => {
    const seen = [];
    const stop = subscribe((event) => seen.push(event.type));
    const [first, second] = [createValve({ name: 'twin' }), createValve({ name: 'twin' })];
    expect(listValves().filter((valve) => valve.name === 'twin')).toEqual([second]);
    expect([removeValve('twin'), removeValve('twin'), getValve('twin')]).toEqual([true, false, undefined]);
    stop();
    expect(await first.run(() => 1)).toBe(1);
    expect(seen).toEqual(['added', 'removed', 'added', 'removed']);
  });

  test("two copies of the package share it, and know each other's errors", async () => {
    vi.resetModules();
    const copy = await import('@valve-fetch/core');
    expect(copy.CircuitValveException).not.toBe(core.CircuitValveException);
    copy.createValve({ name: 'copied', eventReporter: {} }).open();
    const error = await getValve('copied')
      .run(() => {})
      .catch((thrown) => thrown);
    class Mine extends core.CircuitBreakerException {}
    const classes = [core.CircuitValveException, core.CircuitBreakerException, core.RateLimitedException, Mine];
    expect(classes.map((kind) => error instanceof kind)).toEqual([true, true, false, false]);
    expect([new Mine('v', 1), null, { code: 'CIRCUIT_OPEN' }].map((value) => value instanceof Mine)).toEqual([
      true,
      false,
      false,
    ]);
  });
});
