import type { Behaviour, User } from '../api/behaviours.ts';

export interface Scenario {
  name: string;
  /** What the server does, and what to look for. */
  story: string;
  behaviour: Behaviour;
  calls: number;
  /** Infinity sends them all at once. */
  perSecond: number;
  /** The server's behaviour changes before these calls. */
  turns?: Record<number, Behaviour>;
  /** Every other call goes to the troubled route. */
  twoRoutes?: boolean;
  /** The users who make the calls, in turn. */
  users?: User[];
  /** How long a caller waits, with any fetch. */
  timeoutS?: number;
}

export const SCENARIOS: Scenario[] = [
  {
    name: 'Healthy',
    story: 'The server always answers 200. There is nothing to fix, so valveFetch sends exactly what fetch sends.',
    behaviour: 'healthy',
    calls: 100,
    perSecond: 20,
  },
  {
    name: 'Flaky',
    story: 'The server answers 503 to 30% of requests, at random. Retries help here, so the valve keeps making them.',
    behaviour: 'flaky',
    calls: 200,
    perSecond: 25,
  },
  {
    name: 'Restart',
    story:
      'A proxy answers 502 for 3 s while the server restarts. The valve’s calls wait behind one probe at a time, then all go through.',
    behaviour: 'healthy',
    calls: 150,
    perSecond: 20,
    turns: { 30: 'restarting', 90: 'healthy' },
  },
  {
    name: 'Outage',
    story:
      'The server is down for 8 s. Calls wait for 5 s, then the circuit opens. It spares the server; the price is a short wait after it heals.',
    behaviour: 'healthy',
    calls: 400,
    perSecond: 25,
    turns: { 40: 'down', 240: 'healthy' },
  },
  {
    name: 'Quota',
    story: '60 calls at once meet a quota of 10 a second. The valve obeys Retry-After and queues the rest.',
    behaviour: 'rate-limited',
    calls: 60,
    perSecond: Infinity,
  },
  {
    name: 'Noisy neighbour',
    story:
      'Each user may make 10 calls a second, and one makes 20. The valve holds back that user alone, while two others carry on.',
    behaviour: 'quota per user',
    calls: 150,
    perSecond: 30,
    users: ['noisy', 'noisy', 'quiet-1', 'noisy', 'noisy', 'quiet-2'],
  },
  {
    name: 'Burst',
    story:
      '80 calls at once meet a server that takes 3 at a time and refuses the rest. The valve looks for that limit.',
    behaviour: 'shedding',
    calls: 80,
    perSecond: Infinity,
  },
  {
    name: 'Overload',
    story:
      'Twice the load that the server can take, and callers give up after 1 s. It works on abandoned requests, so at best half can succeed.',
    behaviour: 'overloaded',
    calls: 400,
    perSecond: 40,
    timeoutS: 1,
  },
  {
    name: 'Broken route',
    story:
      '/reports always answers 500 and /items is healthy. The valve soon refuses most calls to the one, and never blocks the other.',
    behaviour: 'broken route',
    calls: 200,
    perSecond: 25,
    twoRoutes: true,
  },
  {
    name: 'Limited route',
    story:
      '/reports answers 429 with Retry-After: 30. Its calls wait, until you cancel them, while /items goes on at full speed.',
    behaviour: 'limited route',
    calls: 160,
    perSecond: 20,
    twoRoutes: true,
  },
  {
    name: 'Announced quota',
    story:
      'Calls come at twice the quota, which the server states in its headers. The valve paces itself to avoid the 429s.',
    behaviour: 'announced quota',
    calls: 80,
    perSecond: 20,
  },
];
