import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { CircuitValveException, createValve } from '@valve-fetch/core';
import { redisShare } from '@valve-fetch/redis';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { eventually, freshName, member, occupy, outcomeOf, PATIENT } from './support/harness.ts';
import { findRedis, HOST, startRedis } from './support/redis-server.ts';
import { machineMs, mostInSpan } from './support/timeline.ts';

const nothing = () => {};
const untilConnected = ({ valve }, connected) => eventually(() => expect(valve.stats().connected).toBe(connected));

async function ownServer() {
  const server = await startRedis();
  onTestFinished(() => server.stop());
  return server;
}

describe.skipIf(!findRedis())('when Redis is unavailable', () => {
  test('frozen, killed and restarted under load: every call runs once, and sharing resumes', async () => {
    const server = await ownServer();
    const options = {
      name: freshName(),
      maxReqPerSecond: 200,
      ratePeriodS: 0.1,
      maxSimultaneousRequests: 4,
      maxQueueSize: 99,
    };
    const members = [];
    for (const kind of ['redis', 'ioredis'])
      members.push(await member(server, options, { kind, timeoutS: 0.25, leaseS: 1 }));
    const starts = members.map(() => []);
    let loading = true;
    const callers = members.flatMap(({ valve }, at) =>
      Array.from({ length: 8 }, async () => {
        while (loading) await valve.run(() => starts[at].push(machineMs()) && sleep(5));
      }),
    );
    const callsFlow = async (connected) => {
      for (const each of members) await untilConnected(each, connected);
      const before = starts.map((list) => list.length);
      await eventually(() => starts.forEach((list, at) => expect(list.length).toBeGreaterThan(before[at] + 25)));
    };

    await callsFlow(true);
    server.freeze();
    await callsFlow(false);
    server.thaw();
    await callsFlow(true);
    await server.kill();
    await callsFlow(false);
    await server.restart();
    await callsFlow(true);
    const resumedAtMs = machineMs();
    const changes = () => members.map(({ events }) => events('share').length);
    const changesAtResume = changes();
    const sharingAtResume = members.every(({ valve }) => valve.stats().connected);
    await callsFlow(true);
    loading = false;
    await Promise.all(callers);
    // On a busy machine Redis may be slow once more, and then the limit is rightly local.
    const steady = sharingAtResume && `${changes()}` === `${changesAtResume}`;
    for (const each of members) await untilConnected(each, true);

    for (const [at, { valve, events }] of members.entries()) {
      const calls = starts[at].length;
      expect(valve.stats()).toMatchObject({ inFlight: 0, queued: 0, totals: { calls, successes: calls } });
      expect(
        events('share')
          .map(({ connected }) => +connected)
          .join(''),
      ).toMatch(/^(01){2,}$/);
    }
    const since = starts.flat().filter((atMs) => atMs > resumedAtMs);
    // Otherwise only each process's own limit holds, and on a stalled machine it is noted too late to be exact.
    if (steady) expect(mostInSpan(since, 100)).toBeLessThanOrEqual(20);
    expect(since.length).toBeGreaterThan(50);
  });

  describe.each(['redis', 'ioredis'])('with %s', (kind) => {
    test('only the first call waits, local limits hold, and nothing piles up in the client', async () => {
      const server = await ownServer();
      const options = { name: freshName(), maxReqPerSecond: 1, ratePeriodS: 50 };
      const { valve, client, events } = await member(server, options, { kind, timeoutS: 0.1 });
      server.freeze();
      await valve.run(nothing);
      expect(events('share')).toMatchObject([{ connected: false, reason: 'no answer from Redis in 0.1 s' }]);

      // Nothing but promises runs before the timer, so no probe can fall due in between.
      const sent = vi.spyOn(client, 'eval');
      const calls = Promise.all(Array.from({ length: 50 }, () => outcomeOf(valve.run(nothing))));
      expect(await Promise.race([calls, sleep(0)])).toEqual([...Array(49).fill('ran'), 'reqPerS']);
      expect(sent).not.toHaveBeenCalled();
    });

    test('whenUnavailable: "refuse" refuses calls, waiting ones too, until Redis is back', async () => {
      const server = await ownServer();
      const options = { name: freshName(), maxQueueSize: 5 };
      const refusing = await member(server, options, { kind, timeoutS: 0.25, whenUnavailable: 'refuse' });
      await server.kill();
      const work = vi.fn();
      for (const { reason } of await Promise.allSettled([refusing.valve.run(work), refusing.valve.run(work)])) {
        expect(reason).toBeInstanceOf(CircuitValveException);
        expect(reason.code).toBe('STORE_UNAVAILABLE');
      }
      expect(work).not.toHaveBeenCalled();
      await server.restart();
      await eventually(() => refusing.valve.run(work));
    });
  });

  test('slots taken and a circuit opened during an outage are shared after it', async () => {
    const server = await ownServer();
    const options = { name: freshName(), maxSimultaneousRequests: 1 };
    const busy = await member(server, options, { timeoutS: 0.25 });
    const broken = await member(server, { name: 'broken' }, { timeoutS: 0.25 });
    await server.kill();
    await occupy(busy.valve);
    broken.valve.open();
    await untilConnected(broken, false);
    await server.restart();

    const others = [await member(server, options), await member(server, { name: 'broken' })];
    const outcomes = () => Promise.all(others.map(({ valve }) => outcomeOf(valve.run(nothing))));
    await eventually(async () => expect(await outcomes()).toEqual(['simultaneous', 'CIRCUIT_OPEN']));
  });

  test('a slot that a frozen Redis grants too late is given back', async () => {
    const server = await ownServer();
    const options = { name: freshName(), maxSimultaneousRequests: 1 };
    const late = await member(server, options, { timeoutS: 0.25, leaseS: 600 });
    server.freeze();
    await late.valve.run(nothing);
    expect(late.valve.stats().connected).toBe(false);
    server.thaw();
    await untilConnected(late, true);
    await eventually(async () => expect(await server.call('KEYS', '*:slots')).toEqual([]));
  });

  test('a failed sign-in to Redis puts no password in the errors of refused calls', async () => {
    const server = await ownServer();
    await server.call('CONFIG', 'SET', 'requirepass', 'rotated');
    const client = new Redis({ host: HOST, port: server.port, password: 'hunter2' }).on('error', nothing);
    onTestFinished(() => client.disconnect());
    // The error as ioredis 5 gives it.
    const send = client.eval.bind(client);
    const command = { name: 'auth', args: ['hunter2'] };
    client.eval = (...args) => send(...args).catch((error) => Promise.reject(Object.assign(error, { command })));
    const share = redisShare(client, { ...PATIENT, whenUnavailable: 'refuse' });
    const error = await createValve({ name: freshName(), eventReporter: {}, share })
      .run(nothing)
      .catch((error) => error);
    expect([error.code, error.cause.message]).toEqual(['STORE_UNAVAILABLE', expect.stringContaining('WRONGPASS')]);
    expect(inspect(error, { depth: null })).not.toContain('hunter2');
  });

  test('a server that cannot write counts as unavailable, and the event gives its code alone', async () => {
    const server = await ownServer();
    const full = await member(server, { name: freshName(), maxReqPerSecond: 5 });
    await server.call('CONFIG', 'SET', 'min-replicas-to-write', 1);
    await full.valve.run(nothing);
    const refusals = async () => Number(/NOREPLICAS:count=(\d+)/.exec(await server.call('INFO', 'errorstats'))[1]);
    // The call's own, and two probes: the second shows that the first was not taken for a success.
    await eventually(async () => expect(await refusals()).toBeGreaterThanOrEqual(3));
    expect(full.events('share')).toMatchObject([{ connected: false, reason: 'Redis failed: NOREPLICAS' }]);
    await server.call('CONFIG', 'SET', 'min-replicas-to-write', 0);
    await untilConnected(full, true);
  });
});
