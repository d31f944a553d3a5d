import { CONVINCING, weightsFor } from './evidence.ts';
import type { Trial } from './history.ts';
import { Slots } from './slots.ts';

const LEAST_REQ_PER_S = 0.05;
/** Timers fire up to this late, which must not slow a quick pace down. */
const TIMER_SLACK_S = 0.001;
const RAMP = 2;
const GAIN = 0.08;
const PERRTT = 0.4;
const STALE = 0.8;
const CUT = 0.8;
const FIRSTCUT = 0.6;
const ROUND = 10;
const K = 2;
const CUT_AT = 0.8 * CONVINCING;
const NOISE_MEMORY = 24;
const IDLE = 3;
const VAIN = 3;
const SHORT = 1.5;
const BONUS = 1;

/** A point in the life of a pace: how much it had sent, in how much time with calls to send. */
interface Mark {
  readonly sent: number;
  readonly busyS: number;
}

/** An even rate for one scope, found by speeding up until the server refuses. */
export class Pace {
  readonly slots: Slots;
  readonly #marks = new WeakMap<Trial, Mark>();
  #mark: Mark = { sent: 0, busyS: 0 };
  #cutMark = this.#mark;
  #refusals = 0;
  #reqPerS: number;
  #nextAtS = -Infinity;
  #startedAtS: number;
  #holdingBackAtS = -Infinity;
  #unhindered = 0;
  #early = 0;
  /** The rate that the server is thought to take; `undefined` until the first cut. */
  #ceiling: number | undefined;
  #cutOrder: number;
  #hasServed = false;
  #maySuspectSlots = false;
  #rounds = 0;
  #evidence = 0;
  #noise = 0;
  #proven = 0;
  #descent: { reqPerS: number; cuts: number; sent: number } | undefined;

  constructor(trials: readonly Trial[], sent: number, nowS: number) {
    const lastSecond = trials.filter((trial) => trial.kind === 'served' && trial.endedAtS > nowS - 1);
    this.slots = new Slots(trials);
    this.#reqPerS = Math.max(lastSecond.length, 1);
    this.#cutOrder = sent;
    this.#startedAtS = nowS;
  }

  get reqPerS(): number {
    return this.#reqPerS;
  }

  get isNeedless(): boolean {
    return this.#unhindered > 200;
  }

  get noise(): number {
    return this.#noise;
  }

  get cutOrder(): number {
    return this.#cutOrder;
  }

  get nextAtS(): number {
    return Math.max(this.#nextAtS, this.slots.nextAtS);
  }

  start(trial: Trial, waitedS: number): void {
    const { startedAtS } = trial;
    const gapS = 1 / this.#reqPerS;
    const busyS = Math.min(startedAtS - this.#startedAtS, Math.min(waitedS, IDLE) + gapS);
    this.slots.start(trial);
    this.#marks.set(trial, (this.#mark = { sent: this.#mark.sent + 1, busyS: this.#mark.busyS + busyS }));
    this.#startedAtS = startedAtS;
    this.#unhindered = waitedS > 0.005 ? 0 : this.#unhindered + 1;
    if (startedAtS < this.#nextAtS + gapS / 2 + TIMER_SLACK_S) this.#holdingBackAtS = startedAtS;
    this.#nextAtS = Math.max(Math.min(this.#nextAtS, startedAtS), startedAtS - TIMER_SLACK_S) + gapS;
  }

  served(trial: Trial): void {
    const { order, startedAtS, endedAtS } = trial;
    const tookS = endedAtS - startedAtS;
    const reqPerS = this.#reqPerS;
    if (!this.#marks.has(trial)) {
      if (!this.#ceiling) this.#moveTo(Math.max(reqPerS + 1, (++this.#early * STALE) / Math.max(tookS, 0.02)));
      return;
    }
    if (order <= this.#cutOrder) return;
    this.#hasServed = this.#maySuspectSlots = true;
    this.#weigh(false);
    if (this.#holdingBackAtS < startedAtS) return;
    if (!this.#ceiling) return this.#moveTo(reqPerS + Math.max(RAMP, Math.min(GAIN * reqPerS, PERRTT / tookS)));
    this.#rounds += 1 / Math.max(ROUND, reqPerS * tookS);
    this.#moveTo(this.#ceiling * (1 + (1 - CUT) * (this.#rounds / K - 1) ** 3));
  }

  refused(trial: Trial, sent: number, trials: () => readonly Trial[]): void {
    const mark = this.#marks.get(trial);
    if (!mark) return;
    this.#refusals++;
    this.#unhindered = 0;
    if (trial.order <= this.#cutOrder) return;
    this.#weigh(true);
    if (this.#noise && this.#evidence < CUT_AT) return;
    if (this.slots.explains(trial, trials(), this.#maySuspectSlots)) this.#maySuspectSlots = false;
    else if (this.#hasServed) {
      this.#cut(mark);
      this.#cutOrder = sent;
    }
  }

  #cut(mark: Mark): void {
    const reqPerS = this.#reqPerS;
    const sent = mark.sent - this.#cutMark.sent;
    const busyS = mark.busyS - this.#cutMark.busyS;
    const accepted = Math.max(0, sent - this.#refusals);
    const estimate = (accepted + BONUS) / busyS / (1 - this.#noise);
    const wasVain = !!this.#ceiling && this.#rounds < SHORT && estimate > reqPerS / 2;
    const descent = (this.#descent = wasVain ? this.#descent! : { reqPerS, cuts: 0, sent: mark.sent });
    this.#proven = accepted / busyS;
    this.#cutMark = mark;
    this.#refusals = this.#rounds = this.#evidence = 0;
    this.#hasServed = this.#maySuspectSlots = false;
    if (wasVain && ++descent.cuts >= VAIN) {
      this.#noise = Math.min(
        0.35,
        Math.max(1.5 * this.#noise, (1.3 * VAIN) / (mark.sent - descent.sent), 1 - accepted / sent),
      );
      this.#ceiling = undefined;
      this.#proven = 0;
      return this.#moveTo(descent.reqPerS);
    }
    const ceiling = this.#ceiling ? Math.min(reqPerS, estimate) : Math.min(FIRSTCUT * reqPerS, 2 * estimate);
    this.#ceiling = Math.max(ceiling, LEAST_REQ_PER_S);
    this.#moveTo(CUT * this.#ceiling);
  }

  #weigh(failed: boolean): void {
    if (!this.#noise) return;
    const weights = weightsFor(Math.max(this.#noise, 0.02));
    this.#evidence = Math.max(0, this.#evidence + (failed ? weights.failed : weights.other));
    if (this.#reqPerS <= this.#proven)
      this.#noise = Math.min(0.4, this.#noise + (+failed - this.#noise) / NOISE_MEMORY);
  }

  #moveTo(reqPerS: number): void {
    this.#nextAtS += 1 / reqPerS - 1 / this.#reqPerS;
    this.#reqPerS = reqPerS;
  }
}
