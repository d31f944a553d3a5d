import assert from 'node:assert/strict';
import {
  createValve,
  criticalFirst,
  Fallback,
  logTo,
  Retryable,
  type Step,
  ValveGuard,
  withCallbacks,
  withSteps,
} from '@valve-fetch/core';
import { fail, flaky, settle } from './support/work.ts';

const db = createValve({ name: 'db', retryDelayS: 0, eventReporter: {} });

class Users {
  @Fallback('unknownUser')
  @Retryable({ delays: [0] })
  @ValveGuard('db')
  async nameOf(id: number): Promise<string> {
    return id === 1 ? 'Ada' : fail();
  }

  unknownUser(_error: unknown, id: number): string {
    return `user ${id}`;
  }
}
assert.deepEqual([await new Users().nameOf(1), await new Users().nameOf(2)], ['Ada', 'user 2']);
assert.equal(db.stats().totals.attempts, 3);

const heard: unknown[] = [];
const load = withCallbacks(db, flaky(1), {
  maxRetryCount: 1,
  onLoading: (loading) => heard.push(loading),
  onRetry: () => heard.push('retry'),
  onSuccess: (result, { attempt }) => heard.push(`${result.toUpperCase()} ${attempt}`),
  onError: () => heard.push('error'),
  onFinish: () => heard.push('finish'),
});
await load();
assert.deepEqual(
  heard.filter((entry) => typeof entry === 'string'),
  ['retry', 'OK 2', 'finish'],
);
assert.deepEqual(
  heard.filter((entry) => typeof entry === 'boolean'),
  [true, false],
);

const doubled: Step<[number], number> = async (next) => 2 * (await next());
assert.equal(await withSteps((value: number) => value + 1, [doubled, (next) => db.run(next)])(2), 6);

const lanes = criticalFirst({ priority: 1, maxHoldS: 60, maxQueueSize: 10 });
const order: string[] = [];
await Promise.all([
  lanes.run(() => settle().then(() => order.push('session')), { priority: 1 }),
  lanes.run(() => order.push('feed')),
]);
assert.deepEqual(order, ['session', 'feed']);

const warnings: string[] = [];
db.on(logTo({ warn: (line) => warnings.push(line) }));
await db.run(flaky(1), { maxRetryCount: 1 });
assert.match(warnings.join('\n'), /^outcome valve="db" call=\d+ attempt=1 outcome="failure"/);
