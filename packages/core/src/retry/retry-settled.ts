import { systemClock } from '../loop/clock.ts';
import type { AnyContext, RetryAttempt, RetryOptions } from './options.ts';
import { retry } from './retry.ts';

export type RetryResult<Value> = ({ ok: true; value: Value } | { ok: false; error: unknown }) & {
  attempts: number;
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
