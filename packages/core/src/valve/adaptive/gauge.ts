import type { Trial } from './trial.ts';

/** A cut goes to this share of the ceiling. */
export const CUT = 0.8;
/** The successes between two refusals that make a measurement. */
const LEAST_SAMPLE = 6;
/** So do the failures before a pace, if they came in this many runs and over this much time. */
const SCATTERED = { runs: 3, spanS: 1 };
const SAME_CEILING = 0.1;
/** After the first climb, the ceiling is this share of the rate reached, or twice the climb's average if that is less. */
const FIRST_CEILING = 0.6;
/** The most that one cut takes off the rate, as the share that it leaves. */
const DEEPEST = { guessed: 0.5, measured: 0.15 };
/** How low a cut may go. A slow pace takes long to regain, so a guess may not go far. */
const LEAST_REQ_PER_S = { guessed: 0.8, measured: 0.05 };
/** A silence is a pause if it lasts over a second, and this many of the pace's own gaps. */
const PAUSED_GAPS = 1.2;
/** Waits are rounded up to whole seconds, so an average that includes one is too low. It is raised by at most this factor. */
const MOST_MADE_UP = 1.6;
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

/** The rate that the server accepted between failures before there was a pace, if they were scattered enough; or else 0. */
function keptUpAmong(trials: readonly Trial[]): number {
  const runs = trials.filter((trial, at) => !trial.isAccepted && trials[at - 1]?.isServed);
  if (runs.length < SCATTERED.runs) return 0;
  const [from, to] = [runs[0]!, runs.at(-1)!];
  const served = trials.filter(({ isServed, order }) => isServed && order > from.order && order < to.order);
  const spanS = to.startedAtS - from.startedAtS;
  return served.length >= LEAST_SAMPLE && spanS >= SCATTERED.spanS ? served.length / spanS : 0;
}

/** Measures what a server accepts between two refusals. That is a rate which it can keep up, and gives a pace its ceiling. */
export class Gauge {
  #latest: Mark = { sent: 0, busyS: 0, atProvenRate: false };
  /** Where the present measurement began, and the refusals since. */
  #from = this.#latest;
  #refusals = 0;
  #provenReqPerS: number;
  #isConfirmed = false;
  /** The lowest ceiling since the last that was confirmed. */
  #lowestReqPerS: number | undefined;
  #isNewLow = false;
  /** The last refusal said when to come back. */
  #wasTold: boolean;
  #wasPaused = false;
  #refusedAtReqPerS = 0;
  /** In a hurry, the average that led to it; or else 0. */
  #unhurriedReqPerS = 0;

  /** `trials` are the latest attempts in the scope. */
  constructor(trials: readonly Trial[]) {
    this.#provenReqPerS = keptUpAmong(trials);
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

  /** An attempt starts, `elapsedS` after the one before. For `busyS` of that time there were calls to send. */
  mark(reqPerS: number, elapsedS: number, busyS: number): Mark {
    const before = this.#latest;
    this.#wasPaused ||= this.#wasTold && elapsedS > Math.max(1, PAUSED_GAPS / reqPerS);
    this.#latest = { sent: before.sent + 1, busyS: before.busyS + busyS, atProvenRate: reqPerS <= this.#provenReqPerS };
    return this.#latest;
  }

  refused({ retryAfterS }: Trial): void {
    this.#refusals++;
    this.#wasTold = retryAfterS > 0;
  }

  restart(from = this.#latest): void {
    this.#from = from;
    this.#refusals = 0;
  }

  /** The ceiling that a refusal shows, which came at this mark and rate. */
  ceilingAt(mark: Mark, reqPerS: number, isClimb: boolean): number {
    const accepted = Math.max(0, mark.sent - this.#from.sent - this.#refusals);
    const busyS = mark.busyS - this.#from.busyS;
    const average = accepted / busyS;
    const basis = accepted < LEAST_SAMPLE ? 'guessed' : 'measured';
    let ceiling = Math.min(reqPerS, (accepted + 1) / busyS);
    this.#isConfirmed = basis === 'measured' && Math.abs(average / this.#provenReqPerS - 1) < SAME_CEILING;
    this.#weighHurry(mark, reqPerS, accepted, average);
    if (basis === 'measured') {
      ceiling = Math.max(average, this.#hopedFor(average, reqPerS, isClimb));
      this.#provenReqPerS = average;
      this.restart(mark);
    }
    this.#wasPaused = false;
    ceiling = Math.max(
      ceiling,
      DEEPEST[basis] * reqPerS,
      mark.atProvenRate ? 0 : this.#provenReqPerS,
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
    else if (!atProvenRate && average < needed * this.#provenReqPerS) this.#unhurriedReqPerS ||= average;
    this.#refusedAtReqPerS = reqPerS;
  }

  /** What the server may well take beyond an average that it has kept up. */
  #hopedFor(average: number, reqPerS: number, isClimb: boolean): number {
    if (this.#unhurriedReqPerS) return HURRY.times * average;
    // The average of a climb is well under the rate at which it ended.
    if (isClimb && !this.#provenReqPerS) return Math.min(FIRST_CEILING * reqPerS, 2 * average);
    return this.#wasPaused ? Math.min(MOST_MADE_UP * average, (average + reqPerS) / 2) : 0;
  }
}
