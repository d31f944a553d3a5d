import { abortReason, onAbort } from '../loop/abort.ts';
import { Attempt } from '../loop/attempt.ts';
import { backoff } from '../loop/backoff.ts';
import {
  type AnyContext,
  DEFAULTS,
  type RetryAttempt,
  type RetryOptions,
  type RetrySettings,
  readOptions,
} from './options.ts';

type Work = (attempt: RetryAttempt) => unknown;

/** Branded as a `TimeoutException`, which `instanceof` accepts, without the weight of the error classes. */
function timeoutError(what: 'attempt' | 'call'): Error {
  return Object.assign(new Error(`retry: the ${what} timed out`), {
    name: 'TimeoutError',
    code: 'TIMEOUT',
    [Symbol.for('valve-fetch.error')]: true,
  });
}

/** One call of `retry`. It is a chain of awaits, so that the stack of an error leads back to the caller. */
class RetryCall {
  readonly #work: Work;
  readonly #settings: RetrySettings;
  readonly #context: AnyContext;
  readonly #lastRetryAtS: number;
  #lastDelayMs = 0;
  #running: Attempt | undefined;
  /** Set when the call is ended early: by its signal, its total timeout or `bail`. */
  #ending: { error: unknown } | undefined;
  #rejectStep: ((error: unknown) => void) | undefined;
  /** Cancels the attempt's timeout or the wait before a retry: a call is never in both. */
  #stopTimer: (() => void) | undefined;

  constructor(work: Work, settings: RetrySettings) {
    const { clock, maxRetryTime } = settings;
    this.#work = work;
    this.#settings = settings;
    this.#context = { ...settings.context };
    // Reading the clock is a good part of the cost of a call that succeeds at once.
    this.#lastRetryAtS = maxRetryTime < Infinity ? clock.now() + maxRetryTime / 1000 : Infinity;
  }

  async run(): Promise<unknown> {
    const { signal, totalTimeout } = this.#settings;
    if (signal?.aborted) throw abortReason(signal);
    const stopWatching = signal && onAbort(signal, (reason) => this.#end(reason));
    const stopDeadline = this.#after(totalTimeout, () => this.#end(timeoutError('call')));
    try {
      for (let attempt = 1; ; attempt++) {
        try {
          return await this.#step(() => this.#attempt(attempt));
        } catch (error) {
          this.#running = undefined;
          this.#stopTimer?.();
          const delayMs = await this.#step(() => this.#planRetry(attempt, error));
          if (delayMs === undefined) throw error;
          // Even a delay of 0 goes through a timer, so that endless retries cannot starve the event loop.
          await this.#step(() => new Promise<void>((resolve) => (this.#stopTimer = this.#after(delayMs, resolve))));
        }
      }
    } finally {
      this.#running = undefined;
      this.#stopTimer?.();
      stopDeadline?.();
      stopWatching?.();
    }
  }

  /** Waits for one step of the call, or until the call is ended. */
  #step<Result>(start: () => Result | Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#ending) throw this.#ending.error;
      this.#rejectStep = reject;
      Promise.resolve(start()).then(resolve, reject);
    });
  }

  #end(error: unknown): void {
    this.#ending ??= { error };
    this.#failStep(error);
  }

  #failStep(error: unknown): void {
    this.#rejectStep?.(error);
    this.#running?.abort(error);
  }

  #after(delayMs: number, callback: () => void): (() => void) | undefined {
    const { clock, unref } = this.#settings;
    return delayMs < Infinity ? clock.timer(callback, delayMs / 1000, unref) : undefined;
  }

  #attempt(number: number): unknown {
    const { until, attemptTimeout } = this.#settings;
    const work = this.#work;
    const attempt = (this.#running = new Attempt(number));
    const bail = (error: unknown): never => {
      // An attempt that has timed out no longer speaks for the call.
      if (!attempt.signal.aborted) this.#end(error);
      throw error;
    };
    this.#stopTimer = this.#after(attemptTimeout, () => this.#failStep(timeoutError('attempt')));
    const outcome = work(Object.assign(attempt, { bail, context: this.#context }));
    if (until === DEFAULTS.until) return outcome;
    return Promise.resolve(outcome).then(async (result) => {
      if (await until(result)) return result;
      throw new Error('retry: the result failed "until"', { cause: result });
    });
  }

  /** The milliseconds until the next attempt, if there is to be one. */
  async #planRetry(attempt: number, error: unknown): Promise<number | undefined> {
    const { retries, minTimeout, factor, maxTimeout, randomize, delays, onFailedAttempt, shouldRetry, clock } =
      this.#settings;
    const failure = { error, attempt, retriesLeft: retries + 1 - attempt, context: this.#context };
    const leftMs = (): number => (this.#lastRetryAtS - clock.now()) * 1000;

    await onFailedAttempt(failure);
    if (this.#ending || attempt > retries || leftMs() <= 0) return undefined;
    if (!(await shouldRetry(failure)) || leftMs() <= 0) return undefined;

    const base = delays === DEFAULTS.delays ? minTimeout * (randomize ? 1 + clock.random() : 1) : delays;
    this.#lastDelayMs =
      typeof base === 'function'
        ? base(attempt, error, this.#lastDelayMs)
        : backoff(attempt, base, 'exponential', factor || 1, maxTimeout);
    return Math.min(this.#lastDelayMs || 0, leftMs(), Number.MAX_VALUE);
  }
}

/**
 * Calls `work` until it succeeds, waiting longer after each failure. Rejects with the last error. `work` may be
 * synchronous or return any thenable. If it ignores its `signal` it runs on, and its outcome is dropped. An unknown or
 * invalid option is a `TypeError`. Retrying for ever neither blocks the event loop nor grows in memory.
 * @example const user = await retry(({ signal }) => loadUser(id, signal), { retries: 3, minTimeout: 200 });
 */
export function retry<Result, Context extends object = AnyContext>(
  work: (attempt: RetryAttempt<Context>) => Result,
  options?: RetryOptions<Awaited<Result>, Context>,
): Promise<Awaited<Result>>;
export function retry(work: Work, options?: object): Promise<unknown> {
  try {
    if (typeof work !== 'function') throw new TypeError('retry: expected a function');
    return new RetryCall(work, options ? readOptions(options) : DEFAULTS).run();
  } catch (error) {
    return Promise.reject(error);
  }
}
