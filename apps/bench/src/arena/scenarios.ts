import type { Clock } from '@valve-fetch/core';
import { type Arrival, atOnce, type Run, steady } from './load.ts';
import { atLeast, atMost, type Check, lastEndS, only, p95S, requestsPerCall, succeed } from './measures.ts';
import { constant, flaky, mixedLatency, queueing, quota, routed, type Server, shedding } from './servers.ts';

/** Multiplies the number of calls, the server's latencies and its capacity. */
export interface Scale {
  rate: number;
  latency: number;
  capacity: number;
}

export interface Scenario {
  /** The kind of trouble. Some kinds are tried in more than one form. */
  row: string;
  form?: string;
  summary: string;
  /** `clock` reads 0 at the start. */
  server(clock: Clock): Server;
  /** When the server refuses connections. */
  refusing?: [fromS: number, untilS: number];
  load: Arrival[];
  /** How many plays on real sockets are pooled, where one play moves by more than the bound allows. */
  plays?: number;
  /** The only settings that clients are given. */
  patience?: { timeoutS: number; deadlineS: number };
  /** What a hand-tuned client is told of the server. */
  known?: { simultaneous?: number; perSecond?: number };
  /** `plain` is the same load through plain fetch. */
  judge(run: Run, plain: Run): Check[];
}

export const AS_STATED: Scale = { rate: 1, latency: 1, capacity: 1 };

const ownPath = (index: number): string => `/item/${index}`;
const onePath = (): string => '/item';
const under = (prefix: string) => (item: Arrival) => item.path.startsWith(prefix);

function healthy({ rate, latency }: Scale): Scenario {
  return {
    row: 'healthy',
    summary: 'always 200, in 20 ms to 1 s; 200 calls/s for 4 s, and a burst of 1,000',
    server: (clock) => mixedLatency(clock, 0.02 * latency, latency),
    load: [...steady(200 * rate, 0, 4, ownPath), ...atOnce(1000 * rate, 5, ownPath)],
    // Opening a thousand sockets is at the machine's mercy: plain fetch's p95 differs from its own by up to 9%.
    plays: 7,
    judge: (run, plain) => [
      succeed(100, run),
      requestsPerCall(1, run),
      atMost(1.05, 'p95 of plain fetch', p95S(run.calls) / p95S(plain.calls), '×'),
    ],
  };
}

function flakyServer({ rate, latency }: Scale, failsAtOnce: boolean): Scenario {
  const latencyS = 0.1 * latency;
  // At least 2,000 calls: with fewer, luck alone takes three attempts a call below 96%.
  const forS = 10 / Math.min(rate, 1);
  const served = ({ calls }: Run): number => calls.filter((call) => call.ok && call.endS <= forS).length;
  return {
    row: 'flaky',
    form: failsAtOnce ? 'instant 503s' : 'slow 503s',
    summary: '30% random 503; 100 ms; 200 calls/s for 10 s',
    server: (clock) => flaky(clock, 0.3, latencyS, failsAtOnce ? 0 : latencyS),
    load: steady(200 * rate, 0, forS, onePath),
    judge: (run, plain) => [
      succeed(96, run),
      requestsPerCall(1.5, run),
      atLeast(1, 'throughput of plain fetch', served(run) / served(plain), '×'),
    ],
  };
}

function outage({ rate, latency }: Scale, refused: boolean): Scenario {
  const [fromS, untilS] = [1, 7];
  const down = ({ atS }: Arrival): boolean => atS >= fromS && atS < untilS;
  const recoveryS = ({ calls }: Run): number => {
    const lastFailed = calls.findLastIndex((call) => !call.ok);
    return Math.max(0, (calls[lastFailed + 1]?.endS ?? Infinity) - untilS);
  };
  return {
    row: 'outage',
    form: refused ? 'refused' : '503s',
    summary: 'down for 6 s between healthy spells; 50 ms; 200 calls/s',
    server(clock) {
      const [good, bad] = [constant(clock, 0.05 * latency), constant(clock, 0.05 * latency, { status: 503 })];
      return (path, respond) => (down({ atS: clock.now(), path }) ? bad : good)(path, respond);
    },
    refusing: refused ? [fromS, untilS] : undefined,
    load: steady(200 * rate, 0, 11, ownPath),
    judge: (run) => [requestsPerCall(0.25, only(run, down)), atMost(2.5, 'to recover', recoveryS(run), ' s')],
  };
}

function quotaServer({ rate, latency, capacity }: Scale): Scenario {
  const [perSecond, latencyS] = [Math.round(50 * capacity), 0.05 * latency];
  const load = atOnce(300 * rate, 0, ownPath);
  const leastS = Math.ceil(load.length / perSecond) - 1 + latencyS;
  return {
    row: 'quota',
    summary: '50 a second, then 429 with `Retry-After: 1`; 50 ms; 300 calls at once',
    server: (clock) => quota(clock, perSecond, latencyS),
    load,
    known: { perSecond },
    judge: (run) => [
      succeed(99, run),
      requestsPerCall(2.2, run),
      atMost(1.7, 'the least time', lastEndS(run.calls) / leastS, '×'),
    ],
  };
}

function burst({ rate, latency, capacity }: Scale): Scenario {
  const [simultaneous, latencyS] = [Math.round(20 * capacity), 0.1 * latency];
  const load = atOnce(500 * rate, 0, ownPath);
  const leastS = Math.ceil(load.length / simultaneous) * latencyS;
  return {
    row: 'burst',
    summary: '20 at a time, the rest 503 at once; 100 ms; 500 calls at once',
    server: (clock) => shedding(clock, () => simultaneous, latencyS),
    load,
    known: { simultaneous },
    judge: (run) => [
      succeed(99, run),
      requestsPerCall(2.3, run),
      atMost(2, 'the least time', lastEndS(run.calls) / leastS, '×'),
    ],
  };
}

function overload({ latency, capacity }: Scale): Scenario {
  const [workers, latencyS] = [Math.round(10 * capacity), 0.1 * latency];
  const [perSecond, forS] = [workers / latencyS, 10 * latency];
  const patience = { timeoutS: latency, deadlineS: 2 * latency };
  const onTime = ({ calls }: Run): number =>
    calls.filter((call) => call.ok && call.endS - call.atS <= patience.deadlineS && call.endS <= forS).length;
  return {
    row: 'overload',
    summary:
      '100 a second, queues the rest and finishes abandoned work; 200 calls/s for 10 s; 1 s timeout, 2 s deadline',
    server: (clock) => queueing(clock, () => workers, latencyS),
    load: steady(2 * perSecond, 0, forS, ownPath),
    patience,
    known: { simultaneous: workers },
    judge: (run) => [atLeast(80, 'of capacity on time', (100 * onTime(run)) / (perSecond * forS), '%')],
  };
}

function brokenRoute({ rate, latency }: Scale, mixed: boolean): Scenario {
  const [broken, sound] = [() => '/broken', () => '/healthy'];
  return {
    row: 'broken route',
    form: mixed ? 'mixed' : 'in turn',
    summary: 'one path always 500, another healthy; 50 ms; 100 calls/s to each for 4 s',
    server: (clock) =>
      routed('/broken', constant(clock, 0.05 * latency, { status: 500 }), constant(clock, 0.05 * latency)),
    load: [
      ...steady(100 * rate, 0, 4, broken),
      ...(mixed ? steady(100 * rate, 0, 4, sound) : steady(100 * rate, 4, 8, sound)),
    ],
    judge: (run) => [
      succeed(100, only(run, under('/healthy')), 'healthy succeed'),
      requestsPerCall(1.3, only(run, under('/broken'))),
    ],
  };
}

function limitedRoute({ rate, latency }: Scale): Scenario {
  const limited = { status: 429, headers: { 'retry-after': '8' } };
  return {
    row: 'limited route',
    summary:
      'one path answers 429 with `Retry-After: 8` for 8 s, another is healthy; 100 ms; 10 and 100 calls/s for 4 s',
    server(clock) {
      const [good, bad] = [constant(clock, 0.1 * latency), constant(clock, 0, limited)];
      return routed('/limited', (path, respond) => (clock.now() < 8 ? bad : good)(path, respond), good);
    },
    load: [...steady(10 * rate, 0, 4, () => '/limited'), ...steady(100 * rate, 0, 4, () => '/healthy')],
    judge(run, plain) {
      const [ours, theirs] = [only(run, under('/healthy')), only(plain, under('/healthy'))];
      return [
        succeed(100, ours, 'healthy succeed'),
        atMost(1.1, 'p95 of plain fetch', p95S(ours.calls) / p95S(theirs.calls), '×'),
      ];
    },
  };
}

function announcedQuota({ latency, capacity }: Scale): Scenario {
  const perSecond = Math.round(50 * capacity);
  return {
    row: 'announced quota',
    summary: 'as quota, with rate-limit headers on every answer; 100 calls/s for 5 s',
    server: (clock) => quota(clock, perSecond, 0.05 * latency, true),
    load: steady(2 * perSecond, 0, 5, ownPath),
    known: { perSecond },
    judge: (run) => [succeed(99, run), requestsPerCall(1.1, run)],
  };
}

export function scenarios(scale: Scale): Scenario[] {
  return [
    healthy(scale),
    flakyServer(scale, false),
    flakyServer(scale, true),
    outage(scale, false),
    outage(scale, true),
    quotaServer(scale),
    burst(scale),
    overload(scale),
    brokenRoute(scale, true),
    brokenRoute(scale, false),
    limitedRoute(scale),
    announcedQuota(scale),
  ];
}

export function titleOf({ row, form }: Scenario): string {
  return form ? `${row} (${form})` : row;
}
