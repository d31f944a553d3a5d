import { abortReason, onAbort } from './abort.ts';
import { Attempt } from './attempt.ts';
import type { Clock } from './clock.ts';

/** How long to wait before the next attempt, in seconds; `undefined` ends the call with the last outcome. */
export type Decision = number | undefined;

/** Why a call ended with something other than the outcome of its last attempt. `error` is a throw from a user's hook. */
export type Interruption = 'aborted' | 'timeout' | 'rejected' | 'error';

/**
 * The one retry loop: attempt, review, wait, attempt again, under a signal, a timeout per attempt and a deadline.
 * Subclasses supply the work and the judgement. It runs on callbacks, so that a call costs a single promise.
 */
export abstract class RetryLoop {
  attempts = 0;
  ended = false;
  /** The last outcome: a result, or what was thrown. */
  lastValue: unknown;
  lastThrew = true;

  readonly #clock: Clock;
  #running: Attempt | undefined;
  #resolve: ((value: unknown) => void) | undefined;
  #reject: ((error: unknown) => void) | undefined;
  /** Cancels the timeout or the backoff: a call is never in both. */
  #stopTimer: (() => void) | undefined;
  #stopDeadline: (() => void) | undefined;
  #stopWatching: (() => void) | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** It is time for an attempt: call `launch`, now or later, or end the call. */
  protected abstract proceed(): void;
  protected abstract work(attempt: Attempt): unknown;
  /** Looks at the last outcome and decides what comes next. */
  protected abstract review(): Decision | Promise<Decision>;
  protected abstract timeoutError(what: 'attempt' | 'call', afterS: number): Error;
  /** Frees a result that nobody will receive. */
  protected discard(_result: unknown): void {}

  begin(signal: AbortSignal | null | undefined, deadlineS: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
      if (signal) {
        if (signal.aborted) return this.interrupt('aborted', abortReason(signal));
        this.#stopWatching = onAbort(signal, (reason) => this.interrupt('aborted', reason));
      }
      if (deadlineS < Infinity) {
        const expire = (): void => this.interrupt('timeout', this.timeoutError('call', deadlineS));
        this.#stopDeadline = this.#clock.timer(expire, deadlineS);
      }
      this.proceed();
    });
  }

  launch(timeoutS: number): void {
    if (this.ended) return;
    this.#replaceOutcome();
    const attempt = (this.#running = new Attempt(++this.attempts));
    const onError = (error: unknown): void => this.#land(attempt, true, error);
    if (timeoutS < Infinity) {
      this.#stopTimer = this.#clock.timer(() => {
        const error = this.timeoutError('attempt', timeoutS);
        attempt.abort(error);
        onError(error);
      }, timeoutS);
    }
    try {
      Promise.resolve(this.work(attempt)).then((result) => this.#land(attempt, false, result), onError);
    } catch (error) {
      onError(error);
    }
  }

  /** Ends the call now, wherever it is, with `error`. */
  interrupt(why: Interruption, error: unknown): void {
    // An ended call may still be waiting for its fallback.
    if (this.ended) return this.settle(true, error);
    const running = this.#running;
    this.ended = true;
    this.#running = undefined;
    this.#replaceOutcome(error);
    running?.abort(error);
    this.conclude(why);
  }

  /** Ends the call with its last outcome. */
  conclude(why?: Interruption): void {
    this.ended = true;
    this.#stopTimer?.();
    this.#stopDeadline?.();
    this.deliver(why);
  }

  protected deliver(_why?: Interruption): void {
    this.settle(this.lastThrew, this.lastValue);
  }

  protected settle(threw: boolean, value: unknown): void {
    this.#stopWatching?.();
    (threw ? this.#reject : this.#resolve)?.(value);
    // They hold the promise, and through it a result that its owner may want collected.
    this.#resolve = this.#reject = undefined;
  }

  #replaceOutcome(error?: unknown): void {
    if (!this.lastThrew) this.discard(this.lastValue);
    this.lastThrew = true;
    this.lastValue = error;
  }

  #land(attempt: Attempt, threw: boolean, value: unknown): void {
    if (attempt !== this.#running) return threw ? undefined : this.discard(value);
    this.#running = undefined;
    this.#stopTimer?.();
    this.lastThrew = threw;
    this.lastValue = value;
    try {
      const decision = this.review();
      if (typeof decision !== 'object') return this.#act(decision);
      decision.then((delayS) => this.#act(delayS)).catch((error) => this.ended || this.interrupt('error', error));
    } catch (error) {
      this.interrupt('error', error);
    }
  }

  #act(delayS: Decision): void {
    if (this.ended) return;
    if (delayS === undefined) this.conclude();
    // Even a zero delay goes through a timer, so that endless retries cannot starve the event loop.
    else this.#stopTimer = this.#clock.timer(() => this.proceed(), delayS);
  }
}
