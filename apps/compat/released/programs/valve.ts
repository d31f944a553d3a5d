import assert from 'node:assert/strict';
import {
  CircuitBreakerException,
  CircuitValveException,
  createValve,
  getValve,
  listValves,
  RateLimitedException,
  removeValve,
  subscribe,
  TimeoutException,
  type ValveEvent,
  type ValveEventReporter,
} from '@valve-fetch/core';
import { down, fail, flaky, never, settle } from './support/work.ts';

// `add` keeps a function's parameters, `this` and result.
{
  const valve = createValve({ name: 'db', group: 'storage', maxRetryCount: 2, retryDelayS: 0, eventReporter: {} });
  const table = {
    prefix: 'row ',
    find: valve.add(function (this: { prefix: string }, id: number) {
      return this.prefix + id;
    }),
  };
  const row: string = await table.find(7);
  assert.equal(row, 'row 7');
  assert.equal(await valve.add(flaky(2))(), 'ok');
  await assert.rejects(valve.add(flaky(1)).with({ maxRetryCount: 0 })(), down);
  assert.equal(await valve.add((_id: number) => fail(), { fallback: (_error, id) => `no ${id}` })(3), 'no 3');

  const { name, group, state, inFlight, queued, totals, limits } = valve.stats();
  assert.deepEqual([name, group, state, inFlight, queued], ['db', 'storage', 'closed', 0, 0]);
  assert.deepEqual([totals.calls, totals.attempts, totals.successes, totals.failures, totals.retries], [4, 8, 2, 6, 4]);
  assert.deepEqual([limits.reqPerS, limits.simultaneous], [Infinity, Infinity]);
  assert.equal(valve.recent()[0]?.outcome, 'success');

  assert.equal(getValve('db'), valve);
  assert.deepEqual(listValves(), [valve]);
  assert.deepEqual([removeValve('db'), removeValve('db')], [true, false]);
}

// The circuit opens at the user's threshold, for the user's cooldown.
{
  let nowS = 0;
  const reported: string[] = [];
  const eventReporter: ValveEventReporter = {
    onCircuitOpen: (durationS, options, name) => reported.push(`${name} ${durationS} ${options.fullCloseDurationS}`),
    onCircuitClose: (_options, name) => reported.push(`${name} closed`),
  };
  const valve = createValve({
    name: 'mail',
    fullCloseAfterNFailures: 2,
    fullCloseDurationS: 30,
    nowFn: () => nowS,
    eventReporter,
  });
  await assert.rejects(valve.run(fail), down);
  await assert.rejects(valve.run(fail), down);
  const error = await valve.run(() => 'sent').catch((error: unknown) => error);
  assert(error instanceof CircuitBreakerException && error instanceof CircuitValveException);
  assert.deepEqual([error.code, error.valve, error.retryAfterS], ['CIRCUIT_OPEN', 'mail', 30]);
  nowS = 31;
  assert.equal(await valve.run(() => 'sent'), 'sent');
  assert.deepEqual(reported, ['mail 30 30', 'mail closed']);

  valve.open();
  await assert.rejects(valve.run(flaky(0)), { retryAfterS: Infinity });
  valve.configure({ enabled: false });
  assert.equal(await valve.run(flaky(0)), 'ok');
  valve.configure({ enabled: true });
  valve.close();
  assert.equal(valve.stats().state, 'closed');
  valve.reset();
  assert.equal(valve.stats().totals.calls, 0);
}

// The queue goes by priority and is bounded. An abort frees the slot.
{
  const valve = createValve({ name: 'pool', maxSimultaneousRequests: 1, maxQueueSize: 2, eventReporter: {} });
  const controller = new AbortController();
  const order: string[] = [];
  const first = valve.run(never, { signal: controller.signal });
  const waiting = [valve.run(() => order.push('low')), valve.run(() => order.push('high'), { priority: 1 })];
  await assert.rejects(
    valve.run(never),
    (error) => error instanceof RateLimitedException && error.reason === 'queueFull',
  );
  controller.abort(down);
  await assert.rejects(first, down);
  await Promise.all(waiting);
  assert.deepEqual(order, ['high', 'low']);
}

// Timeouts, verdicts, interceptors and cancelling.
{
  const valve = createValve({ name: 'search', retryDelayS: 0, eventReporter: {} });
  let signal: AbortSignal | undefined;
  const hung = valve.run((context) => ((signal = context.signal), never()), { failureByTimeoutS: 0.01 });
  await assert.rejects(hung, (error) => error instanceof TimeoutException && error.name === 'TimeoutError');
  assert.equal(signal?.aborted, true);

  const third = await valve.run(({ attempt }) => attempt, { maxRetryCount: 5, isFailure: (result) => result !== 3 });
  assert.equal(third, 3);
  await assert.rejects(valve.run(flaky(1), { maxRetryCount: 5, retryIf: async () => false }), down);

  const remove = valve.intercept(async (next, { attempt }) => `${await next()} at ${attempt}`);
  assert.equal(await valve.run(flaky(0)), 'ok at 1');
  remove();

  valve.on((event) => event.type === 'attempt' && queueMicrotask(() => valve.cancel(event.id, down)));
  await assert.rejects(valve.run(never), down);
}

// The events of one call.
{
  const valve = createValve({ name: 'heard', maxRetryCount: 1, retryDelayS: 0, eventReporter: {} });
  const events: ValveEvent[] = [];
  const stop = subscribe((event) => events.push(event));
  await valve.run(flaky(1), { label: 'load', priority: 2 });
  stop();
  await valve.run(flaky(0));
  await settle();
  assert.deepEqual(
    events.map((event) => ('outcome' in event ? `${event.type} ${event.outcome}` : event.type)),
    ['call', 'attempt', 'outcome failure', 'retry', 'attempt', 'outcome success', 'settled success'],
  );
  const [call] = events;
  assert(call?.type === 'call');
  assert.deepEqual([call.valve, call.label, call.priority], ['heard', 'load', 2]);
}
