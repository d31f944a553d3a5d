import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { block, eventually, freshName, member } from './support/harness.ts';
import { findRedis, startRedis } from './support/redis-server.ts';
import { machineMs } from './support/timeline.ts';

// A short `timeoutS` makes permits go stale soon. It must not also hurry a Redis that shares a busy machine.
vi.mock('../src/time.ts', async (original) => {
  const time = await original();
  return { ...time, afterListening: (callback) => time.afterListening(callback, 10) };
});

test('the time in which the event loop is blocked does not count as waiting for Redis', async () => {
  const { afterListening } = await vi.importActual('../src/time.ts');
  const giveUp = vi.fn();
  afterListening(giveUp, 0.05);
  block(150);
  await sleep(0);
  expect(giveUp).not.toHaveBeenCalled();
  await eventually(() => expect(giveUp).toHaveBeenCalledOnce());
});

describe.skipIf(!findRedis())('a process that stalls', () => {
  let server;
  beforeAll(async () => {
    server = await startRedis();
  });
  afterAll(() => server.stop());

  test.each([
    ['is still good', 10],
    ['has gone stale', 0.1],
  ])('keeps the rate when its permit %s', async (_, timeoutS) => {
    const options = { name: freshName(), maxReqPerSecond: 2.5, ratePeriodS: 0.4, maxQueueSize: 1 };
    const stalled = await member(server, options, { timeoutS });
    const other = await member(server, options);
    const first = stalled.valve.run(machineMs);
    await null;
    block(700);
    const [oneMs, otherMs] = await Promise.all([first, other.valve.run(machineMs)]);
    expect(Math.abs(otherMs - oneMs)).toBeGreaterThanOrEqual(400);
    expect(stalled.events('share')).toEqual([]);
  });

  test('all the time still gets its calls through', async () => {
    const options = { name: freshName(), maxReqPerSecond: 5 / 60, ratePeriodS: 60 };
    const { valve, events } = await member(server, options, { kind: 'redis', timeoutS: 0.05 });
    const lag = setInterval(() => block(150));
    await valve.run(() => {}, { deadlineS: 20 }).finally(() => clearInterval(lag));
    expect(events('share')).toEqual([]);
  });
});
