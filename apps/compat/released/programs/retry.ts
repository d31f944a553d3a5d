import assert from 'node:assert/strict';
import { matchError, recover, retry, retryable, retrySettled } from '@valve-fetch/core';
import { down, fail, flaky, never } from './support/work.ts';

const retryBriefly: typeof retry = (work, options) => retry(work, { retries: 2, minTimeout: 1, ...options });

const left: number[] = [];
const result: string = await retryBriefly(flaky(2), { onFailedAttempt: ({ retriesLeft }) => left.push(retriesLeft) });
assert.deepEqual([result, left], ['ok', [2, 1]]);

await assert.rejects(retryBriefly(flaky(3)), down);
await assert.rejects(
  retryBriefly(({ attempt, bail }) => attempt > 1 || bail(down)),
  down,
);
await assert.rejects(retryBriefly(never, { attemptTimeout: 5 }), { name: 'TimeoutError' });
await assert.rejects(retry(fail, { totalTimeout: 5 }), { name: 'TimeoutError' });
await assert.rejects(retry(never, { signal: AbortSignal.abort(down) }), down);
assert.equal(await retryBriefly(({ attempt }) => attempt, { until: (attempt) => attempt === 3 }), 3);
assert.equal(
  await retryBriefly(flaky(1), { factor: 3, maxTimeout: 5, randomize: true, maxRetryTime: 60_000, unref: false }),
  'ok',
);

const refused = Object.assign(new Error('refused'), { code: 'ECONNREFUSED' });
const host = await retry(({ context }) => (context.host === 'primary' ? Promise.reject(refused) : context.host), {
  context: { host: 'primary' },
  delays: [0],
  shouldRetry: recover([{ when: 'ECONNREFUSED', limit: 1, handle: ({ context }) => (context.host = 'backup') }]),
});
assert.equal(host, 'backup');
assert.deepEqual([matchError(refused, [401, /refused/]), matchError(refused, TypeError)], [true, false]);

const settled = await retrySettled(fail, { delays: [0, 0] });
assert(!settled.ok);
assert.deepEqual([settled.error, settled.attempts], [down, 3]);

const once = flaky(1);
assert.equal(await retryable(async (id: number) => `${await once()} ${id}`, { delays: () => 0 })(7), 'ok 7');
