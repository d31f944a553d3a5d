import createFfetch from '@fetchkit/ffetch';
import { createValveFetch } from '@valve-fetch/core';
import * as cockatiel from 'cockatiel';
import ky from 'ky';
import { createFetch } from 'ofetch';
import CircuitBreaker from 'opossum';
import PQueue from 'p-queue';
import pRetry from 'p-retry';
import type { Scenario } from './arena/scenarios.ts';

export type Get = (url: string) => Promise<Response>;

/** Sets a library up over `fetch`. Timeouts are off unless the scenario has them, so that none pays for one that ours lacks. */
type Client = (fetch: typeof globalThis.fetch, scenario: Pick<Scenario, 'patience' | 'known'>) => Get;

const ms = (seconds: number | undefined): number | undefined => seconds && seconds * 1000;

/** Libraries that know nothing of HTTP need a bad status turned into a throw. */
export async function okOrThrow(answer: Promise<Response>): Promise<Response> {
  const response = await answer;
  if (response.ok) return response;
  await response.arrayBuffer();
  throw new Error(`Status ${response.status}`);
}

export function cockatielPolicies(): [cockatiel.RetryPolicy, cockatiel.CircuitBreakerPolicy] {
  return [
    cockatiel.retry(cockatiel.handleAll, { maxAttempts: 3, backoff: new cockatiel.ExponentialBackoff() }),
    cockatiel.circuitBreaker(cockatiel.handleAll, {
      halfOpenAfter: 10_000,
      breaker: new cockatiel.ConsecutiveBreaker(5),
    }),
  ];
}

export const OPOSSUM_OPTIONS = { timeout: false, errorThresholdPercentage: 50, resetTimeout: 30_000 } as const;

const kyClient: Client = (fetch, { patience }) =>
  ky.create({ fetch, timeout: ms(patience?.timeoutS) ?? false, totalTimeout: ms(patience?.deadlineS) ?? false });

export const clients = {
  valveFetch: (fetch, { patience }) =>
    createValveFetch({ fetch, failureByTimeoutS: patience?.timeoutS, deadlineS: patience?.deadlineS }),

  'plain fetch': (fetch, { patience }) =>
    patience ? (url) => fetch(url, { signal: AbortSignal.timeout(ms(patience.deadlineS)!) }) : fetch,

  ky: kyClient,

  ofetch(fetch, { patience }) {
    const { raw } = createFetch({ fetch, defaults: { timeout: ms(patience?.timeoutS) } });
    return (url) => raw(url, { responseType: 'stream' });
  },

  ffetch: (fetch, { patience }) =>
    createFfetch({
      fetchHandler: fetch,
      timeout: ms(patience?.timeoutS) ?? 0,
      retries: 2,
      circuit: { threshold: 5, reset: 30_000 },
    }),

  cockatiel(fetch, { patience }) {
    if (!patience) {
      const policy = cockatiel.wrap(...cockatielPolicies());
      return (url) => policy.execute(() => okOrThrow(fetch(url)));
    }
    const limit = (seconds: number): cockatiel.TimeoutPolicy =>
      cockatiel.timeout(ms(seconds)!, { strategy: cockatiel.TimeoutStrategy.Aggressive, abortOnReturn: false });
    const policy = cockatiel.wrap(limit(patience.deadlineS), ...cockatielPolicies(), limit(patience.timeoutS));
    return (url) => policy.execute(({ signal }) => okOrThrow(fetch(url, { signal })));
  },

  'opossum + p-retry'(fetch, { patience }) {
    const timeout = ms(patience?.timeoutS) ?? false;
    const breaker = new CircuitBreaker((url: string) => okOrThrow(fetch(url)), { ...OPOSSUM_OPTIONS, timeout });
    return (url) => pRetry(() => breaker.fire(url), { retries: 2, maxRetryTime: ms(patience?.deadlineS) });
  },

  'tuned p-queue + ky'(fetch, scenario) {
    const { known, patience } = scenario;
    const get = kyClient(fetch, scenario);
    const rate = known?.perSecond ? { intervalCap: known.perSecond, interval: 1020, strict: true } : {};
    const queue = new PQueue({ concurrency: known?.simultaneous ?? Infinity, ...rate });
    // A call that has waited away all but one timeout of its deadline is dropped.
    const longestWaitMs = patience ? ms(patience.deadlineS - patience.timeoutS)! : Infinity;
    return (url) => {
      const queuedAt = performance.now();
      return queue.add(() =>
        performance.now() - queuedAt > longestWaitMs ? Promise.reject(new Error('Too late')) : get(url),
      );
    };
  },
} satisfies Record<string, Client>;

export type ClientName = keyof typeof clients;

export const PEER_SETUP = `The peers are ky and ofetch with their defaults; ffetch, cockatiel, and opossum inside p-retry, with the breakers of
their READMEs and two or three retries; and ky behind a p-queue that is told the server's true limit.`;
