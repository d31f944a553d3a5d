import type { Noise } from './noise.ts';
import { Slots } from './slots.ts';
import type { Trial } from './trial.ts';

const FIRST_REQ_PER_S = 4;
/** How low a cut may go. A server that says when to come back makes a slower pace needless, and those take long to regain. */
const LEAST_REQ_PER_S = { told: 2, guessed: 0.8, measured: 0.05 };
/** In the climb, each success adds this rate, or this share if that is more and stays under `perRoundTrip`. */
const CLIMB = { reqPerS: 2, share: 0.08, perRoundTrip: 0.4 };
/** A cut goes to this share of the ceiling, and is made up after `ROUNDS_TO_CEILING`. */
const CUT = 0.8;
const ROUNDS_TO_CEILING = 2;
/** After the first climb, the ceiling is this share of the rate reached, or twice the climb's average if that is less. */
const FIRST_CEILING = 0.6;
/**
 * A round is a round trip, and at least the successes of this much time, within these bounds. It is short until a ceiling
 * has been measured twice, since that may only be what other clients left over a moment ago.
 */
const ROUND = { searching: { forS: 1, least: 3, most: 15 }, confirmed: { forS: 5, least: 6, most: 15 } };
const SAME_CEILING = 0.1;
/** The successes between two refusals that make a measurement. */
const LEAST_SAMPLE = 6;
/** So do the failures before a pace, if they came in this many runs and over this much time. */
const SCATTERED = { runs: 3, spanS: 1 };
/** The most that one cut takes off the rate, as the share that it leaves. */
const DEEPEST = { guessed: 0.5, measured: 0.15 };
/** A server rounds a wait up to whole seconds, so on average it had room again this long before a pause ended. */
const ROUNDED_UP_S = 0.5;
/** Timers fire up to this late, which must not slow a quick pace down. */
const TIMER_SLACK_S = 0.001;
/** A pace that lets this many attempts in a row go with no wait to speak of has nothing left to do. */
const NEEDLESS_AFTER = 200;
const NO_WAIT_S = 0.005;

/** How much a pace had sent when an attempt started, and in how much time with calls to send. */
interface Mark {
  readonly sent: number;
  readonly busyS: number;
  readonly atProvenRate: boolean;
}

/** The rate that the server accepted between failures before there was a pace, if they were scattered enough; or else 0. */
function keptUpAmong(trials: readonly Trial[]): number {
  const runs = trials.filter((trial, at) => !trial.isAccepted && trials[at - 1]?.kind === 'served');
  if (runs.length < SCATTERED.runs) return 0;
  const [from, to] = [runs[0]!, runs.at(-1)!];
  const served = trials.filter(({ kind, order }) => kind === 'served' && order > from.order && order < to.order);
  const spanS = to.startedAtS - from.startedAtS;
  return served.length >= LEAST_SAMPLE && spanS >= SCATTERED.spanS ? served.length / spanS : 0;
}

/**
 * An even rate for one scope. It climbs until the server refuses. What was accepted between two refusals is a rate
 * that the server can keep up, the ceiling: the pace falls just under it, lingers there, and then tries for more.
 */
export class Pace {
  readonly slots: Slots;
  readonly noise: Noise;
  /** How much of one wait counts as time in which the server could have been asked. */
  readonly #longestBusyGapS: number;
  readonly #marks = new WeakMap<Trial, Mark | undefined>();
  #latest: Mark = { sent: 0, busyS: 0, atProvenRate: false };
  /** Where the present measurement began, and the refusals since. */
  #measuredFrom = this.#latest;
  #refusals = 0;

  #reqPerS: number;
  /** `undefined` in a climb. */
  #ceiling: number | undefined;
  #provenReqPerS = 0;
  #isConfirmed = false;
  #rounds = 0;
  #startedAtS: number;
  #nextAtS = -Infinity;
  /** When an attempt last went as soon as the rate allowed. A rate that is not in use has no reason to grow. */
  #inUseAtS = -Infinity;
  #unhindered = 0;
  /** The last refusal said when to come back. */
  #wasTold: boolean;

  /** Attempts up to this one were sent before the last cut, and are old news. */
  #cutOrder: number;
  #reqPerSBeforeCut: number;
  /** What a refusal may lower. Each takes a success since it was last lowered, or else load is not shown to matter. */
  #mayLower = { rate: false, slots: false };

  /** `trials` are the latest attempts in the scope; `sent` is the count of all. */
  constructor(trials: readonly Trial[], noise: Noise, longestBusyGapS: number, sent: number, nowS: number) {
    const lastSecond = trials.filter((trial) => trial.kind === 'served' && trial.endedAtS > nowS - 1);
    this.slots = new Slots(trials);
    this.noise = noise;
    this.#longestBusyGapS = longestBusyGapS;
    this.#reqPerS = this.#reqPerSBeforeCut = Math.max(lastSecond.length, FIRST_REQ_PER_S);
    this.#provenReqPerS = keptUpAmong(trials);
    this.#cutOrder = sent;
    this.#startedAtS = nowS;
    this.#wasTold = trials.some((trial) => trial.retryAfterS > 0);
  }

  get reqPerS(): number {
    return this.#reqPerS;
  }

  get nextAtS(): number {
    return Math.max(this.#nextAtS, this.slots.nextAtS);
  }

  get cutOrder(): number {
    return this.#cutOrder;
  }

  get isNeedless(): boolean {
    return this.#unhindered > NEEDLESS_AFTER;
  }

  start(trial: Trial, waitedS: number): void {
    const { startedAtS } = trial;
    const { sent, busyS } = this.#latest;
    const gapS = 1 / this.#reqPerS;
    const elapsedS = startedAtS - this.#startedAtS;
    const needlessS = this.#wasTold && elapsedS > 1 ? ROUNDED_UP_S : 0;
    const busyForS = Math.min(elapsedS - needlessS, Math.min(waitedS, this.#longestBusyGapS) + gapS);
    this.#latest = { sent: sent + 1, busyS: busyS + busyForS, atProvenRate: this.#reqPerS <= this.#provenReqPerS };
    this.#marks.set(trial, this.#latest);
    this.slots.start(trial);
    this.#startedAtS = startedAtS;
    this.#unhindered = waitedS > NO_WAIT_S ? 0 : this.#unhindered + 1;
    if (startedAtS < this.#nextAtS + gapS / 2 + TIMER_SLACK_S) this.#inUseAtS = startedAtS;
    this.#nextAtS = Math.max(Math.min(this.#nextAtS, startedAtS), startedAtS - TIMER_SLACK_S) + gapS;
  }

  served(trial: Trial): void {
    const mark = this.#marks.get(trial);
    // One from before the pace belongs with the last second's successes, at which it started.
    if (!this.#marks.has(trial) && !this.#ceiling) this.#moveTo(this.#reqPerS + 1);
    if (!mark || trial.order <= this.#cutOrder) return;
    this.#mayLower = { rate: true, slots: true };
    this.noise.weigh(false, mark.atProvenRate);
    if (this.#inUseAtS >= trial.startedAtS) this.#grow(trial.tookS);
  }

  /** `nearby` gives the latest attempts in the scope, and `sent` is the count of all. */
  refused(trial: Trial, nearby: () => readonly Trial[], sent: number): void {
    const mark = this.#marks.get(trial);
    if (!mark) return;
    this.#refusals++;
    this.#wasTold = trial.retryAfterS > 0;
    this.#unhindered = 0;
    if (trial.order <= this.#cutOrder) return;
    const isOverload = this.noise.weigh(true, mark.atProvenRate);
    if (this.slots.explains(trial, nearby(), isOverload && this.#mayLower.slots)) this.#mayLower.slots = false;
    else if (isOverload && this.#mayLower.rate) this.#cut(mark, trial.retryAfterS > 0, sent);
  }

  /** An attempt starts at the fleet's pace. This one rests meanwhile, and learns nothing from it. */
  standBy(trial: Trial): void {
    this.#marks.set(trial, undefined);
  }

  /** The server was away, which says nothing of how much it can take. */
  takeBackCut(): void {
    this.climbFrom(this.#reqPerSBeforeCut);
    this.#measuredFrom = this.#latest;
    this.#refusals = 0;
  }

  climbFrom(reqPerS: number): void {
    this.#ceiling = undefined;
    this.#moveTo(Math.max(this.#reqPerS, reqPerS));
  }

  #grow(roundTripS: number): void {
    const reqPerS = this.#reqPerS;
    if (!this.#ceiling) {
      return this.#moveTo(
        reqPerS + Math.max(CLIMB.reqPerS, Math.min(CLIMB.share * reqPerS, CLIMB.perRoundTrip / roundTripS)),
      );
    }
    const isNearConfirmed = this.#isConfirmed && this.#rounds < 2 * ROUNDS_TO_CEILING;
    const { forS, least, most } = isNearConfirmed ? ROUND.confirmed : ROUND.searching;
    this.#rounds += 1 / Math.max(least, Math.min(reqPerS * forS, most), reqPerS * roundTripS);
    // Cubic: flat around the ceiling, and ever steeper beyond it, in case the server has recovered.
    this.#moveTo(this.#ceiling * (1 + (1 - CUT) * (this.#rounds / ROUNDS_TO_CEILING - 1) ** 3));
    // Noise may be all that the ceiling ever was.
    if (this.noise.isPlain || (this.noise.share && this.#rounds > 1.5 * ROUNDS_TO_CEILING)) this.#ceiling = undefined;
  }

  #cut(mark: Mark, wasTold: boolean, sent: number): void {
    const reqPerS = (this.#reqPerSBeforeCut = this.#reqPerS);
    const accepted = Math.max(0, mark.sent - this.#measuredFrom.sent - this.#refusals);
    const busyS = mark.busyS - this.#measuredFrom.busyS;
    const basis = accepted < LEAST_SAMPLE ? 'guessed' : 'measured';
    let ceiling = Math.min(reqPerS, (accepted + 1) / busyS);
    this.#isConfirmed = basis === 'measured' && Math.abs(accepted / busyS / this.#provenReqPerS - 1) < SAME_CEILING;
    if (basis === 'measured') {
      const isFirst = !this.#provenReqPerS;
      this.#provenReqPerS = accepted / busyS;
      this.#measuredFrom = mark;
      this.#refusals = 0;
      // The average of a climb is well under the rate at which it ended.
      ceiling = Math.max(
        this.#provenReqPerS,
        isFirst && !this.#ceiling ? Math.min(FIRST_CEILING * reqPerS, 2 * this.#provenReqPerS) : 0,
      );
    }
    this.#ceiling = Math.max(
      ceiling,
      DEEPEST[basis] * reqPerS,
      mark.atProvenRate ? 0 : this.#provenReqPerS,
      Math.min(reqPerS, LEAST_REQ_PER_S[wasTold ? 'told' : basis]) / CUT,
    );
    this.#rounds = 0;
    this.#cutOrder = sent;
    this.#mayLower = { rate: false, slots: false };
    this.noise.restart(mark.atProvenRate);
    this.#moveTo(CUT * this.#ceiling);
  }

  #moveTo(reqPerS: number): void {
    this.#nextAtS += 1 / reqPerS - 1 / this.#reqPerS;
    this.#reqPerS = reqPerS;
  }
}
