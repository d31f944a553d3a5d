import type { Applicant } from '../admission.ts';
import type { Scope } from '../scope.ts';
import type { Failure, Trouble } from '../verdict.ts';
import type { History, Trial } from './history.ts';

/** A burst's instant refusals come before its first success, so even a server that never worked gets this long. */
const LEAST_OUTAGE_S = 0.75;
/** Fewer failures than one patient call makes are no reason to refuse others. */
const LEAST_FAILURES = 6;
/** A limit that does not say how long it lasts seldom lasts over a minute. */
const THROTTLED_PATIENCE_S = 70;
const THROTTLED_FROM_THE_START_S = 5;
/** A slow server that is full has no success to show until its work is done. Each attempt that it holds earns it time. */
const GRACE_PER_ATTEMPT_S = 10;
const LONGEST_GRACE_S = 60;
const SHORTEST_GAP_S = 0.1;
const LONGEST_GAP_S = 10;
/** A probe that has been out this long, and twice as long as failures take, has been accepted. */
const ACCEPTED_AFTER_S = 1;

/** How long a caller is willing to wait out an outage. */
export type Temper = Pick<Applicant, 'chosenPatienceS'> & { readonly settings: { readonly patienceS: number } };

/** A time in which nothing in one scope gets through. It spaces the probes, and knows who has waited long enough. */
export class Outage {
  readonly #trouble: Trouble;
  readonly #history: History;
  readonly #firstOrder: number;
  /** Attempts from before the outage was noticed that are still in flight. */
  readonly #held: Set<Trial>;
  #scopeHasWorked: boolean;
  #sinceS: number;
  #failures: number;
  #failedAtS: number;
  #failureTookS: number;
  #failuresAreHarmless: boolean;
  #probe: Trial | undefined;
  #prompted = false;

  /** `run` is the failures in a row that show it, newest first. */
  constructor(scope: Scope, run: readonly Trial[], failure: Failure, history: History) {
    const newest = run[0]!;
    const earlier = history.within(scope);
    this.#trouble = failure.kind;
    this.#history = history;
    this.#firstOrder = run.at(-1)!.order;
    this.#held = new Set(failure.kind === 'timeout' ? [] : earlier.filter((trial) => !trial.kind));
    this.#scopeHasWorked = earlier.some((trial) => trial.kind === 'served');
    this.#sinceS = Math.min(...run.map((trial) => trial.endedAtS));
    this.#failures = run.length;
    this.#failedAtS = newest.endedAtS;
    this.#failureTookS = newest.endedAtS - newest.startedAtS;
    this.#failuresAreHarmless = !!failure.unhandled;
  }

  get failures(): number {
    return this.#failures;
  }

  /** When the probe that is out began, if one is. */
  get probingSinceS(): number | undefined {
    return this.#probe?.startedAtS;
  }

  /** The server was working, and nothing at all has been served since: it may be gone as a whole. */
  get isTotal(): boolean {
    const { servedOrder } = this.#history;
    return servedOrder > 0 && servedOrder < this.#firstOrder;
  }

  /** Whether the scope has served or is holding attempts, so that it may be full and not broken. */
  get mayBeFull(): boolean {
    return this.#scopeHasWorked || this.#held.size > 0;
  }

  /** Whether trying would put a call at risk that cannot be repeated. */
  endangers(applicant: Applicant): boolean {
    return !this.#failuresAreHarmless && !applicant.isRepeatable();
  }

  patienceS(temper: Temper): number {
    const hasWorked = this.#scopeHasWorked || this.isTotal;
    const wishS = temper.chosenPatienceS() ?? (hasWorked ? temper.settings.patienceS : LEAST_OUTAGE_S);
    const throttledS = this.#history.servedOrder ? THROTTLED_PATIENCE_S : THROTTLED_FROM_THE_START_S;
    const graceS = Math.min(GRACE_PER_ATTEMPT_S * this.#held.size, LONGEST_GRACE_S);
    return Math.max(wishS, graceS, this.#trouble === 'throttled' ? throttledS : 0);
  }

  isWorthWaitingFor(temper: Temper): boolean {
    return this.patienceS(temper) > LEAST_OUTAGE_S || !!temper.chosenPatienceS();
  }

  patientUntilS(temper: Temper): number {
    return this.#sinceS + Math.max(this.patienceS(temper), LEAST_OUTAGE_S);
  }

  /** Whether a probe has failed after the caller's patience ran out. */
  hasOutlasted(temper: Temper): boolean {
    return this.#failures >= LEAST_FAILURES && this.#failedAtS >= this.patientUntilS(temper);
  }

  get probeAcceptedAtS(): number {
    return (this.#probe?.startedAtS ?? Infinity) + Math.max(ACCEPTED_AFTER_S, 2 * this.#failureTookS);
  }

  /** Probes go half the outage's age apart. A call that is at risk waits longer, so that others can go in its place. */
  nextProbeAtS(applicant: Applicant): number {
    if (this.#prompted) return -Infinity;
    const ageS = this.#failedAtS - this.#sinceS;
    const longestS = Math.min(Math.max(1, this.patienceS(applicant) / 10), LONGEST_GAP_S);
    const gapS = this.endangers(applicant)
      ? Math.min(Math.max(1, 1.5 * ageS), 3 * LONGEST_GAP_S)
      : Math.min(Math.max(SHORTEST_GAP_S, ageS / 2), longestS);
    const untilS = this.patientUntilS(applicant);
    // The last one goes as patience ends.
    return Math.min(this.#failedAtS + gapS, untilS > this.#failedAtS ? untilS : Infinity);
  }

  /** There is reason to try again at once. */
  prompt(): void {
    this.#prompted = true;
  }

  start(trial: Trial): void {
    this.#probe = trial;
    this.#prompted = false;
  }

  /** An attempt that says nothing of this scope has ended. Returns whether waiting calls are affected. */
  release(trial: Trial): boolean {
    if (trial === this.#probe) this.#probe = undefined;
    else if (!this.#held.delete(trial)) return trial.order === this.#history.servedOrder;
    return true;
  }

  /** Takes note of any attempt in the scope that has ended. Returns whether it ends the outage. */
  finish(trial: Trial, failure: Failure | undefined): boolean {
    if (trial === this.#probe) this.#probe = undefined;
    const wasHeld = this.#held.delete(trial);
    if (trial.kind === 'served') {
      if (trial.order > this.#firstOrder) return true;
      // The server has finished older work, and may have room again.
      this.#scopeHasWorked = this.#prompted = true;
      this.#sinceS = trial.endedAtS;
    } else if (failure) {
      this.#failures++;
      this.#failureTookS = trial.endedAtS - trial.startedAtS;
      this.#failuresAreHarmless = !!failure.unhandled;
      if (!wasHeld) this.#failedAtS = trial.endedAtS;
    }
    return false;
  }
}
