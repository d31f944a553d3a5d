import { type Applicant, type LastFailure, type Refusal, refusal } from './admission.ts';
import type { Announcer } from './announcer.ts';
import type { Configuration } from './configuration.ts';
import type { CircuitState } from './events.ts';
import { type Circuit, type CircuitListener, createCircuit } from './mechanisms/circuit.ts';
import { createRingBuffer, type RingBuffer } from './mechanisms/ring-buffer.ts';
import { createSoftBreaker, type SoftBreaker } from './mechanisms/soft-breaker.ts';
import { routeOf } from './scope.ts';
import { outcomeOf, type Verdict } from './verdict.ts';

const ALL_ROUTES = [''];

/** The breakers that act on the user's thresholds, for the whole valve: the circuit, the soft breaker and their history. */
export class Breakers {
  readonly ring: RingBuffer;
  readonly circuit: Circuit;
  readonly soft: SoftBreaker;
  readonly #config: Configuration;
  readonly #news: Announcer;
  readonly #createdAtS: number;
  #failuresInARow = 0;
  #lastFailure: LastFailure | undefined;
  #warnedAtS = -Infinity;
  /** Only a shared store opens the circuit for fewer than all. */
  #routes = ALL_ROUTES;

  constructor(config: Configuration, news: Announcer, onCircuit: CircuitListener) {
    this.#config = config;
    this.#news = news;
    this.#createdAtS = config.now();
    this.ring = createRingBuffer(config.settings);
    this.circuit = createCircuit(config.settings, onCircuit);
    this.soft = createSoftBreaker(config.settings, this.#createdAtS);
  }

  get routes(): string[] {
    return this.#routes;
  }

  /** Whether the controller may open circuits. A threshold that the user set is the only rule. */
  leavesOpeningToController(nowS: number): boolean {
    const { fullCloseAfterNFailures, fullCloseOnFailPercentage } = this.#config.settings;
    return this.#isWarm(nowS) && Math.min(fullCloseAfterNFailures, fullCloseOnFailPercentage) === Infinity;
  }

  /** Whether the circuit, unless it is closed, stands in this call's way. */
  covers(applicant: Applicant): boolean {
    return (
      this.circuit.state !== 'closed' &&
      this.#routes.some((route) => !route || routeOf(applicant.scope()).startsWith(route))
    );
  }

  refusalOf(applicant: Applicant, nowS: number): Refusal | undefined {
    if (!this.covers(applicant) || this.circuit.admits(nowS)) return undefined;
    return refusal('circuit', this.circuit.untilS - nowS, undefined, this.#lastFailure);
  }

  open(nowS: number, reason: string, durationS?: number, routes = ALL_ROUTES): void {
    if (durationS !== undefined) this.#lastFailure = undefined;
    this.#routes = routes;
    this.circuit.open(nowS, reason, durationS);
  }

  /** Learns from an attempt that started since the circuit last opened or closed. */
  record(applicant: Applicant, verdict: Verdict, durationS: number, wasProbe: boolean, nowS: number): void {
    const outcome = outcomeOf(verdict);
    const failed = outcome !== 'success';
    if (outcome !== 'ignored') {
      this.ring.push(nowS, durationS, outcome);
      if (failed) this.#lastFailure = { who: applicant.scope().who, cause: verdict.cause };
    }
    if (wasProbe) this.circuit.probeEnded(nowS, outcome);
    else if (outcome !== 'ignored' && this.circuit.state === 'closed') {
      this.#failuresInARow = failed ? this.#failuresInARow + 1 : 0;
      const reviewIsDue = nowS >= this.soft.dueS();
      if (failed || reviewIsDue) this.#warnOfFailures(nowS);
      if (reviewIsDue) this.soft.review(nowS, this.#config.usesSoftBreaker() ? this.ring.failPercentage(nowS) : 0);
      if (failed && this.#isWarm(nowS)) this.#considerOpening(nowS);
    }
  }

  /** Any circuit of the valve has changed. After a cooldown the limits start low, if the user wants that. */
  onCircuit(from: CircuitState, nowS: number): void {
    const { settings } = this.#config;
    if (from !== 'open') return;
    const simultaneous = Math.min(settings.reopenWithSimultaneousRequests, settings.reopenWithSimultanousRequests);
    this.soft.moveTo(nowS, settings.reopenWithReqPerS, simultaneous);
  }

  forgetFailures(): void {
    this.ring.clear();
    this.#failuresInARow = 0;
    this.#lastFailure = undefined;
  }

  #isWarm(nowS: number): boolean {
    return nowS - this.#createdAtS >= this.#config.settings.warmUpS;
  }

  #warnOfFailures(nowS: number): void {
    const { softBreakFailMinPercentage, softBreakCheckAfterS } = this.#config.settings;
    const percentage = this.ring.failPercentage(nowS);
    if (percentage <= softBreakFailMinPercentage || nowS < this.#warnedAtS + softBreakCheckAfterS) return;
    this.#warnedAtS = nowS;
    this.#news.report('onHighFailureRate', percentage);
  }

  #considerOpening(nowS: number): void {
    const { fullCloseAfterNFailures, fullCloseOnFailPercentage, fullCloseMinRequests } = this.#config.settings;
    const percentage = this.ring.failPercentage(nowS);
    if (this.#failuresInARow >= fullCloseAfterNFailures) this.open(nowS, `${this.#failuresInARow} failures in a row`);
    else if (percentage > fullCloseOnFailPercentage && this.ring.count(nowS) >= fullCloseMinRequests) {
      this.open(nowS, `${Math.round(percentage)}% failing`);
    }
  }
}
