import { percentile } from '../figures.ts';
import { startWorker } from '../worker.ts';
import type * as Caller from './caller.ts';
import type { Row } from './rows.ts';

/** A run ends at this many times the least time, and its open calls have failed. */
export const CUT_OFF = 5;

/** With several clients, the share that succeeded and the time are those of the one that fared worst. */
export interface Outcome {
  succeeded: number;
  lost: number;
  timesLeast: number;
  requestsACall: number;
  p95S: number;
  writesHandledTwice: number;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value);

/** A fresh server, and each client in a fresh process. */
export async function playRow(row: Row, name: Caller.CallerName): Promise<Outcome> {
  const { job, neighbour, leastS, clients = 1 } = row;
  const server = await row.start();
  const startCaller = () => startWorker<typeof Caller>(new URL('caller.ts', import.meta.url));
  const callers = await Promise.all(Array.from({ length: clients }, startCaller));
  try {
    await Promise.all(callers.map((caller) => caller.warmUp()));
    server.begin?.();
    const tallies = await Promise.all(
      callers.map((caller) => caller.run(name, server.origin, job, neighbour, CUT_OFF * leastS)),
    );
    const successes = tallies.map((tally) => tally.successes);
    return {
      succeeded: Math.min(...successes) / job.calls,
      lost: clients * job.calls - sum(successes),
      timesLeast: Math.max(...tallies.map(({ timeS }) => timeS)) / leastS,
      requestsACall: sum(tallies.map(({ requests }) => requests)) / (clients * job.calls),
      p95S:
        percentile(
          tallies.flatMap(({ durationsS }) => durationsS),
          0.95,
        ) ?? Infinity,
      writesHandledTwice: server.writesHandledTwice?.() ?? 0,
    };
  } finally {
    await Promise.allSettled(callers.map((caller) => caller.stop()));
    await server.stop();
  }
}
