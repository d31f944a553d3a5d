import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { createValve } from '@valve-fetch/core';
import { type RedisClient, redisShare } from '@valve-fetch/redis';
import { Redis } from 'ioredis';
import { createClient } from 'redis';
import { flaky } from './support/work.ts';

const address = { host: '127.0.0.1', port: Number(process.env.REDIS_PORT) };
const nodeRedis = await createClient({ socket: address }).connect();
const ioRedis = new Redis(address);

const join = (client: RedisClient, name: string) =>
  createValve({
    name,
    maxReqPerSecond: 2 / 64,
    ratePeriodS: 64,
    eventReporter: {},
    share: redisShare(client, { prefix: 'program', timeoutS: 10, leaseS: 20, whenUnavailable: 'refuse' }),
  });

// Two starts in a period, between them.
const [first, second] = [join(nodeRedis, 'sms'), join(ioRedis, 'sms')];
assert.deepEqual([await first.run(flaky(0)), await second.run(flaky(0))], ['ok', 'ok']);
await assert.rejects(first.run(flaky(0)), { code: 'RATE_LIMITED', reason: 'reqPerS' });
assert.equal(first.stats().connected, true);

first.open();
while (second.stats().state !== 'open') await sleep(10);
await assert.rejects(second.run(flaky(0)), { code: 'CIRCUIT_OPEN' });

// A client of the user's own, which cannot reach Redis.
const lost = () => Promise.reject(new Error('lost'));
await assert.rejects(join({ eval: lost, evalsha: lost }, 'cut off').run(flaky(0)), { code: 'STORE_UNAVAILABLE' });

await Promise.all([nodeRedis.close(), ioRedis.quit()]);
