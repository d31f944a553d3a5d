import type { Applicant } from '../admission.ts';
import { routeScopeOf, type Scope } from '../scope.ts';
import { isFailure, type Verdict } from '../verdict.ts';
import { showStuckCalls, surpriseOf } from './suspicion.ts';
import { Trial } from './trial.ts';
import { isWaitInVain } from './vain-wait.ts';

/** How many attempts are looked back on. */
const DEPTH = 256;

/** Of these attempts, all users' on the same route. */
function onRouteOf({ scope }: Trial, trials: readonly Trial[]): Trial[] {
  const route = { ...routeScopeOf(scope!), who: undefined };
  return trials.filter((other) => other.isIn(route));
}

const areMostlyAccepted = (trials: readonly Trial[]): boolean =>
  3 * trials.filter((trial) => !trial.isAccepted).length <= trials.length;

/**
 * The latest attempts, in the order sent. Failures often come back sooner than successes, so no other order is fair.
 * It keeps `DEPTH` and two for each attempt in flight, and is trimmed when it has grown by half.
 */
export class History {
  #trials: Trial[] = [];
  /** Each call's last failure. Until its retry starts, more may come to light about it. */
  readonly #lastFailures = new WeakMap<Applicant, Trial>();
  #sent = 0;
  #inFlight = 0;
  #servedOrder = 0;
  /** Attempts up to this one are no longer evidence. */
  #pardonedOrder = 0;

  /** How many attempts have been sent. */
  get sent(): number {
    return this.#sent;
  }

  get inFlight(): number {
    return this.#inFlight;
  }

  /** The order of the last one sent that was served; 0 for a server that has never worked. */
  get servedOrder(): number {
    return this.#servedOrder;
  }

  lastFailureOf(applicant: Applicant): Trial | undefined {
    return applicant.attempts ? this.#lastFailures.get(applicant) : undefined;
  }

  start(applicant: Applicant, nowS: number, load: number): Trial {
    const trial = new Trial(applicant, ++this.#sent, nowS, load, this.lastFailureOf(applicant)?.nextSetback);
    this.#trials.push(trial);
    this.#inFlight++;
    return trial;
  }

  end(trial: Trial, verdict: Verdict, nowS: number): void {
    const { applicant } = trial;
    trial.end(verdict, nowS);
    if (trial.isServed && trial.order > this.#servedOrder) this.#servedOrder = trial.order;
    if (isFailure(verdict)) {
      this.#lastFailures.set(applicant, trial);
      this.#lookInto(trial, applicant);
    }
    const kept = DEPTH + 2 * --this.#inFlight;
    if (this.#trials.length > 1.5 * kept) this.#trials = this.#trials.slice(-kept);
  }

  /** Oldest first. */
  within(scope: Scope): Trial[] {
    return this.#trials.filter((trial) => trial.isIn(scope));
  }

  /** This attempt and those sent before it, newest first. */
  upTo(trial: Trial): Trial[] {
    const at = this.#trials.length - 1 - (this.#sent - trial.order);
    const depth = Math.min(DEPTH, at, trial.order - 1 - this.#pardonedOrder);
    return depth > 0 ? this.#trials.slice(at - depth, at + 1).reverse() : [trial];
  }

  /** When an attempt in this scope was last served, among the latest. */
  servedAtS(scope: Scope): number {
    const served = this.#latest().filter((trial) => trial.isServed && trial.isIn(scope));
    return Math.max(...served.map((trial) => trial.endedAtS));
  }

  /**
   * Whether a failure is a call's first, on a server that works and a route that serves two new calls in three: of all
   * users, or of its own.
   */
  isStray(failed: Trial): boolean {
    if (failed.isRetry || !this.#servedOrder) return false;
    // A 429 says nothing of whether the route works.
    const others = onRouteOf(failed, this.upTo(failed)).filter(
      (trial) => trial !== failed && !trial.isRetry && trial.kind !== 'throttled',
    );
    const own = others.filter(({ scope }) => scope!.who === failed.scope!.who);
    return areMostlyAccepted(others) || (own.length > 0 && areMostlyAccepted(own));
  }

  pardon(): void {
    this.#pardonedOrder = this.#sent;
  }

  forget(): void {
    this.#trials = [];
    this.#servedOrder = 0;
  }

  /** Works out how far a failure is its own call's doing. */
  #lookInto(failed: Trial, applicant: Applicant): void {
    const earlier = this.upTo(failed);
    failed.surprise = surpriseOf(failed, earlier);
    failed.isAmongStuck = showStuckCalls(onRouteOf(failed, earlier));
    // A wait that the user asked for is never cut short.
    if (applicant.chosenPatienceS()) return;
    const ownRoute = routeScopeOf(failed.scope!);
    const alike = this.#latest().filter((trial) => trial.isIn(ownRoute));
    failed.isInVain = isWaitInVain(failed, alike);
  }

  /** Oldest first. */
  #latest(): Trial[] {
    return this.#trials.slice(-DEPTH);
  }
}
