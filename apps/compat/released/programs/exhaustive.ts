// Code that handles every member of a union. A new member would stop this file from compiling.
import assert from 'node:assert/strict';
import {
  type CircuitState,
  type CircuitValveException,
  createValve,
  type Outcome,
  type RateLimitedException,
  type ValveEvent,
  type WaitReason,
} from '@valve-fetch/core';
import { type ResponseSource, sourceOf, type TokenContext } from '@valve-fetch/layers';
import { fail } from './support/work.ts';

const COLOURS: Record<CircuitState, string> = { closed: 'green', 'half-open': 'amber', open: 'red' };
const WAITS: Record<WaitReason, string> = { reqPerS: 'rate', simultaneous: 'slot', paused: 'server', share: 'store' };
const MARKS: Record<Outcome, string> = { success: '+', failure: '-', timeout: 't', ignored: '?' };
const LIMITS: Record<RateLimitedException['reason'], string> = {
  reqPerS: 'rate',
  simultaneous: 'slot',
  queueFull: 'full',
  queueWait: 'late',
  paused: 'server',
};
const STATUSES: Record<CircuitValveException['code'], number> = {
  RATE_LIMITED: 429,
  CIRCUIT_OPEN: 503,
  TIMEOUT: 504,
  HTTP_STATUS: 502,
  STORE_UNAVAILABLE: 500,
};
const IS_FRESH: Record<ResponseSource, boolean> = {
  network: true,
  cache: true,
  stale: false,
  fallback: false,
  outbox: false,
};
export const ASKS_USER: Record<TokenContext['reason'], boolean> = { missing: true, expiring: false, refused: true };

function describe(event: ValveEvent): string {
  switch (event.type) {
    case 'queued':
      return WAITS[event.reason];
    case 'outcome':
      return MARKS[event.outcome];
    case 'rejected':
      return { ...LIMITS, circuit: 'shut', share: 'store' }[event.reason];
    case 'settled':
      return { ...MARKS, aborted: 'a', rejected: 'r', error: '!' }[event.outcome];
    case 'circuit':
      return COLOURS[event.state];
    case 'call':
    case 'attempt':
    case 'retry':
    case 'giveUp':
    case 'layer':
    case 'limit':
    case 'pause':
    case 'share':
    case 'added':
    case 'removed':
      return event.type;
    default:
      return event satisfies never;
  }
}

const valve = createValve({ name: 'db', fullCloseAfterNFailures: 1, eventReporter: {} });
const seen: string[] = [];
valve.on((event) => seen.push(describe(event)));
await valve.run(fail).catch(() => {});
assert.equal(await valve.run(fail).catch((error: CircuitValveException) => STATUSES[error.code]), 503);
assert.deepEqual(seen.slice(-3), ['call', 'shut', 'r']);
assert(seen.includes('red') && seen.includes('-') && seen.every((word) => typeof word === 'string'));
assert.equal(IS_FRESH[sourceOf(new Response())], true);
