import { type ErrorMatcher, matchError } from './match-error.ts';
import type { AnyContext, FailedAttempt } from './options.ts';

/** One way to recover from a failure, for `recover`. */
export interface RecoveryHandler<Context = AnyContext> {
  /** The errors that this handler takes. @default all */
  when?: ErrorMatcher | undefined;
  /** How many failures of one call it takes. @default Infinity */
  limit?: number | undefined;
  /** Runs before the retry, and is awaited. It may change `context` for the next attempt. A throw ends the call. */
  handle?: ((failure: FailedAttempt<Context>) => unknown) | undefined;
}

/**
 * Makes a `shouldRetry` out of handlers. A failure goes to the first one that matches it and is under its limit;
 * when there is none, the call ends.
 * @example shouldRetry: recover([{ when: 401, limit: 1, handle: signIn }, { when: 503, limit: 3 }])
 */
export function recover<Context extends object = AnyContext>(
  handlers: readonly RecoveryHandler<NoInfer<Context>>[],
): (failure: FailedAttempt<Context>) => Promise<boolean> {
  for (const { when: _, limit = 0, handle = recover, ...rest } of handlers) {
    const [unknown] = Object.keys(rest);
    if (unknown) throw new TypeError(`recover: unknown key "${unknown}"; a handler has "when", "limit" and "handle"`);
    if (typeof limit !== 'number' || !(limit >= 0)) throw new TypeError('recover: "limit" must be a number, 0 or more');
    if (typeof handle !== 'function') throw new TypeError('recover: "handle" must be a function');
  }
  /** Each call has a context of its own, so calls that share these handlers count apart. */
  const usesByCall = new WeakMap<Context, number[]>();

  return async (failure) => {
    const uses = usesByCall.get(failure.context) ?? handlers.map(() => 0);
    usesByCall.set(failure.context, uses);
    for (const [index, { when, limit = Infinity, handle }] of handlers.entries()) {
      if (uses[index]! >= limit || (when !== undefined && !matchError(failure.error, when))) continue;
      uses[index]!++;
      await handle?.(failure);
      return true;
    }
    return false;
  };
}
