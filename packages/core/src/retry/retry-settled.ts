import { systemClock } from '../loop/clock.ts';
import type { AnyContext, RetryAttempt, RetryOptions } from './options.ts';
import { retry } from './retry.ts';

/** How a call of `retrySettled` ended. */
export type RetryResult<Value> = (
  | {
      /** The call succeeded. */
      ok: true;
      /** The result. */
      value: Value;
    }
  | {
      /** The call failed or was aborted. */
      ok: false;
      /** What `retry` would have rejected with. */
      error: unknown;
    }
) & {
  /** How many attempts were started. */
  attempts: number;
  /** How long the whole call took, in milliseconds. */
  durationMs: number;
};

/**
 * Like `retry`, but never rejects: a failure, an abort and a bad option all come back as `{ ok: false, error }`.
 * @example const { ok, attempts, durationMs } = await retrySettled(ping, { retries: 2 });
 */
export async function retrySettled<Result, Context extends object = AnyContext>(
  work: (attempt: RetryAttempt<Context>) => Result,
  options?: RetryOptions<Awaited<Result>, Context>,
): Promise<RetryResult<Awaited<Result>>> {
  const clock = options?.clock?.now ? options.clock : systemClock;
  const startedAtS = clock.now();
  let attempts = 0;
  const counted: typeof work = (attempt) => {
    attempts++;
    return work(attempt);
  };
  const outcome = await retry(typeof work === 'function' ? counted : work, options).then(
    (value) => ({ ok: true as const, value }),
    (error: unknown) => ({ ok: false as const, error }),
  );
  return { ...outcome, attempts, durationMs: (clock.now() - startedAtS) * 1000 };
}
