import { setTimeout as sleep } from 'node:timers/promises';
import type { ValveOptions } from '@valve-fetch/core';
import { startWorker, type Worker } from '../../../../packages/redis/test/support/fleet.ts';
import { mostAtOnce, mostInSpan } from '../../../../packages/redis/test/support/timeline.ts';

const SKEWS_S = [0, 3600, -7.3, 0.4];
const WARM_UP_MS = 1000;
const MEASURED_MS = 6000;

type Spans = [startMs: number, endMs: number][];

export interface Use {
  most: number;
  used: number;
  /** Each process's part of the calls. */
  parts: number[];
  outages: number;
}

async function withFleet<Result>(
  port: number,
  options: ValveOptions,
  run: (workers: Worker[]) => Promise<Result>,
): Promise<Result> {
  const valve = { maxQueueSize: 10_000, ...options };
  const workers = await Promise.all(
    SKEWS_S.map((skewS, at) => startWorker({ kind: at % 2 ? 'ioredis' : 'redis', port, valve, skewS })),
  );
  return run(workers).finally(() => Promise.all(workers.map((worker) => worker.kill())));
}

async function saturate(workers: Worker[], workMs: number) {
  const forMs = WARM_UP_MS + MEASURED_MS + 500;
  const results = await Promise.all(workers.map((worker) => worker.ask('load', 100, workMs, forMs)));
  const spans: Spans = results.flatMap((result) => result.spans);
  const fromMs = Math.min(...spans.map(([startMs]) => startMs)) + WARM_UP_MS;
  return {
    spans,
    fromMs,
    toMs: fromMs + MEASURED_MS,
    parts: results.map((result) => result.spans.length / spans.length),
    outages: results.reduce((sum, result) => sum + result.outages, 0),
  };
}

export function measureRate(port: number, limit: number): Promise<Use> {
  return withFleet(port, { name: `rate ${limit}`, maxReqPerSecond: limit }, async (workers) => {
    const { spans, parts, outages } = await saturate(workers, 5);
    const starts = spans.map(([startMs]) => startMs).sort((a, b) => a - b);
    // Starts come in bursts, so counting them in a window would hide any loss of less than a burst.
    const gapsMs = starts.flatMap((atMs, at) => (at >= limit ? [atMs - starts[at - limit]!] : []));
    const meanGapMs = gapsMs.reduce((sum, gapMs) => sum + gapMs, 0) / gapsMs.length;
    return { most: mostInSpan(starts, 1000), used: 1000 / meanGapMs, parts, outages };
  });
}

export function measureConcurrency(port: number, limit: number): Promise<Use> {
  return withFleet(port, { name: 'slots', maxSimultaneousRequests: limit }, async (workers) => {
    const { spans, fromMs, toMs, ...rest } = await saturate(workers, 50);
    const busyMs = spans.reduce(
      (sum, [start, end]) => sum + Math.max(0, Math.min(end, toMs) - Math.max(start, fromMs)),
      0,
    );
    return { most: mostAtOnce(spans), used: busyMs / (limit * MEASURED_MS), ...rest };
  });
}

/** How long after one process opens the circuit another still starts a call, and the last one sees it open. */
export function measureCircuit(port: number): Promise<{ lastStartMs: number; openMs: number }> {
  return withFleet(port, { name: 'circuit' }, async ([opener, idle, ...busy]) => {
    const others = [idle!, ...busy];
    let lastStartMs = 0;
    let openMs = 0;
    for (let round = 0; round < 10; round++) {
      await idle!.ask('load', 1, 1, 10);
      const loads = Promise.all(busy.map((worker) => worker.ask('load', 10, 2, 5000)));
      const opened = Promise.all(others.map((worker) => worker.ask('until', 'open')));
      // A different moment each round, so that it falls anywhere between two of the idle process's polls.
      await sleep(200 + 13 * round);
      const atMs = await opener!.ask('open');
      openMs = Math.max(openMs, Math.max(...(await opened)) - atMs);
      for (const { spans } of await loads)
        for (const [startMs] of spans) lastStartMs = Math.max(lastStartMs, startMs - atMs);
      await opener!.ask('close');
      await Promise.all(others.map((worker) => worker.ask('until', 'closed')));
    }
    return { lastStartMs, openMs };
  });
}
