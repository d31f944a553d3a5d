import type { RateLimitReason } from '../errors.ts';

export type CircuitState = 'closed' | 'open' | 'half-open';

/** How an attempt ended. An `ignored` one says nothing about the server: it was aborted, or the call was a mistake. */
export type Outcome = 'success' | 'failure' | 'timeout' | 'ignored';

export interface Limits {
  reqPerS: number;
  simultaneous: number;
}

/** What a call in the queue waits for. `share` is an answer from the shared store. */
export type WaitReason = 'reqPerS' | 'simultaneous' | 'paused' | 'share';

/** The story of one call: `call`, then for each try `queued`?, `attempt`, `outcome`, `retry` or `giveUp`, then `settled`. */
export type CallEvent =
  /** `label` is the function's name, or a method and a URL without its query. `parent` is the id in `layer` events. */
  | { type: 'call'; label: string; priority: number; parent?: number | undefined }
  | { type: 'queued'; reason: WaitReason }
  | { type: 'attempt'; attempt: number }
  /** `reason` is a status, or the name and code of an error: never its message, which may hold a secret. */
  | {
      type: 'outcome';
      attempt: number;
      outcome: Outcome;
      durationS: number;
      reason: string;
      status?: number | undefined;
    }
  | { type: 'retry'; attempt: number; delayS: number; reason: string }
  | { type: 'giveUp'; reason: string }
  | { type: 'rejected'; reason: RateLimitReason | 'circuit' | 'share' }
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

export type ValveListener = (event: ValveEvent) => void;
