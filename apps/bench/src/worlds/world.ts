/** A server, its traffic and their numbers, as plain data. */
export interface World {
  seed: number;
  kind: string;
  latencyS: number;
  latency: 'tight' | 'spread';
  /** A slow refusal takes as long as an answer. */
  refusals: 'instant' | 'slow';
  /** How many URLs a route has. Without it, every call has its own. */
  fixedUrls?: number;
  /** The share of calls that are POSTs. */
  writes: number;
  /** Whether POSTs carry an `Idempotency-Key`. */
  keyed: boolean;
  credential: 'authorization' | 'cookie' | 'x-api-key';
  limits: Limit[];
  flaky?: { share: number; failure: Failure };
  /** The share of requests that get a 429 with `Retry-After: 1`, whatever the load. */
  strays?: number;
  outage?: { fromS: number; forS: number; failure: Failure };
  /** Operations share one URL, and those of `broken` streams always fail. */
  endpoint?: { toldBy: 'query' | 'GraphQL' | 'JSON-RPC'; failure: Failure };
  /** The first is scored. The others are its neighbours, which use the same client. */
  streams: [Stream, ...Stream[]];
}

export type Failure = 429 | 500 | 502 | 503 | 'reset' | 'refused';

/** What a limit says of itself. The last three announce the quota in every answer, and add `Retry-After` to a refusal. */
export type Telling = 'nothing' | 'Retry-After' | 'RateLimit-*' | 'X-RateLimit-*' | 'RateLimit';

export type Allowance =
  | { type: 'bucket'; perS: number; burst: number }
  | { type: 'window'; calls: number; windowS: number; phase: number }
  | { type: 'slots'; slots: number };

export type Limit = Allowance & {
  status: 429 | 503;
  tells: Telling;
  /** It covers this route alone. */
  route?: string;
  /** Each credential has the whole allowance. */
  perUser?: true;
  /** The share of the allowance that other clients ask for. */
  rivals?: number;
};

export type Shape =
  | { shape: 'at once' }
  | { shape: 'pool'; workers: number }
  | { shape: 'steady'; perS: number }
  | { shape: 'page'; handful: number; everyS: number };

export type Stream = Shape & {
  calls: number;
  startS: number;
  route: string;
  /** The calls take turns at this many routes. */
  routes?: number;
  /** The calls take turns at this many credentials, which no other stream has. */
  users?: number;
  broken?: true;
};

/** Calls a second that a limit leaves to our client in the long run. */
export function capacityOf(limit: Limit, latencyS: number): number {
  const left = 1 - (limit.rivals ?? 0);
  if (limit.type === 'bucket') return left * limit.perS;
  return left * (limit.type === 'window' ? limit.calls / limit.windowS : limit.slots / latencyS);
}
