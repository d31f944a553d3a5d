import type { Clock } from '@valve-fetch/core';
import {
  type Answer,
  constant,
  flaky,
  mixedLatency,
  queueing,
  quota,
  routed,
  type Server,
  shedding,
} from '../../bench/src/arena/servers.ts';

/** A server that may care who is asking. */
export type UserServer = (path: string, respond: (answer: Answer) => void, user: string | undefined) => void;

const USERS = ['noisy', 'quiet-1', 'quiet-2'] as const;
export type User = (typeof USERS)[number];

/** Gives each known user a server of their own. */
function perUser(create: () => Server): UserServer {
  const servers = new Map<string | undefined, Server>(USERS.map((user) => [user, create()]));
  const strangers = create();
  return (path, respond, user) => (servers.get(user) ?? strangers)(path, respond);
}

const brokenRoute = (clock: Clock, broken: Server): Server => routed('/reports/', broken, constant(clock, 0.06));

/**
 * The benchmark's kinds of server, scaled down. A browser opens six connections to an origin and queues the rest
 * out of sight, so each kind has to show its trouble at fewer than six requests at once.
 */
export const BEHAVIOURS = {
  healthy: (clock) => mixedLatency(clock, 0.02, 0.4),
  flaky: (clock) => flaky(clock, 0.3, 0.1),
  slow: (clock) => constant(clock, 3),
  'rate-limited': (clock) => quota(clock, 10, 0.05),
  down: (clock) => constant(clock, 0.03, { status: 503 }),
  restarting: (clock) => constant(clock, 0.01, { status: 502 }),
  'quota per user': (clock) => perUser(() => quota(clock, 10, 0.05)),
  shedding: (clock) => shedding(clock, () => 3, 0.15),
  overloaded: (clock) => queueing(clock, () => 2, 0.1),
  'broken route': (clock) => brokenRoute(clock, constant(clock, 0.03, { status: 500 })),
  'limited route': (clock) =>
    brokenRoute(clock, constant(clock, 0.03, { status: 429, headers: { 'retry-after': '30' } })),
  'announced quota': (clock) => quota(clock, 10, 0.05, true),
} satisfies Record<string, (clock: Clock) => UserServer>;

export type Behaviour = keyof typeof BEHAVIOURS;
