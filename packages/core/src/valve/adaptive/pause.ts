import type { Trial } from './trial.ts';

/** Lone refusals that pause others. A server that sends them at random would otherwise be paused most of the time. */
const MOST_LONE = 2;
/** A wave of refusals is one pause, though each moves its end a little. */
const SAME_PAUSE_S = 0.5;
/** Waits are given in whole seconds, so two that end this close together end at the same time. */
export const SAME_TIME_S = 1.5;
/** A wait up to this long says little of the limit behind it. */
const BRIEF_S = 2;

/** A server's word on when to come back. */
export class Pause {
  #untilS = -Infinity;
  /** The last refused attempt. If one sent after it is served, the pause is void. */
  #refusedOrder = Infinity;
  #triedAtS = -Infinity;
  #lone = 0;
  #longestS = 0;

  get untilS(): number {
    return this.#untilS;
  }

  get trustsLoneRefusal(): boolean {
    return this.#lone < MOST_LONE;
  }

  /** Whether a refusal could come from the same limit: both waits are brief, or they end together. */
  agreesWith(retryAfterS: number, nowS: number): boolean {
    return (
      Math.max(this.#longestS, retryAfterS) <= BRIEF_S || Math.abs(nowS + retryAfterS - this.#untilS) <= SAME_TIME_S
    );
  }

  /** Whether a wait is so much longer than those before it that another limit may be speaking. */
  isForeign(retryAfterS: number): boolean {
    return retryAfterS > 2 * this.#longestS + BRIEF_S;
  }

  /** When a call that will not wait out the rest may test whether the pause still stands. */
  testableAtS(longestPauseS: number): number {
    return this.#triedAtS + longestPauseS;
  }

  /** Returns whether this is news. */
  extend(forS: number, nowS: number, refusedOrder: number, isLone: boolean): boolean {
    const isOver = nowS >= this.#untilS;
    const isNews = isOver || nowS + forS > this.#untilS + SAME_PAUSE_S;
    if (isOver && isLone) this.#lone++;
    this.#refusedOrder = isOver ? refusedOrder : Math.max(this.#refusedOrder, refusedOrder);
    this.#untilS = Math.max(this.#untilS, nowS + forS);
    this.#longestS = Math.max(this.#longestS, forS);
    this.#triedAtS = nowS;
    return isNews;
  }

  start({ startedAtS }: Trial): void {
    this.#triedAtS = startedAtS;
  }

  served({ order, endedAtS }: Trial): void {
    if (order < this.#refusedOrder || endedAtS >= this.#untilS) return;
    this.#untilS = -Infinity;
    this.#lone = MOST_LONE;
  }
}
