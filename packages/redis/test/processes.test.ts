import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { eventually, freshName, member, outcomeOf, workerFor } from './support/harness.ts';
import { findRedis, startCluster, startRedis } from './support/redis-server.ts';
import { mostAtOnce, mostInSpan } from './support/timeline.ts';

describe.skipIf(!findRedis())('a fleet of real processes', { timeout: 90_000 }, () => {
  let server;
  beforeAll(async () => {
    server = await startRedis();
  });
  afterAll(() => server.stop());

  async function expectLimitsToHold(port, kinds) {
    const limits = { maxReqPerSecond: 80, ratePeriodS: 0.5, maxSimultaneousRequests: 6 };
    const valve = { name: freshName(), maxQueueSize: 100, ...limits };
    const skews = [0, 3600, -7.3, 0.4];
    const workers = await Promise.all(skews.map((skewS, at) => workerFor({ kind: kinds[at % 2], port, valve, skewS })));
    const results = await Promise.all(workers.map((worker) => worker.ask('load', 20, 10, 2500)));

    const spans = results.flatMap((result) => result.spans);
    const starts = spans.map(([startMs]) => startMs);
    expect(mostInSpan(starts, 500)).toBeLessThanOrEqual(40);
    expect(mostAtOnce(spans)).toBeLessThanOrEqual(6);
    expect(spans.length).toBeGreaterThan(40);
    for (const result of results) {
      expect(result.outages).toBe(0);
      expect(result.spans.length).toBeGreaterThan(0);
    }
  }

  test('four processes, with both clients and skewed clocks, keep to one limit and all get a part', () =>
    expectLimitsToHold(server.port, ['redis', 'ioredis']));

  test('and so they do on a three-node cluster, where valves spread over the nodes', async () => {
    const nodes = await startCluster();
    onTestFinished(() => Promise.all(nodes.map((node) => node.stop())));
    await expectLimitsToHold(nodes[0].port, ['redis cluster', 'ioredis cluster']);

    for (const name of ['a', 'b', 'c', '{}', '}{ é']) {
      const options = { name, maxReqPerSecond: 1 / 60 };
      const one = await member(nodes[0], options, { kind: 'redis cluster' });
      const other = await member(nodes[1], options, { kind: 'ioredis cluster' });
      expect(await outcomeOf(one.valve.run(() => {}))).toBe('ran');
      expect(await outcomeOf(other.valve.run(() => {}))).toBe('reqPerS');
      one.valve.open();
      await eventually(() => expect(other.valve.stats().state).toBe('open'));
    }
    for (const node of nodes) expect(await node.call('KEYS', '*:starts')).not.toEqual([]);
  });

  // How long a lease lasts, and that it is renewed in time, is tested on virtual time in changes.test.ts.
  test('a process loses its slots when it is killed', async () => {
    const valve = { name: freshName(), maxSimultaneousRequests: 2 };
    const worker = await workerFor({ kind: 'redis', port: server.port, valve, share: { leaseS: 1 } });
    const survivor = await member(server, valve);
    const twoCalls = () => Promise.all([1, 2].map(() => outcomeOf(survivor.valve.run(() => sleep(10)))));
    await worker.ask('occupy', 2);
    await eventually(async () => expect(await twoCalls()).toEqual(['simultaneous', 'simultaneous']));

    await worker.kill();
    await eventually(async () => expect(await twoCalls()).toEqual(['ran', 'ran']));
  });

  test('a circuit opened by hand stops the others, until its process is gone', async () => {
    const valve = { name: freshName() };
    const worker = await workerFor({ kind: 'ioredis', port: server.port, valve, share: { leaseS: 1 } });
    const other = await member(server, valve, { leaseS: 1 });
    await worker.ask('open');
    await eventually(async () => expect(await outcomeOf(other.valve.run(() => {}))).toBe('CIRCUIT_OPEN'));

    await worker.kill();
    await eventually(() => expect(other.valve.stats().state).toBe('closed'));
  });

  test.each(['redis', 'ioredis'])(
    'a program that closes its %s client exits, and leaves no slot taken',
    async (kind) => {
      const valve = { name: freshName(), maxSimultaneousRequests: 1, maxReqPerSecond: 10 };
      const worker = await workerFor({ kind, port: server.port, valve, share: { leaseS: 600 } });
      await worker.ask('finish');
      expect(await worker.exited).toBe(0);
      expect(await server.call('KEYS', `*{${valve.name}}:slots`)).toEqual([]);
    },
  );
});
