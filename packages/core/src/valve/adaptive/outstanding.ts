import type { Allowance } from '../verdict.ts';
import type { Trial } from './trial.ts';

/** In a window up to this long, what is lost at each reset is worth the risk of one refusal. */
export const SHORT_WINDOW_S = 10;
const LEAST_WINDOW_S = 1;

/**
 * The attempts under a quota that its server may have yet to count. Where answers take much of a window, many of those in
 * flight were counted already, or in another window.
 */
export class Outstanding {
  /** Oldest first. */
  readonly #trials: Set<Trial>;
  /** The longest time to a reset that has been announced. It may have been rounded up. */
  #windowS = LEAST_WINDOW_S;
  #hasBeenRefused = false;

  constructor(earlier: readonly Trial[]) {
    this.#trials = new Set(earlier.filter((trial) => !trial.kind));
  }

  get size(): number {
    return this.#trials.size;
  }

  add(trial: Trial): void {
    this.#trials.add(trial);
  }

  delete(trial: Trial): boolean {
    return this.#trials.delete(trial);
  }

  noteAnswer({ kind }: Trial, { resetS }: Allowance): void {
    this.#windowS = Math.max(this.#windowS, resetS);
    this.#hasBeenRefused ||= kind === 'throttled';
  }

  /** Drops those that were sent a whole window ago. A quota that refills has no window. */
  age({ refills }: Allowance, nowS: number): void {
    if (refills) return;
    for (const trial of this.#trials) {
      if (nowS < trial.startedAtS + this.#windowS) return;
      this.#trials.delete(trial);
    }
  }

  /** Whether something is left, and they were sent at no more than the quota's own rate, which cannot use it up. */
  keepToRateOf({ remaining, limit = 0, refills }: Allowance, nowS: number): boolean {
    if (!remaining || refills || this.#hasBeenRefused || this.#windowS > SHORT_WINDOW_S) return false;
    const [oldest] = this.#trials;
    const leastWindowS = Math.max(LEAST_WINDOW_S, Math.ceil(this.#windowS) - 1);
    return !oldest || this.size * leastWindowS <= limit * (nowS - oldest.startedAtS);
  }
}
