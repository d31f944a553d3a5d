/**
 * Retries stop while they are not helping. Only a retry that fails costs anything, so a flaky server, where most
 * retries succeed, can have as many as it needs.
 */
export interface RetryBudget {
  /** Failures often come back sooner than successes, so each `pending` retry is given the benefit of the doubt. */
  allows(nowS: number, pending: number): boolean;
  record(nowS: number, wasRetry: boolean, succeeded: boolean, pending: number): void;
}

const FULL = 10;
const PER_GOOD_RETRY = 2;
/** Small, so that a healthy route cannot pay for the retries of a broken one. */
const PER_SUCCESS = 0.01;
/** Lets a page that makes few calls retry again some time after an outage. */
const PER_SECOND = 0.1;

export function createRetryBudget(): RetryBudget {
  let tokens = FULL;
  let countedAtS = -Infinity;

  const balance = (nowS: number): number => Math.min(FULL, tokens + (nowS - countedAtS) * PER_SECOND);

  return {
    allows: (nowS, pending) => balance(nowS) + pending >= 1,
    record(nowS, wasRetry, succeeded, pending) {
      if (!wasRetry && (!succeeded || tokens >= FULL)) return;
      tokens = Math.max(-pending, balance(nowS) + (wasRetry ? (succeeded ? PER_GOOD_RETRY : -1) : PER_SUCCESS));
      countedAtS = nowS;
    },
  };
}
