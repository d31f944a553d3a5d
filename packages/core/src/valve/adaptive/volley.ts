import type { Applicant } from '../admission.ts';
import { extended, keepsFailing, type Sample } from './sample.ts';
import type { Trial } from './trial.ts';

/** A pace that has found a limit seldom has this share of failures, in this many runs. */
const DOUBTFUL = { share: 0.25, runs: 2 };
/** At a real limit a volley is wasted, so this many calls must have waited for each. The number doubles each time. */
const PRICE = { first: 8, most: 256 };
/** The successes that pass a volley: this many more than a limit at twice the pace would have earned, and at most. */
const NEEDED = { beyondEarned: 2, most: 4 };
/** Servers ban those who draw a burst of refusals. So one attempt leads by long enough to be refused, which ends the volley. */
const LEAD = { refusals: 2, plusS: 0.005 };

/**
 * Tests a pace under which attempts go on failing. A limit that has just refused has nothing saved, so it refuses a few
 * attempts that follow at once. A flaky server serves as many of them as ever.
 */
export class Volley {
  readonly #waiters = new WeakSet<Applicant>();
  readonly #inFlight = new Set<Trial>();
  #waited = 0;
  #price = PRICE.first;
  #sample: Sample = [];
  #unsent = 0;
  #needed = 0;
  #leader: Trial | undefined;
  #leadS = 0;
  #untilS = -Infinity;

  /** The latest attempts that kept to the pace. */
  get sample(): Sample {
    return this.#sample;
  }

  notePaced(failed: boolean): void {
    this.#sample = extended(this.#sample, failed);
  }

  noteWaiting(applicant: Applicant): void {
    if (!this.#waiters.has(applicant)) this.#waited++;
    this.#waiters.add(applicant);
  }

  /** Lets a volley follow this refusal, if one is due. */
  consider({ startedAtS, tookS, retryAfterS, isAmongStuck }: Trial, reqPerS: number): void {
    // A server that asks for a wait is believed, and the refusal of a stuck call does not show that a limit is spent.
    if (retryAfterS || isAmongStuck) return;
    const leadS = LEAD.refusals * tookS + LEAD.plusS;
    const earnS = 1 / (2 * reqPerS);
    const earned = Math.floor((tookS + leadS) / earnS);
    const needed = earned + NEEDED.beyondEarned;
    if (needed > NEEDED.most || this.#waited < this.#price || this.#inFlight.size) return;
    if (!keepsFailing(this.#sample, DOUBTFUL.share, DOUBTFUL.runs)) return;
    this.#needed = needed;
    this.#unsent = 2 * needed - 1;
    this.#leader = undefined;
    this.#leadS = leadS;
    // Any later, and a limit would have room again.
    this.#untilS = startedAtS + (earned + 1) * earnS;
  }

  /** How long until a call may go in a volley, if at all. One that is on its last attempt does not. */
  waitS(applicant: Applicant, nowS: number): number {
    if (!this.#unsent || nowS >= this.#untilS) return Infinity;
    if (applicant.attempts >= applicant.settings.maxRetryCount) return Infinity;
    return this.#leader ? this.#leader.startedAtS + this.#leadS - nowS : 0;
  }

  start(trial: Trial): void {
    if (!this.#leader) {
      this.#leader = trial;
      this.#waited = 0;
      this.#price = Math.min(2 * this.#price, PRICE.most);
    }
    this.#unsent--;
    this.#inFlight.add(trial);
    trial.isInVolley = true;
  }

  /** Takes note of any attempt that has ended. Returns whether a volley has passed with it. */
  finish(trial: Trial): boolean {
    if (trial === this.#leader && !trial.isServed) this.#unsent = 0;
    return this.#inFlight.delete(trial) && trial.isServed && --this.#needed === 0;
  }
}
