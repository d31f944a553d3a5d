import type { RateLimitReason } from '../errors.ts';

/** A `closed` circuit lets calls through, an `open` one refuses them, and a `half-open` one lets a few probes go. */
export type CircuitState = 'closed' | 'open' | 'half-open';

/** How an attempt ended. An `ignored` one says nothing about the server: it was aborted, or the call was a mistake. */
export type Outcome = 'success' | 'failure' | 'timeout' | 'ignored';

/** The limits in force, whether set or learned. `Infinity` is none. */
export interface Limits {
  /** Attempts that may start in a second. */
  reqPerS: number;
  /** Attempts that may be in flight at once. */
  simultaneous: number;
}

/** Something that an adaptive valve has learned, and that holds back some of its calls. */
export interface Hold {
  /**
   * - `pause`: the server said when to come back.
   * - `pace`: the server refuses more than a certain rate.
   * - `quota`: the server announced how many requests are left.
   * - `stall`: nothing gets through, so calls wait while one at a time tries.
   * - `circuit`: that went on too long, so calls are refused.
   */
  kind: 'pause' | 'pace' | 'quota' | 'stall' | 'circuit';
  /** The calls that it covers. A credential shows as a short salted hash. @example 'GET /search/* for #k3f9a1' */
  scope: string;
  /** What gave cause for it. @example '429 with Retry-After' */
  reason: string;
  /** Seconds until a pause ends, a quota is renewed, a stall runs out of patience or a circuit lets a probe through. */
  forS?: number;
  /** The rate that a pace allows. */
  reqPerS?: number;
  /** How many attempts a pace allows at once, if the server has shown such a limit. */
  simultaneous?: number;
  /** The requests left of a quota. */
  remaining?: number;
}

/** What a call in the queue waits for. `paused` is a pause, a quota or a stall; `share` is the shared store. */
export type WaitReason = 'reqPerS' | 'simultaneous' | 'paused' | 'share';

export type RefusalReason = RateLimitReason | 'circuit' | 'share';

/** What tells a request from others with the same label. */
export interface Particulars {
  /** The names of the first 12 query parameters that have a value. */
  query?: string[] | undefined;
  /** The GraphQL operation or JSON-RPC method. */
  operation?: string | undefined;
}

/** The story of one call: `call`, then for each try `queued`?, `attempt`, `outcome`, `retry` or `giveUp`, then `settled`. */
export type CallEvent =
  /** `label` is the function's name, or a method and a URL without its query. `parent` is the id in `layer` events. */
  | ({
      type: 'call';
      label: string;
      priority: number;
      parent?: number | undefined;
      /** The numeric options that were given for this call alone, such as `deadlineS`. */
      overrides?: Record<string, number> | undefined;
    } & Particulars)
  /** `hold` is what it waits for, unless that is a limit of the whole valve. After `share`, a second one may say more. */
  | { type: 'queued'; reason: WaitReason; hold?: Hold | undefined }
  | { type: 'attempt'; attempt: number }
  /** `reason` is a status, or the name and code of an error: never its message, which may hold a secret. */
  | {
      type: 'outcome';
      attempt: number;
      outcome: Outcome;
      durationS: number;
      reason: string;
      status?: number | undefined;
      /** How long the server asked us to stay away. */
      retryAfterS?: number | undefined;
    }
  | { type: 'retry'; attempt: number; delayS: number; reason: string }
  | { type: 'giveUp'; reason: string }
  /** `retryAfterS` is the time until such a call may be let through, where that is known. */
  | { type: 'rejected'; reason: RefusalReason; hold?: Hold | undefined; retryAfterS?: number | undefined }
  | {
      type: 'settled';
      outcome: Outcome | 'aborted' | 'rejected' | 'error';
      attempts: number;
      durationS: number;
      /** The caller gets the fallback's result. */
      fallback: boolean;
    }
  /** What a layer did, such as a cache hit. Its `id` is the `parent` of any call made for the same request. */
  | { type: 'layer'; label: string; layer: string; action: string };

/** A change in the valve itself. `routes` are the path prefixes that a hold covers; `''` is all of them. */
export type StateEvent =
  | { type: 'added' | 'removed' }
  | { type: 'circuit'; state: CircuitState; reason: string; cooldownS: number; routes: string[] }
  | { type: 'limit'; limits: Limits; reason: string }
  | { type: 'pause'; durationS: number; reason: string; routes: string[] }
  | { type: 'share'; connected: boolean; reason: string };

/** `atS` is on the valve's clock. No event holds a header, a body, URL credentials or a query value. */
export type ValveEvent = { valve: string; atS: number } & ((CallEvent & { id: number }) | StateEvent);

/** Hears a valve's events as they happen. A throw in here changes no outcome. */
export type ValveListener = (event: ValveEvent) => void;
