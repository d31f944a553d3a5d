// A script that makes its calls through several kinds of client, closes them, and must then end by itself.
import { once } from 'node:events';
import { createValve } from '@valve-fetch/core';
import { redisShare } from '@valve-fetch/redis';
import { CLIENT_KINDS, type Ports } from './client-kinds.ts';

export interface ProgramSetup {
  ports: Ports;
  /** With `dies`, the program tells its parent when to kill Redis, and waits to hear that it is done. */
  redis: 'up' | 'dies' | 'down';
  /** How to close each kind of client, by its name. */
  closings: Record<string, 'quit' | 'destroy'>;
}

const { ports, redis, closings } = JSON.parse(process.argv[2]!) as ProgramSetup;
const limits = { maxSimultaneousRequests: 1, maxReqPerSecond: 1, ratePeriodS: 100, maxQueueSize: 1, eventReporter: {} };
const options = { prefix: `program-${redis}`, leaseS: 600, timeoutS: redis === 'up' ? 20 : 0.5 };
const members = CLIENT_KINDS.map((kind) => {
  const opened = kind.open(ports);
  return { ...opened, valve: createValve({ name: kind.name, ...limits, share: redisShare(opened.client, options) }) };
});

const until = async (done: () => boolean): Promise<void> => {
  while (!done()) await new Promise((resolve) => setTimeout(resolve, 10));
};

if (redis === 'dies') {
  await Promise.all(members.map(({ ready }) => ready));
  await Promise.all(members.map(({ valve }) => valve.run(() => {})));
  await until(() => members.every(({ valve }) => valve.stats().connected));
  process.send!('kill');
  await once(process, 'message');
}
process.disconnect();

const results = await Promise.all(
  members.map(async ({ valve, ...opened }) => {
    await valve.run(() => {});
    // Calls go on for long enough that probes and reads of the news fall due.
    const untilMs = performance.now() + (redis === 'up' ? 0 : 1000);
    await until(() => performance.now() >= untilMs);
    await valve.run(() => {});
    const { connected } = valve.stats();
    await opened[closings[valve.name]!]();
    return [valve.name, connected];
  }),
);
process.stdout.write(`\n${JSON.stringify(Object.fromEntries(results))}`);
