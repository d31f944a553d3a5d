import type { Applicant } from '../admission.ts';
import type { Trial } from './trial.ts';

/** Lone refusals that pause others. A server that sends them at random would otherwise be paused most of the time. */
const MOST_LONE = 2;
/** A wave of refusals is one pause, though each moves its end a little. */
const SAME_PAUSE_S = 0.5;
/** Waits are given in whole seconds, so two that end this close together end at the same time. */
export const SAME_TIME_S = 1.5;
/** A wait up to this long says little of the limit behind it. */
export const BRIEF_S = 2;

/** How long another process's pause is believed, by one that was being served and by one that was not. It may be its own. */
export const HEARSAY_S = { served: 5, idle: 15 };

/** How many of the attempts after a refusal are searched for one that was served too soon. */
const NEXT_FEW = 7;

/** Whether the server has more than once told a user to wait, and then served that user meanwhile. Oldest first. */
export function hasBeliedWaits(trials: readonly Trial[]): boolean {
  const isBelied = ({ scope, endedAtS, retryAfterS }: Trial, at: number): boolean =>
    trials
      .slice(at + 1, at + 1 + NEXT_FEW)
      .filter((later) => later.isServed && later.scope!.who === scope!.who)
      .some(({ startedAtS }) => startedAtS >= endedAtS && startedAtS < endedAtS + retryAfterS);
  return trials.filter((trial, at) => trial.retryAfterS > 0 && isBelied(trial, at)).length >= MOST_LONE;
}

/** A server's word on when to come back. */
export class Pause {
  #untilS = -Infinity;
  /** The last refused attempt. If one sent after it is served, the pause is void. */
  #refusedOrder = Infinity;
  #triedAtS = -Infinity;
  #lone = 0;
  #longestS = 0;
  #doubtedAtS = Infinity;
  /** The one body that has been refused, if it is for that alone. */
  #content: string | undefined;

  get untilS(): number {
    return this.#untilS;
  }

  /** When one call may test a pause that only another process was asked for. */
  get doubtedAtS(): number {
    return this.#doubtedAtS;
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

  /** A limit on logins or messages is often by the account or the recipient that the body names. */
  spares(applicant: Applicant): boolean {
    return this.#content !== undefined && this.#content !== applicant.content();
  }

  /** Comes before `extend`. A refusal of any other body, or of none, makes the pause one for all. */
  noteContent(content: string | undefined, nowS: number): void {
    this.#content = nowS >= this.#untilS || content === this.#content ? content : undefined;
  }

  /** Returns whether this is news. Another process's word is `believedForS`, unless we have had our own. */
  extend(forS: number, nowS: number, refusedOrder: number, isLone: boolean, believedForS = Infinity): boolean {
    const isOver = nowS >= this.#untilS;
    if (isOver || believedForS === Infinity) this.#doubtedAtS = nowS + believedForS;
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
    if (startedAtS >= this.#doubtedAtS) this.#doubtedAtS = startedAtS + HEARSAY_S.served;
  }

  served({ order, endedAtS }: Trial): void {
    if (order < this.#refusedOrder || endedAtS >= this.#untilS) return;
    this.#untilS = -Infinity;
    this.#lone = MOST_LONE;
  }
}
