import { type AnyContext, type RetryOptions, readOptions } from './options.ts';
import { retry } from './retry.ts';

/**
 * Wraps a function so that each call is retried. It keeps its parameters and its `this`, and always returns a promise.
 * @example const loadUser = retryable(api.loadUser, { retries: 3 });
 */
export function retryable<This, Args extends unknown[], Result, Context extends object = AnyContext>(
  fn: (this: This, ...args: Args) => Result,
  options?: RetryOptions<Awaited<Result>, Context>,
): (this: This, ...args: Args) => Promise<Awaited<Result>> {
  if (typeof fn !== 'function') throw new TypeError('retry: expected a function');
  // A bad option throws here, where it was written, and not at some later call.
  readOptions(options);
  return function (...args) {
    return retry(() => fn.apply(this, args), options);
  };
}
