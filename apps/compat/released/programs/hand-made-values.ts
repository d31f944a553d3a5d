// Values that users build for their own tests. A new field that is required would stop this file from compiling.
import assert from 'node:assert/strict';
import {
  type AttemptContext,
  CircuitBreakerException,
  CircuitValveException,
  createValve,
  type FailedAttempt,
  HttpStatusException,
  type LatencyChange,
  latencyAlarm,
  logTo,
  RateLimitedException,
  type RingEntry,
  recover,
  TimeoutException,
  type ValveEvent,
  type ValveStats,
} from '@valve-fetch/core';
import {
  type CacheStats,
  cache,
  type GetToken,
  outbox,
  type ReplayResult,
  type TokenContext,
} from '@valve-fetch/layers';

/** Code that was tested on the hand-made value finds the same fields in the real one. */
function assertStandsFor(made: object, real: object): void {
  for (const [key, value] of Object.entries(made)) {
    const actual: unknown = Reflect.get(real, key);
    assert.equal(typeof actual, typeof value, key);
    if (typeof value === 'object') assertStandsFor(value, actual as object);
  }
}

const stats: ValveStats = {
  name: 'db',
  group: undefined,
  state: 'open',
  retryAfterS: 3,
  inFlight: 0,
  queued: 0,
  reqPerS: 0,
  failPercentage: 100,
  limits: { reqPerS: 10, simultaneous: 2 },
  latencyS: { p50: 0.1, p95: 0.2, p99: 0.3 },
  totals: {
    calls: 5,
    attempts: 5,
    successes: 0,
    failures: 5,
    ignored: 0,
    timeouts: 0,
    retries: 0,
    rejected: 0,
    aborted: 0,
  },
  connected: undefined,
};
const entry: RingEntry = { atS: 1, durationS: 0.1, outcome: 'timeout' };
const context: AttemptContext = { attempt: 1, signal: new AbortController().signal };
const valve = createValve({ name: 'db' });
await valve.run((real) => assertStandsFor(context, real));
assertStandsFor(stats, valve.stats());
assertStandsFor(entry, valve.recent()[0]!);

const cacheStats: CacheStats = { hits: 1, stale: 0, revalidated: 0, misses: 1, storeErrors: 0 };
const replayed: ReplayResult = { sent: 1, refused: 0, waiting: 0 };
const box = outbox({ autoReplay: false });
box(fetch);
assertStandsFor(cacheStats, cache().stats());
assertStandsFor(replayed, await box.replay());

const getToken: GetToken = ({ reason }) => reason;
assert.equal(await getToken({ reason: 'missing', fetch, signal: context.signal } satisfies TokenContext), 'missing');

const failure: FailedAttempt = { error: { status: 401 }, attempt: 1, retriesLeft: 1, context: {} };
assert.equal(await recover([{ when: 401 }])(failure), true);

const from = { valve: 'db', atS: 1 };
const ofCall = { ...from, id: 1 };
const events: ValveEvent[] = [
  { ...from, type: 'added' },
  { ...ofCall, type: 'call', label: 'find', priority: 0 },
  { ...ofCall, type: 'queued', reason: 'paused' },
  { ...ofCall, type: 'attempt', attempt: 1 },
  { ...ofCall, type: 'outcome', attempt: 1, outcome: 'failure', durationS: 1, reason: '503', status: 503 },
  { ...ofCall, type: 'retry', attempt: 1, delayS: 1, reason: '503' },
  { ...ofCall, type: 'rejected', reason: 'circuit' },
  { ...ofCall, type: 'giveUp', reason: 'refused' },
  { ...ofCall, type: 'settled', outcome: 'failure', attempts: 1, durationS: 1, fallback: false },
  { ...ofCall, type: 'layer', label: 'find', layer: 'cache', action: 'hit' },
  { ...from, type: 'circuit', state: 'open', reason: 'failures', cooldownS: 10, routes: [] },
  { ...from, type: 'limit', limits: stats.limits, reason: 'failures' },
  { ...from, type: 'pause', durationS: 1, reason: 'Retry-After', routes: ['/search/'] },
  { ...from, type: 'share', connected: false, reason: 'lost' },
  { ...from, type: 'removed' },
];
const lines: string[] = [];
const write = (line: string) => lines.push(line);
events.forEach(logTo({ debug: write, info: write, warn: write }));
assert.deepEqual(
  lines.map((line) => line.split(' ')[0]),
  events.map(({ type }) => type),
);

const changes: LatencyChange[] = [];
const alarm = latencyAlarm((change) => changes.push(change), { samples: 5, factor: 2, minLatencyS: 0.01 });
for (const durationS of [...Array(5).fill(0.1), ...Array(5).fill(1)]) {
  alarm({ ...ofCall, type: 'outcome', attempt: 1, outcome: 'success', durationS, reason: '' });
}
assert.equal(changes.length, 1);
assertStandsFor({ valve: 'db', slow: true, latencyS: 1, baselineS: 0.1 } satisfies LatencyChange, changes[0]!);

const errors = [
  new CircuitBreakerException('db', 3),
  new RateLimitedException('db', 'queueFull', 0),
  new TimeoutException('db', 'the attempt', 1),
  new HttpStatusException('db', new Response(null, { status: 503 })),
  new CircuitValveException('STORE_UNAVAILABLE', 'db', 'no store', { cause: 'lost' }),
];
assert(errors.every((error) => error instanceof CircuitValveException && error.valve === 'db'));
assert.deepEqual(
  errors.map(({ code }) => code),
  ['CIRCUIT_OPEN', 'RATE_LIMITED', 'TIMEOUT', 'HTTP_STATUS', 'STORE_UNAVAILABLE'],
);
