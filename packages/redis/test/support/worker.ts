// One process of a fleet. It makes a shared valve, and does what its parent asks.
import { setTimeout as sleep } from 'node:timers/promises';
import { type CircuitState, createValve, type ValveOptions } from '@valve-fetch/core';
import { type RedisShareOptions, redisShare } from '@valve-fetch/redis';
import { type ClientKind, connect } from './connect.ts';
import { machineMs } from './timeline.ts';

export interface WorkerSetup {
  kind: ClientKind;
  port: number;
  valve: ValveOptions;
  share?: RedisShareOptions;
  /** Added to this process's clocks. */
  skewS?: number;
}

const setup = JSON.parse(process.argv[2]!) as WorkerSetup;
for (const clock of setup.skewS ? [Date, performance] : []) {
  const now = clock.now.bind(clock);
  clock.now = () => now() + setup.skewS! * 1000;
}

const { client, quit } = await connect(setup.kind, setup.port);
const valve = createValve({ eventReporter: {}, ...setup.valve, share: redisShare(client, setup.share) });
let outages = 0;
valve.on((event) => {
  if (event.type === 'share' && !event.connected) outages++;
});

const tasks = {
  /** Keeps `callers` calls going for a while, or until the circuit opens. Returns when each began and ended. */
  async load(callers: number, workMs: number, forMs: number) {
    const spans: [startMs: number, endMs: number][] = [];
    const untilMs = machineMs() + forMs;
    const work = async (): Promise<void> => {
      const startMs = machineMs();
      if (workMs) await sleep(workMs);
      spans.push([startMs, machineMs()]);
    };
    const caller = async (): Promise<void> => {
      while (machineMs() < untilMs) await valve.run(work, { maxQueueWaitS: Math.max(0, untilMs - machineMs()) / 1000 });
    };
    await Promise.allSettled(Array.from({ length: callers }, caller));
    return { spans, outages };
  },
  /** Starts calls that never end. */
  async occupy(slots: number) {
    const occupyOne = () => new Promise<void>((started) => valve.run(() => new Promise(() => started())));
    await Promise.all(Array.from({ length: slots }, occupyOne));
  },
  async open() {
    const atMs = machineMs();
    valve.open();
    return atMs;
  },
  close: async () => valve.close(),
  /** Returns when the circuit was first seen in that state. */
  async until(state: CircuitState) {
    while (valve.stats().state !== state) await sleep(2);
    return machineMs();
  },
  /** Makes one last call, and lets go of all that this file holds. */
  async finish() {
    await valve.run(() => sleep(10));
    await quit();
    setImmediate(() => process.disconnect());
  },
};

export type Tasks = typeof tasks;

process.on('message', async ({ id, task, args }: { id: number; task: keyof Tasks; args: never[] }) => {
  process.send!({ id, result: await (tasks[task] as (...args: never[]) => unknown)(...args) });
});
// An orphan must not outlive the test that started it.
process.on('disconnect', () => setTimeout(() => process.exit(1), 10_000).unref());
process.send!({ id: 0 });
