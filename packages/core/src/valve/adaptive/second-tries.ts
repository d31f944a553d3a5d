import type { Trial } from './trial.ts';

/** How often a failed first attempt must be followed by a served retry, with nothing to the contrary in between. */
const TELLING_TURNS = 3;

/**
 * Some servers fail the first request for each thing, while they fetch or build it, and serve the second. To new calls
 * that looks like an outage. But an outage or a limit cannot tell a retry from a first attempt, and such a server can.
 */
export class SecondTries {
  #turns = 0;
  /** In a row. */
  #failedFirsts = 0;
  #retryHasFailed = false;

  /** Whether a retry would show more than another first attempt. */
  get isOneDue(): boolean {
    // One turn takes two, or else a limit that serves every other attempt would keep step.
    return this.#failedFirsts >= (this.#turns === 1 ? 2 : 1) && !this.#retryHasFailed;
  }

  get areTheCure(): boolean {
    return this.#turns >= TELLING_TURNS;
  }

  /** Takes note of an attempt that was served, or else has failed. */
  note({ isRetry }: Trial, failed: boolean): void {
    if (isRetry && failed) {
      this.#turns = 0;
      this.#retryHasFailed = true;
    } else if (isRetry && this.isOneDue) {
      this.#turns++;
    } else if (!isRetry && !failed && !this.areTheCure) {
      this.#turns = 0;
      this.#retryHasFailed = false;
    }
    this.#failedFirsts = !isRetry && failed ? this.#failedFirsts + 1 : 0;
  }
}
