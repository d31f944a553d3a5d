import { provenRateAmong } from './proven-rate.ts';
import type { Trial } from './trial.ts';

/** A cut goes to this share of the ceiling. */
export const CUT = 0.8;
/** The successes between two refusals that make a measurement. */
const LEAST_SAMPLE = 6;
const SAME_CEILING = 0.1;
/** The most that one cut takes off the rate, as the share that it leaves. */
const DEEPEST = { guessed: 0.5, measured: 0.15 };
/** How low a cut may go. A slow pace takes long to regain, so a guess may not go far. */
const LEAST_REQ_PER_S = { guessed: 0.8, measured: 0.05 };
/** A ceiling is at most this many times the average that it rests on. */
const MOST_HOPED = 2;
/**
 * An even pace that is a little too quick meets a window's limit as the window ends, and the wait then wastes the next
 * one. So where slowing down does not pay, the ceiling is this many times the average, and each window is spent early.
 * That lasts while it does no worse, with at most `mostRefused` refusals for each success.
 */
const HURRY = { times: 4, mostRefused: 0.2 };
/** Slowing down has not paid if the average falls to this share of the last, or rises to no more than this at half the pace. */
const UNPAID = { share: 0.85, atHalfThePace: 1.1 };

/** How much a pace had sent when an attempt started, and in how much time with calls to send. */
export interface Mark {
  readonly sent: number;
  readonly busyS: number;
  readonly atProvenRate: boolean;
}

/** Measures what a server accepts between two refusals. That is a rate which it can keep up, and gives a pace its ceiling. */
export class Gauge {
  #latest: Mark = { sent: 0, busyS: 0, atProvenRate: false };
  /** Where the present measurement began, and the refusals since. */
  #from = this.#latest;
  #refusals = 0;
  #averageReqPerS = 0;
  /** The lowest rate that was refused, unless the server has since kept up more. */
  #tooFastReqPerS = Infinity;
  #provenReqPerS = 0;
  /** The best rate counts as proven. If that misleads, attempts up to this one prove nothing any more. */
  #disprovedOrder = 0;
  #isConfirmed = false;
  /** The lowest ceiling since the last that was confirmed. */
  #lowestReqPerS: number | undefined;
  #isNewLow = false;
  /** The last refusal said when to come back. */
  #wasTold: boolean;
  #refusedAtReqPerS = 0;
  /** In a hurry, the average that led to it; or else 0. */
  #unhurriedReqPerS = 0;

  /** `trials` are the latest attempts in the scope. */
  constructor(trials: readonly Trial[]) {
    this.survey(trials);
    this.#wasTold = trials.some((trial) => trial.retryAfterS > 0);
  }

  /** Whether the last two measurements agree. */
  get isConfirmed(): boolean {
    return this.#isConfirmed;
  }

  /** Whether the last ceiling is clearly under all earlier ones since one was confirmed. The first is not. */
  get isNewLow(): boolean {
    return this.#isNewLow;
  }

  /** An attempt starts. For `busyS` of the time since the one before, there were calls to send. */
  mark(reqPerS: number, busyS: number): Mark {
    const before = this.#latest;
    this.#latest = { sent: before.sent + 1, busyS: before.busyS + busyS, atProvenRate: reqPerS <= this.#provenReqPerS };
    return this.#latest;
  }

  /** `trials` are the latest attempts in the scope. */
  survey(trials: readonly Trial[]): void {
    const trusted = trials.filter(({ order }) => order > this.#disprovedOrder);
    this.#provenReqPerS = Math.max(this.#provenReqPerS, provenRateAmong(trusted));
  }

  refused({ retryAfterS }: Trial): void {
    this.#refusals++;
    this.#wasTold = retryAfterS > 0;
  }

  /** What was taken for noise was a limit after all: one that has fallen, or one on cost that cheap calls had passed. */
  disprove(sent: number): void {
    this.#disprovedOrder = sent;
    this.#provenReqPerS = 0;
  }

  restart(from = this.#latest): void {
    this.#from = from;
    this.#refusals = 0;
  }

  /** The ceiling that a refusal shows, which came at this mark and rate. */
  ceilingAt(mark: Mark, reqPerS: number, isNoisy: boolean): number {
    const accepted = Math.max(0, mark.sent - this.#from.sent - this.#refusals);
    const busyS = mark.busyS - this.#from.busyS;
    const average = accepted / busyS;
    const basis = accepted < LEAST_SAMPLE ? 'guessed' : 'measured';
    let ceiling = Math.min(reqPerS, (accepted + 1) / busyS);
    this.#isConfirmed = basis === 'measured' && Math.abs(average / this.#averageReqPerS - 1) < SAME_CEILING;
    this.#weighHurry(mark, reqPerS, accepted, average);
    const isOutgrown = basis === 'measured' && average > this.#tooFastReqPerS;
    this.#tooFastReqPerS = isOutgrown ? reqPerS : Math.min(reqPerS, this.#tooFastReqPerS);
    if (basis === 'measured') {
      ceiling = Math.max(average, this.#hopedFor(average, isNoisy));
      this.#averageReqPerS = average;
      this.#provenReqPerS = Math.max(this.#provenReqPerS, average);
      this.restart(mark);
    }
    ceiling = Math.max(
      ceiling,
      DEEPEST[basis] * reqPerS,
      Math.min(reqPerS, this.#provenReqPerS),
      Math.min(reqPerS, LEAST_REQ_PER_S[basis]) / CUT,
    );
    const lowest = this.#lowestReqPerS ?? ceiling;
    this.#isNewLow = ceiling < (1 - SAME_CEILING) * lowest;
    this.#lowestReqPerS = this.#isConfirmed ? ceiling : Math.min(lowest, ceiling);
    return ceiling;
  }

  #weighHurry({ atProvenRate }: Mark, reqPerS: number, accepted: number, average: number): void {
    const isCheap = this.#wasTold && this.#refusals <= HURRY.mostRefused * accepted;
    const needed = reqPerS < this.#refusedAtReqPerS / 2 ? UNPAID.atHalfThePace : UNPAID.share;
    if (!isCheap || average < UNPAID.share * this.#unhurriedReqPerS) this.#unhurriedReqPerS = 0;
    else if (!atProvenRate && average < needed * this.#averageReqPerS) this.#unhurriedReqPerS ||= average;
    this.#refusedAtReqPerS = reqPerS;
  }

  /** A limit with little burst saves up nothing while we are slow, so it lies between the average and what was too fast. */
  #hopedFor(average: number, isNoisy: boolean): number {
    if (this.#unhurriedReqPerS) return HURRY.times * average;
    // Only at a proven rate can it show that the noise is over.
    if (isNoisy) return 0;
    return Math.min(MOST_HOPED * average, (average + this.#tooFastReqPerS) / 2);
  }
}
