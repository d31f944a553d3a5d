import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Fetch } from '@valve-fetch/core';
import { withServer } from '../../../../support/with-server.ts';
import { percentile } from '../figures.ts';

export const TAIL = { calls: 3000, callsPerS: 150, fastMs: 20, slowShare: 0.03, slowFactor: 50 };

export interface TailResult {
  p50Ms: number;
  p95Ms: number;
  p99Ms: number;
  requests: number;
}

/** Every request draws its own latency, so a second try can be slow too. */
function respond(response: ServerResponse): void {
  const factor = Math.random() < TAIL.slowShare ? TAIL.slowFactor : 1;
  const timer = setTimeout(() => response.end('ok'), TAIL.fastMs * factor * (0.8 + 0.4 * Math.random()));
  response.on('close', () => clearTimeout(timer));
}

/** Starts calls at a steady rate, whether or not earlier ones have ended. Every call counts, the first ones too. */
export function measureTail(fetch: Fetch): Promise<TailResult> {
  return withServer(respond, async (url) => {
    const call = async (): Promise<number> => {
      const startMs = performance.now();
      await (await fetch(url)).text();
      return performance.now() - startMs;
    };
    const calls: Promise<number>[] = [];
    for (const firstMs = performance.now(); calls.length < TAIL.calls; calls.push(call())) {
      await sleep(Math.max(0, firstMs + (calls.length * 1000) / TAIL.callsPerS - performance.now()));
    }
    const durationsMs = await Promise.all(calls);
    const at = (share: number): number => percentile(durationsMs, share);
    return { p50Ms: at(0.5), p95Ms: at(0.95), p99Ms: at(0.99) };
  });
}
