import { type AnyContext, DEFAULTS, type FailedAttempt, type RetryOptions } from '../retry/options.ts';
import { retryable } from '../retry/retryable.ts';
import { type AsyncDecorator, createDecorator } from './decorator.ts';

/** A method is aborted through its own arguments or its valve, so the retry loop learns of it only from the error. */
function unlessAborted(failure: FailedAttempt): boolean | PromiseLike<boolean> {
  return (failure.error as Error | undefined)?.name !== 'AbortError' && DEFAULTS.shouldRetry(failure);
}

/**
 * Retries a method, or a class's async methods, with the options of `retry`. By default an `AbortError` is not retried.
 * @example class Mailer { @Retryable({ delays: [100, 1000] }) async send(letter: Letter) {} }
 */
export function Retryable<Result = unknown, Context extends object = AnyContext>(
  options?: RetryOptions<Result, Context>,
): AsyncDecorator;
export function Retryable(options: RetryOptions = {}, key?: unknown): AsyncDecorator {
  // Written without its parentheses, it is handed a class, or a method and its key.
  if (typeof options !== 'object' || key)
    throw new TypeError('valve-fetch: Retryable takes options, as in @Retryable()');
  const settings = { ...options, shouldRetry: options.shouldRetry ?? unlessAborted };
  return createDecorator({ name: 'Retryable', wrap: (fn) => retryable(fn, settings) });
}
