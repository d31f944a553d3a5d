import type { Applicant } from '../admission.ts';
import { anyMethod, type Scope, sameScope } from '../scope.ts';
import type { Failure, Trouble } from '../verdict.ts';
import { clamp } from './clamp.ts';
import { tellingRun } from './evidence.ts';
import type { History } from './history.ts';
import { LONGEST_WINDOW_S } from './standings.ts';
import type { Trial } from './trial.ts';

/** A burst's instant refusals come before its first success, so even a server that never worked gets this long. */
const LEAST_OUTAGE_S = 0.75;
/** Fewer failed calls may be stuck items, and are no reason to refuse others. */
const LEAST_WITNESSES = 6;
/** So few are spaced well enough by their own backoff, and must not make the next call wait long for its turn. */
const FEW_WITNESSES = 2;
/** To be one of a larger crowd as an outage begins says nothing against a call. */
const MOST_SUSPECTS = 16;
/** However flaky a server is, this many failures in a row are an outage. */
const LONGEST_CHANCE_RUN = 20;
/** A slow server that is full has no success to show until its work is done. Each attempt that it holds earns it time. */
const GRACE_PER_ATTEMPT_S = 10;
const LONGEST_GRACE_S = 60;
/** Probes go this share of the outage's age apart, within these bounds. A server that is only full is given more rest. */
const GAP_SHARE = 0.8;
const SHORTEST_GAP_S = { gone: 0.1, full: 0.3 };
export const LONGEST_GAP_S = 10;
/** Gaps grow no further than this, or else a server that is back only briefly would use up a caller's patience unseen. */
const LATE_GAP = { shareOfPatience: 0.1, leastS: 0.5 };
/** Time for a limit's window and a probe after it. If nothing was ever served, there may be no window. */
const THROTTLED_PATIENCE_S = { likely: LONGEST_WINDOW_S + LONGEST_GAP_S, doubtful: 5 };
/** A poor probe waits about twice as long for its turn, so that others can probe in its place. */
const RISKY_GAP_S = { least: 1, share: 2, most: 30 };
/** A probe that has been out this long, and twice as long as failures take, has been accepted. */
const ACCEPTED_AFTER_S = 1;

/** How long a caller is willing to wait out an outage. */
export type Temper = Pick<Applicant, 'chosenPatienceS'> & { readonly settings: { readonly patienceS: number } };

/**
 * The failures in a row that chance would not give. It shows in attempts that went at a pace or straight after a success,
 * where the others may belong to a burst or an earlier outage. `trials` are oldest first.
 */
function tellingRunAfter(trials: readonly Trial[], pacedAfterOrder: number): number {
  const fair = trials.filter(({ order }, at) => order > pacedAfterOrder || trials[at - 1]?.isServed);
  const failed = fair.filter(({ isAccepted }) => !isAccepted);
  return Math.min(tellingRun(failed.length / (fair.length + 1)), LONGEST_CHANCE_RUN);
}

/** A time in which nothing in one scope gets through. It spaces the probes, and knows who has waited long enough. */
export class Outage {
  readonly #trouble: Trouble;
  readonly #history: History;
  readonly #firstOrder: number;
  /** The failure that showed the outage, which is counted from the start. */
  readonly #shownByOrder: number;
  /** Attempts from before the outage was noticed that are still in flight. */
  readonly #held: Set<Trial>;
  /** Attempts that were under way as it began. Unless they showed it, that counts against them only once a probe fails. */
  readonly #underWay: Trial[];
  /** With only one request in the scope, or no success ever, there are no good items to tell from stuck ones. */
  readonly #countsAttempts: boolean;
  /** The calls that have failed, or else their attempts, up to as many as it takes. */
  readonly #witnesses = new Set<number>();
  /** A slow pace can stretch a chance run of failures over a caller's whole patience, so its time does not count. */
  readonly #pacedUntilS: number;
  /** On a flaky server, a few failed probes are no sign that it is gone. */
  readonly #leastFailures: number;
  #scopeHasWorked: boolean;
  #sinceS: number;
  #failures: number;
  #failedAtS: number;
  #failureTookS: number;
  #askedS = 0;
  #failuresAreHarmless: boolean;
  #probe: Trial | undefined;
  #prompted = false;
  #probeWasPrompted = false;
  /** The held attempts that were served, and the longest that one took. */
  readonly #freed = { count: 0, tookS: 0 };
  /** A probe failed although a held attempt had just ended, so what the server limits is not the number in flight. */
  #freeingIsFutile = false;

  /** `run` is the failures in a row that show it, newest first. Attempts after `pacedAfterOrder` went at a pace. */
  constructor(scope: Scope, run: readonly Trial[], failure: Failure, history: History, pacedAfterOrder = Infinity) {
    const newest = run[0]!;
    const earlier = history.within(scope);
    this.#trouble = failure.kind;
    this.#history = history;
    this.#firstOrder = run.at(-1)!.order;
    this.#shownByOrder = newest.order;
    this.#held = new Set(failure.kind === 'timeout' ? [] : earlier.filter((trial) => !trial.kind));
    this.#scopeHasWorked = history.within(anyMethod(scope)).some(({ isServed }) => isServed);
    this.#countsAttempts = sameScope(scope, newest.scope!) || !history.servedOrder;
    this.#sinceS = Math.min(...run.map((trial) => trial.endedAtS));
    this.#pacedUntilS = newest.order > pacedAfterOrder ? newest.endedAtS : -Infinity;
    this.#leastFailures = tellingRunAfter(
      earlier.filter(({ order }) => order < this.#firstOrder),
      pacedAfterOrder,
    );
    this.#failures = run.length;
    this.#failedAtS = newest.endedAtS;
    this.#failureTookS = newest.tookS;
    this.#failuresAreHarmless = !!failure.unhandled;
    for (const trial of run) this.#addWitness(trial);
    // It began between the last success and the run. An attempt that is slow to do its damage was sent before both.
    const fromS = Math.min(history.servedAtS(scope), this.#sinceS);
    const underWay = earlier.filter(({ startedAtS, endedAtS }) => startedAtS <= this.#sinceS && endedAtS >= fromS);
    this.#underWay = underWay.length > MOST_SUSPECTS ? [] : underWay;
    for (const trial of this.#underWay) if (run.includes(trial)) trial.noteOnset(earlier);
  }

  get ageS(): number {
    return this.#failedAtS - this.#sinceS;
  }

  /** The rate at which the server got through the attempts that it held, if their end is what made room. */
  get freedPerS(): number {
    return this.#freeingIsFutile || !this.#freed.tookS ? 0 : this.#freed.count / this.#freed.tookS;
  }

  get hasWorked(): boolean {
    return this.#scopeHasWorked || this.isTotal;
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

  /** Such a call lets others probe. One that crashes the server would do so unseen, and join two outages into one. */
  isPoorProbe(applicant: Applicant): boolean {
    return this.endangers(applicant) || !!this.#history.lastFailureOf(applicant)?.isSeenAtOnsets;
  }

  patienceS(temper: Temper): number {
    // A route that has only ever been broken, on a server that is up, is no outage to wait out.
    const isBroken = this.#trouble === 'fault' && !this.hasWorked && this.#history.servedOrder > 0;
    const wishS =
      (isBroken ? 0 : temper.chosenPatienceS()) ?? (this.hasWorked ? temper.settings.patienceS : LEAST_OUTAGE_S);
    const throttledS = THROTTLED_PATIENCE_S[this.#history.servedOrder ? 'likely' : 'doubtful'];
    const graceS = Math.min(GRACE_PER_ATTEMPT_S * this.#held.size, LONGEST_GRACE_S);
    return Math.max(wishS, graceS, this.#trouble === 'throttled' ? throttledS : 0);
  }

  isWorthWaitingFor(temper: Temper): boolean {
    return this.patienceS(temper) > LEAST_OUTAGE_S || !!temper.chosenPatienceS();
  }

  patientUntilS(temper: Temper): number {
    return Math.max(this.#sinceS, this.#pacedUntilS) + Math.max(this.patienceS(temper), LEAST_OUTAGE_S);
  }

  /** Whether a probe has failed after the caller's patience ran out. */
  hasOutlasted(temper: Temper): boolean {
    const isBeyondDoubt = this.#witnesses.size >= LEAST_WITNESSES && this.#failures >= this.#leastFailures;
    return isBeyondDoubt && this.#failedAtS >= this.patientUntilS(temper);
  }

  /**
   * Whether a call has waited in vain for as long as it would have with retries of its own. A pause that each probe
   * renews would otherwise let a backlog out one call at a time.
   */
  hasKeptWaiting(applicant: Applicant): boolean {
    const longestS = Math.max(this.patienceS(applicant), LONGEST_WINDOW_S, 2 * this.#askedS);
    return this.#failedAtS >= applicant.calledAtS + longestS;
  }

  get probeAcceptedAtS(): number {
    return (this.#probe?.startedAtS ?? Infinity) + Math.max(ACCEPTED_AFTER_S, 2 * this.#failureTookS);
  }

  nextProbeAtS(applicant: Applicant): number {
    if (this.#prompted) return -Infinity;
    const shortestS = SHORTEST_GAP_S[this.#trouble === 'throttled' || this.mayBeFull ? 'full' : 'gone'];
    const longestS = clamp(LATE_GAP.leastS, LATE_GAP.shareOfPatience * this.patienceS(applicant), LONGEST_GAP_S);
    const untilS = this.patientUntilS(applicant);
    // Such a call has not been refused only because there have been too few failures.
    const isOverdue = untilS <= this.#failedAtS && !this.hasOutlasted(applicant);
    const isDoubtful = isOverdue || (!this.#countsAttempts && this.#witnesses.size <= FEW_WITNESSES);
    const gapS =
      this.isPoorProbe(applicant) && !isOverdue && this.#failures >= this.#leastFailures
        ? clamp(RISKY_GAP_S.least, RISKY_GAP_S.share * this.ageS, RISKY_GAP_S.most)
        : clamp(shortestS, isDoubtful ? 0 : GAP_SHARE * this.ageS, longestS);
    // The last one goes as patience ends.
    return Math.min(this.#failedAtS + gapS, untilS > this.#failedAtS ? untilS : Infinity);
  }

  /** There is reason to try again at once. */
  prompt(): void {
    this.#prompted = true;
  }

  start(trial: Trial): void {
    this.#probe = trial;
    this.#probeWasPrompted = this.#prompted;
    this.#prompted = false;
  }

  /** An attempt from outside the scope has ended, perhaps as a probe. Returns whether waiting calls are affected. */
  release(trial: Trial, failed: boolean): boolean {
    if (trial !== this.#probe) return this.#held.delete(trial) || trial.order === this.#history.servedOrder;
    this.#probe = undefined;
    if (failed) this.#failedAtS = trial.endedAtS;
    return true;
  }

  /** Takes note of any attempt in the scope that has ended. Returns whether it ends the outage. */
  finish(trial: Trial, failure: Failure | undefined, wasSpared: boolean): boolean {
    const wasProbe = trial === this.#probe;
    if (wasProbe) this.#probe = undefined;
    const wasHeld = this.#held.delete(trial);
    if (trial.isServed) {
      if (wasHeld) {
        this.#freed.count++;
        this.#freed.tookS = Math.max(this.#freed.tookS, trial.tookS);
      }
      if (trial.order > this.#firstOrder && !wasHeld) return true;
      // The server has finished older work, and may have room again.
      this.#scopeHasWorked = true;
      this.#prompted ||= !this.#freeingIsFutile;
      this.#sinceS = trial.endedAtS;
    } else if (failure) {
      if (trial.order !== this.#shownByOrder) this.#failures++;
      if (wasProbe) for (const each of this.#underWay.splice(0)) each.noteOnset(this.#history.upTo(trial));
      this.#addWitness(trial);
      this.#freeingIsFutile ||= wasProbe && this.#probeWasPrompted;
      this.#failureTookS = trial.tookS;
      this.#askedS = trial.retryAfterS;
      this.#failuresAreHarmless = !!failure.unhandled;
      // While bystanders are served, those of them that fail are no probes, and must not put the next one off.
      if (!wasHeld && (!wasSpared || this.isTotal)) this.#failedAtS = trial.endedAtS;
    }
    return false;
  }

  #addWitness({ order, call }: Trial): void {
    if (this.#witnesses.size < LEAST_WITNESSES) this.#witnesses.add(this.#countsAttempts ? order : call);
  }
}
