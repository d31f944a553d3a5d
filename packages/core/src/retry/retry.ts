import type { Attempt } from '../loop/attempt.ts';
import { backoff } from '../loop/backoff.ts';
import type { Clock } from '../loop/clock.ts';
import { type Decision, RetryLoop } from '../loop/retry-loop.ts';
import {
  type AnyContext,
  DEFAULTS,
  type RetryAttempt,
  type RetryOptions,
  type RetrySettings,
  readOptions,
} from './options.ts';

type Work = (attempt: RetryAttempt) => unknown;

/** One call of `retry`. The loop counts in seconds and the options in milliseconds; they meet here. */
class RetryCall extends RetryLoop {
  readonly #work: Work;
  readonly #settings: RetrySettings;
  readonly #context: AnyContext;
  readonly #lastRetryAtS: number;
  #delay = 0;

  constructor(work: Work, settings: RetrySettings) {
    const { clock, maxRetryTime, unref } = settings;
    super(unref ? ({ timer: (callback, delayS) => clock.timer(callback, delayS, true) } as Clock) : clock);
    this.#work = work;
    this.#settings = settings;
    this.#context = { ...settings.context };
    // Reading the clock is a good part of the cost of a call that succeeds at once.
    this.#lastRetryAtS = maxRetryTime < Infinity ? clock.now() + maxRetryTime / 1000 : Infinity;
  }

  protected proceed(): void {
    this.launch(this.#settings.attemptTimeout / 1000);
  }

  protected work(attempt: Attempt & { bail: RetryAttempt['bail']; context: AnyContext }): unknown {
    const { until } = this.#settings;
    const work = this.#work;
    attempt.context = this.#context;
    attempt.bail = (error) => {
      // An attempt that has timed out no longer speaks for the call.
      if (!attempt.signal.aborted) this.interrupt('error', error);
      throw error;
    };
    const outcome = work(attempt);
    if (until === DEFAULTS.until) return outcome;
    return Promise.resolve(outcome).then(async (result) => {
      if (await until(result)) return result;
      throw new Error('retry: the result failed "until"', { cause: result });
    });
  }

  protected review(): Decision | Promise<Decision> {
    return this.lastThrew ? this.#planRetry() : undefined;
  }

  /** Branded as a `TimeoutException`, which `instanceof` accepts, without the weight of the error classes. */
  protected timeoutError(what: string): Error {
    return Object.assign(new Error(`retry: the ${what} timed out`), {
      name: 'TimeoutError',
      code: 'TIMEOUT',
      [Symbol.for('valve-fetch.error')]: true,
    });
  }

  async #planRetry(): Promise<Decision> {
    const { retries, minTimeout, factor, maxTimeout, randomize, delays, onFailedAttempt, shouldRetry, clock } =
      this.#settings;
    const { attempts: attempt, lastValue: error } = this;
    const failure = { error, attempt, retriesLeft: retries + 1 - attempt, context: this.#context };
    const leftS = (): number => this.#lastRetryAtS - clock.now();

    await onFailedAttempt(failure);
    if (this.ended || attempt > retries || leftS() <= 0 || !(await shouldRetry(failure)) || leftS() <= 0) return;

    const base = delays === DEFAULTS.delays ? minTimeout * (randomize ? 1 + clock.random() : 1) : delays;
    this.#delay =
      typeof base === 'function'
        ? base(attempt, error, this.#delay)
        : backoff(attempt, base, 'exponential', factor || 1, maxTimeout);
    return Math.min(this.#delay / 1000 || 0, leftS());
  }
}

/**
 * Calls `work` until it succeeds, waiting longer after each failure. Rejects with the last error.
 * @example const user = await retry(({ signal }) => loadUser(id, signal), { retries: 3, minTimeout: 200 });
 */
export function retry<Result, Context extends object = AnyContext>(
  work: (attempt: RetryAttempt<Context>) => Result,
  options?: RetryOptions<Awaited<Result>, Context>,
): Promise<Awaited<Result>>;
export function retry(work: Work, options?: object): Promise<unknown> {
  try {
    if (typeof work !== 'function') throw new TypeError('retry: expected a function');
    const settings = options ? readOptions(options) : DEFAULTS;
    return new RetryCall(work, settings).begin(settings.signal, settings.totalTimeout / 1000);
  } catch (error) {
    return Promise.reject(error);
  }
}
