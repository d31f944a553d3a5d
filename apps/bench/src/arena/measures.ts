import { percentile } from '../figures.ts';
import type { Finished, Run } from './load.ts';

/** One figure of a run, and the bound that it must keep. */
export interface Check {
  name: string;
  value: number;
  unit: '%' | '×' | ' s' | '';
  bound: number;
  atLeast: boolean;
}

export const atLeast = (bound: number, name: string, value: number, unit: Check['unit']): Check => ({
  name,
  value,
  unit,
  bound,
  atLeast: true,
});
export const atMost = (bound: number, name: string, value: number, unit: Check['unit']): Check => ({
  name,
  value,
  unit,
  bound,
  atLeast: false,
});

export function holds({ value, bound, atLeast }: Check): boolean {
  return atLeast ? value >= bound : value <= bound;
}

export function succeed(bound: number, { calls }: Run, name = 'succeed'): Check {
  return atLeast(bound, name, (100 * calls.filter((call) => call.ok).length) / calls.length, '%');
}

export function requestsPerCall(bound: number, { calls, requests }: Run): Check {
  return atMost(bound, 'requests per call', requests.length / calls.length, '');
}

export function lastEndS(calls: Finished[]): number {
  return calls.reduce((latest, call) => Math.max(latest, call.endS), 0);
}

export function p95S(calls: Finished[]): number {
  const durations = calls.map((call) => call.endS - call.atS);
  return percentile(durations, 0.95);
}

export function only(run: Run, chosen: (item: { atS: number; path: string }) => boolean): Run {
  return { calls: run.calls.filter(chosen), requests: run.requests.filter(chosen) };
}
