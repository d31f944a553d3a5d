import { expect, test } from 'vitest';
import { rig } from '../support/rig.ts';

const MAXIMA = { maxReqPerSecond: 100, maxSimultaneousRequests: 20 };

/** `check(f, s)` has the soft breaker review a window of `f` failures and `s` successes, and gives the limits. */
function soft(options) {
  const made = rig({ ...MAXIMA, maxQueueSize: 1, ...options });
  const check = async (failures, successes) => {
    await made.clock.advance(59);
    await made.fail(failures - (successes ? 0 : 1));
    await made.succeed(successes - 1);
    await made.clock.advance(1);
    await (successes ? made.succeed() : made.fail());
    return Object.values(made.limits()).map((limit) => +limit.toFixed(4));
  };
  return { ...made, check };
}

test('by default it takes 10% off, and gives 5% back up to the maxima', async () => {
  const { check, reasons } = soft();
  expect(await check(1, 3)).toEqual([90, 18]);
  expect(await check(0, 1)).toEqual([94.5, 18.9]);
  await check(0, 1);
  expect(await check(0, 1)).toEqual([100, 20]);
  expect(reasons('limit')[0]).toBe('25% failing');
});

test('each limit has its own factors', async () => {
  const { check } = soft({
    softBreakReqDecreaseFactor: 0.5,
    softBreakSimulDecreaseFactor: 0.25,
    softBreakReqIncreaseFactor: 1.2,
    softBreakSimulIncreaseFactor: 2,
  });
  expect(await check(1, 0)).toEqual([50, 5]);
  expect(await check(0, 1)).toEqual([60, 10]);
});

test('between the two percentages nothing moves', async () => {
  const { check } = soft({ softBreakFailMinPercentage: 50, softBreakFailMaxPercentage: 20 });
  expect(await check(3, 1)).toEqual([90, 18]);
  expect(await check(1, 1)).toEqual([90, 18]);
  expect(await check(1, 4)).toEqual([94.5, 18.9]);
});

test('softBreakCheckAfterS spaces the changes', async () => {
  const { fail, clock, limits } = rig({ ...MAXIMA, softBreakCheckAfterS: 2 });
  for (let second = 0; second < 5; second++) {
    await clock.advance(1);
    await fail(3);
  }
  expect(limits().reqPerS).toBe(81);
});

test('it stops at the minima', async () => {
  const { check } = soft({ minReqPerSecond: 95, minSimultaneousRequests: 19 });
  expect(await check(1, 0)).toEqual([95, 19]);
});

test('it cannot shrink so far that it cannot recover', async () => {
  const zero = { softBreakReqDecreaseFactor: 0, softBreakSimulDecreaseFactor: 0 };
  const { check } = soft({ ...zero, softBreakReqIncreaseFactor: 1000, softBreakSimulIncreaseFactor: 1000 });
  expect(await check(1, 0)).toEqual([0.1, 1]);
  expect(await check(0, 1)).toEqual([100, 20]);
});

test('an infinite limit stays infinite', async () => {
  const { check } = soft({ maxReqPerSecond: undefined, softBreakReqDecreaseFactor: 0 });
  expect(await check(1, 0)).toEqual([Infinity, 18]);
});

test('a valve that is healthy for an hour keeps its limits', async () => {
  const { succeed, clock, limits, reasons } = rig(MAXIMA);
  for (let second = 0; second < 3600; second++) {
    await succeed();
    await clock.advance(1);
  }
  expect([limits(), reasons('limit')]).toEqual([{ reqPerS: 100, simultaneous: 20 }, []]);
});

test.each(['reopenWithSimultaneousRequests', 'reopenWithSimultanousRequests'])(
  'after a cooldown it starts from reopenWithReqPerS and %s',
  async (spelling) => {
    const { fail, succeed, clock, limits, check } = soft({
      fullCloseAfterNFailures: 1,
      reopenWithReqPerS: 10,
      [spelling]: 2,
    });
    await fail();
    await clock.advance(10);
    await succeed();
    expect(limits()).toEqual({ reqPerS: 10, simultaneous: 2 });
    expect(await check(0, 1)).toEqual([10.5, 2.1]);
  },
);
