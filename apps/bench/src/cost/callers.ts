import createFfetch from '@fetchkit/ffetch';
import { createValveFetch, subscribe } from '@valve-fetch/core';
import * as cockatiel from 'cockatiel';
import ky from 'ky';
import { createFetch } from 'ofetch';
import CircuitBreaker from 'opossum';
import pRetry from 'p-retry';
import { cockatielPolicies, OPOSSUM_OPTIONS, okOrThrow } from '../clients.ts';

export interface Init {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  signal?: AbortSignal;
}

export interface Setup {
  /** The limit on each attempt. */
  timeoutMs?: number | undefined;
  /** Hears of each call, through the library's own events or hooks. */
  listener?: (() => void) | undefined;
}

export type Send = (url: string, init?: Init) => Promise<Response>;

/** The platform's way to add a timeout to a request. */
function within(timeoutMs: number, init: Init | undefined): Init {
  const timeout = AbortSignal.timeout(timeoutMs);
  return { ...init, signal: init?.signal ? AbortSignal.any([init.signal, timeout]) : timeout };
}

/** Each library with the retries and the breaker that it has in the arena, set up to pass a whole request on. */
export const callers = {
  valveFetch(fetch, { timeoutMs, listener }) {
    if (listener) subscribe(listener);
    return createValveFetch({ fetch, failureByTimeoutS: timeoutMs && timeoutMs / 1000 });
  },

  ky: (fetch, { timeoutMs, listener }) =>
    ky.create({ fetch, timeout: timeoutMs ?? false, ...(listener && { hooks: { beforeRequest: [listener] } }) }),

  ofetch(fetch, { timeoutMs, listener }) {
    const { raw } = createFetch({ fetch, defaults: { timeout: timeoutMs, onResponse: listener } });
    return (url, init) => raw(url, { ...init, responseType: 'stream' });
  },

  ffetch: (fetch, { timeoutMs, listener }) =>
    createFfetch({
      fetchHandler: fetch,
      timeout: timeoutMs ?? 0,
      retries: 2,
      circuit: { threshold: 5, reset: 30_000 },
      hooks: { after: listener },
    }),

  cockatiel(fetch, { timeoutMs, listener }) {
    const [retry, breaker] = cockatielPolicies();
    const strategy = cockatiel.TimeoutStrategy.Aggressive;
    // By default it aborts on return, which would cut off the response's body.
    const policy = timeoutMs
      ? cockatiel.wrap(retry, breaker, cockatiel.timeout(timeoutMs, { strategy, abortOnReturn: false }))
      : cockatiel.wrap(retry, breaker);
    if (listener) policy.onSuccess(listener);
    return (url, init) =>
      policy.execute(({ signal }) => okOrThrow(fetch(url, timeoutMs ? { ...init, signal } : init)), init?.signal);
  },

  'opossum + p-retry'(fetch, { timeoutMs, listener }) {
    const send: Send = (url, init) => okOrThrow(fetch(url, init));
    const breaker = new CircuitBreaker(send, { ...OPOSSUM_OPTIONS, timeout: timeoutMs ?? false });
    if (listener) breaker.on('success', listener);
    return (url, init) => pRetry(() => breaker.fire(url, init), { retries: 2, signal: init?.signal });
  },

  'plain fetch': (fetch, { timeoutMs }) => (timeoutMs ? (url, init) => fetch(url, within(timeoutMs, init)) : fetch),
} satisfies Record<string, (fetch: typeof globalThis.fetch, setup: Setup) => Send>;

export type CallerName = keyof typeof callers;

export const CALLER_NAMES = Object.keys(callers) as CallerName[];
