import { createValve, listValves, removeValve } from '@valve-fetch/core';
import { redisShare } from '@valve-fetch/redis';
import { afterEach, onTestFinished, vi } from 'vitest';
import { connect } from './connect.ts';
import { startWorker } from './fleet.ts';

/** So patient that a busy machine is never taken for an outage. */
export const PATIENT = { timeoutS: 10 };

let lastName = 0;
export const freshName = () => `valve-${++lastName}`;

export const eventually = (check) => vi.waitFor(check, { timeout: 15_000, interval: 10 });

/** Keeps the event loop from turning. */
export const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

afterEach(() => {
  for (const valve of listValves()) removeValve(valve.name);
});

export async function clientFor(server, kind = 'ioredis') {
  const { client, destroy } = await connect(kind, server.port);
  onTestFinished(() => void destroy());
  return client;
}

/** Stands for one process: a valve with a client, a share and a registry of its own. */
export async function member(server, options, { kind = 'ioredis', ...shareOptions } = {}) {
  const client = await clientFor(server, kind);
  const share = redisShare(client, { ...PATIENT, ...shareOptions });
  const valve = apart(() => createValve({ eventReporter: {}, ...options, share }));
  const events = [];
  valve.on((event) => events.push(event));
  return { valve, client, events: (type) => events.filter((event) => event.type === type) };
}

/** Valves made in here do not take over from others of their name. */
export function apart(make) {
  const key = Symbol.for('valve-fetch.registry');
  const outer = globalThis[key];
  globalThis[key] = undefined;
  try {
    return make();
  } finally {
    globalThis[key] = outer;
  }
}

export async function workerFor(setup) {
  const worker = await startWorker({ ...setup, share: { ...PATIENT, ...setup.share } });
  onTestFinished(() => worker.kill());
  return worker;
}

/** Starts a call, and returns a function that ends it. */
export function occupy(valve) {
  return new Promise((started, refused) => {
    const call = valve.run(() => new Promise((end) => started(() => (end(), call))));
    call.catch(refused);
  });
}

export const outcomeOf = (call) =>
  call.then(
    () => 'ran',
    (error) => error.reason ?? error.code,
  );
