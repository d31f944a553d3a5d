import type { Applicant } from '../admission.ts';
import { clamp } from './clamp.ts';
import { CUT, Gauge, type Mark } from './gauge.ts';
import type { Noise } from './noise.ts';
import { Slots } from './slots.ts';
import type { Trial } from './trial.ts';
import { Volley } from './volley.ts';

const FIRST_REQ_PER_S = 4;
/** In the climb, each success adds this rate, or this share if that is more and stays under `perRoundTrip`. */
const CLIMB = { reqPerS: 2, share: 0.08, perRoundTrip: 0.4 };
/** A cut is made up in this many rounds. */
const ROUNDS_TO_CEILING = 2;
/**
 * A round is a round trip, and at least the successes of this much time, within these bounds. It is short until a ceiling
 * has been measured twice, since that may only be what other clients left over a moment ago.
 */
const ROUND = { searching: { forS: 1, least: 3, most: 15 }, confirmed: { forS: 5, least: 6, most: 15 } };
/**
 * Rounds are shorter still after a new low. The slowest of several clients on one limit has the fewest successes to
 * learn from, and would otherwise stay the slowest long after the others had gone.
 */
const ROUND_AFTER_LOW = { first: 1.3, perSuccess: 1 / 12 };
/** A volley that passes multiplies the rate by this. */
const VOLLEY_GAIN = 2;
/** Timers fire up to this late, which must not slow a quick pace down. */
const TIMER_SLACK_S = 0.001;
/** A pace that lets this many attempts in a row go with no wait to speak of has nothing left to do. */
const NEEDLESS_AFTER = 200;
const NO_WAIT_S = 0.005;

/**
 * An even rate for one scope. It climbs until the server refuses. Then it falls just under the ceiling that its gauge
 * shows, lingers there, and tries for more.
 */
export class Pace {
  readonly slots: Slots;
  readonly noise: Noise;
  /** How much of one wait counts as time in which the server could have been asked. */
  readonly #longestBusyGapS: number;
  readonly #marks = new WeakMap<Trial, Mark | undefined>();
  readonly #gauge: Gauge;
  readonly #volley = new Volley();

  #reqPerS: number;
  /** `undefined` in a climb. */
  #ceiling: number | undefined;
  #climbsForNoise = false;
  #rounds = 0;
  /** The successes in short rounds since the last new low. */
  #quickSinceLow = Infinity;
  #startedAtS: number;
  #nextAtS = -Infinity;
  /** When an attempt last went as soon as the rate allowed. A rate that is not in use has no reason to grow. */
  #inUseAtS = -Infinity;
  #unhindered = 0;

  /** Attempts up to this one were sent before the last cut, and are old news. */
  #cutOrder: number;
  #reqPerSBeforeCut: number;
  /** What a refusal may lower. Each takes a success since it was last lowered, or else load is not shown to matter. */
  #mayLower = { rate: false, slots: false };

  /** `trials` are the latest attempts in the scope; `sent` is the count of all. */
  constructor(trials: readonly Trial[], noise: Noise, longestBusyGapS: number, sent: number, nowS: number) {
    const lastSecond = trials.filter((trial) => trial.isServed && trial.endedAtS > nowS - 1);
    this.slots = new Slots(trials);
    this.noise = noise;
    this.#longestBusyGapS = longestBusyGapS;
    this.#reqPerS = this.#reqPerSBeforeCut = Math.max(lastSecond.length, FIRST_REQ_PER_S);
    this.#gauge = new Gauge(trials);
    this.#cutOrder = sent;
    this.#startedAtS = nowS;
  }

  get reqPerS(): number {
    return this.#reqPerS;
  }

  get cutOrder(): number {
    return this.#cutOrder;
  }

  get isNeedless(): boolean {
    return this.#unhindered > NEEDLESS_AFTER;
  }

  /** How long a call has yet to wait for its turn. */
  waitS(applicant: Applicant, nowS: number): number {
    const waitS = Math.max(this.#nextAtS, this.slots.nextAtS) - nowS;
    if (waitS <= 0) return 0;
    this.#volley.noteWaiting(applicant);
    return Math.min(waitS, this.#volley.waitS(applicant, nowS));
  }

  start(trial: Trial, waitedS: number): void {
    const { applicant, startedAtS } = trial;
    this.slots.start(trial);
    if (startedAtS < this.#nextAtS && this.#volley.waitS(applicant, startedAtS) <= 0) {
      this.#marks.set(trial, this.#gauge.mark(this.#reqPerS, 0));
      return this.#volley.start(trial);
    }
    const gapS = 1 / this.#reqPerS;
    const elapsedS = startedAtS - this.#startedAtS;
    // A retry has waited since it failed, though not in the queue.
    const wantedForS = trial.isRetry ? Infinity : waitedS;
    const busyS = Math.min(elapsedS, Math.min(wantedForS, this.#longestBusyGapS) + gapS);
    this.#marks.set(trial, this.#gauge.mark(this.#reqPerS, busyS));
    this.#startedAtS = startedAtS;
    this.#unhindered = waitedS > NO_WAIT_S ? 0 : this.#unhindered + 1;
    if (startedAtS < this.#nextAtS + gapS / 2 + TIMER_SLACK_S) this.#inUseAtS = startedAtS;
    this.#nextAtS = Math.max(Math.min(this.#nextAtS, startedAtS), startedAtS - TIMER_SLACK_S) + gapS;
  }

  /** Takes note of any attempt that has ended. */
  finish(trial: Trial): void {
    this.slots.finish(trial);
    if (!this.#volley.finish(trial)) return;
    this.noise.prove(this.#volley.sample);
    this.#gauge.restart();
    this.climbFrom(VOLLEY_GAIN * this.#reqPerS);
  }

  served(trial: Trial): void {
    const mark = this.#marks.get(trial);
    // One from before the pace belongs with the last second's successes, at which it started.
    if (!this.#marks.has(trial) && !this.#ceiling) this.#moveTo(this.#reqPerS + 1);
    if (!mark || trial.isInVolley) return;
    this.#volley.notePaced(false);
    if (trial.order <= this.#cutOrder) return;
    this.#mayLower = { rate: true, slots: true };
    this.noise.weigh(false, mark.atProvenRate);
    if (this.#inUseAtS >= trial.startedAtS) this.#grow(trial.tookS, mark);
  }

  /** `nearby` gives the latest attempts in the scope, and `sent` is the count of all. */
  refused(trial: Trial, nearby: () => readonly Trial[], sent: number): void {
    const mark = this.#marks.get(trial);
    if (!mark) return;
    this.#gauge.refused(trial);
    this.#volley.notePaced(true);
    this.#unhindered = 0;
    if (trial.order <= this.#cutOrder) return;
    const trials = nearby();
    this.#gauge.survey(trials);
    // Until something is served after a cut, the limit that caused it may still be shut. That is no noise.
    const isNews = this.#mayLower.rate || !this.#ceiling;
    const isOverload = isNews && this.noise.weigh(true, mark.atProvenRate, trial.isAmongStuck);
    // A call that fails again after it has caused a cut may be stuck. Another has to show that the cut was too small.
    const mayCut = isOverload && this.#mayLower.rate && !trial.hasCausedCut;
    if (this.slots.explains(trial, trials, isOverload && this.#mayLower.slots)) this.#mayLower.slots = false;
    else if (mayCut) this.#cut(trial, mark, sent);
    if (this.#ceiling && this.slots.limit === Infinity) this.#volley.consider(trial, this.#reqPerS);
  }

  /** A refusal that says nothing of the rate. */
  discount(trial: Trial): void {
    if (this.#marks.get(trial)) this.#gauge.refused(trial);
  }

  /** An attempt starts at the fleet's pace. This one rests meanwhile, and learns nothing from it. */
  standBy(trial: Trial): void {
    this.#marks.set(trial, undefined);
  }

  /** The server was away, which says nothing of how much it can take. */
  takeBackCut(): void {
    this.climbFrom(this.#reqPerSBeforeCut);
    this.#gauge.restart();
  }

  climbFrom(reqPerS: number): void {
    this.#ceiling = undefined;
    this.#moveTo(Math.max(this.#reqPerS, reqPerS));
  }

  #grow(roundTripS: number, { atProvenRate }: Mark): void {
    const reqPerS = this.#reqPerS;
    if (!this.#ceiling) {
      return this.#moveTo(
        reqPerS + Math.max(CLIMB.reqPerS, Math.min(CLIMB.share * reqPerS, CLIMB.perRoundTrip / roundTripS)),
      );
    }
    // Flakiness shows only at a proven rate, so the time there is not cut short.
    const isQuick = !atProvenRate && !this.noise.share;
    const longest = isQuick ? ROUND_AFTER_LOW.first + ROUND_AFTER_LOW.perSuccess * this.#quickSinceLow++ : Infinity;
    this.#rounds += 1 / Math.max(Math.min(this.#usualRound(), longest), reqPerS * roundTripS);
    // Cubic: flat around the ceiling, and ever steeper beyond it, in case the server has recovered.
    this.#moveTo(this.#ceiling * (1 + (1 - CUT) * (this.#rounds / ROUNDS_TO_CEILING - 1) ** 3));
    // Noise may be all that the ceiling ever was.
    this.#climbsForNoise = this.noise.isPlain || (this.noise.share > 0 && this.#rounds > 1.5 * ROUNDS_TO_CEILING);
    if (this.#climbsForNoise) this.#ceiling = undefined;
  }

  #usualRound(): number {
    const isNearConfirmed = this.#gauge.isConfirmed && this.#rounds < 2 * ROUNDS_TO_CEILING;
    const { forS, least, most } = isNearConfirmed ? ROUND.confirmed : ROUND.searching;
    return clamp(least, this.#reqPerS * forS, most);
  }

  #cut(trial: Trial, mark: Mark, sent: number): void {
    trial.hasCausedCut = true;
    this.#reqPerSBeforeCut = this.#reqPerS;
    if (mark.atProvenRate || this.#climbsForNoise) this.#gauge.disprove(sent);
    this.#climbsForNoise = false;
    this.#ceiling = this.#gauge.ceilingAt(mark, this.#reqPerS, this.noise.share > 0);
    this.#rounds = 0;
    if (this.#gauge.isNewLow) this.#quickSinceLow = 0;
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
