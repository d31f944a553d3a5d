import type { Applicant, Wait } from '../admission.ts';
import type { Hold } from '../events.ts';
import type { HoldExchange, SharedHold } from '../hold-exchange.ts';
import { covers, routeScopeOf, type Scope, sameScope, withoutIds } from '../scope.ts';
import { type Allowance, untilMoreS, type Verdict } from '../verdict.ts';
import { Outstanding, SHORT_WINDOW_S } from './outstanding.ts';
import type { Trial } from './trial.ts';
import { Restraint } from './restraint.ts';

/** How many routes may turn out to share a quota before all are taken to. */
const MOST_MISTAKES = 3;
/** Beyond this many branches that name one bucket, all are taken to. */
const MOST_BRANCHES = 100;
/** Resets are given in whole seconds, so two readings of one window differ by up to this much. */
const SAME_WINDOW_S = 1.5;
/** After a reset one call goes ahead to read the new count. If it brings no news in this time, another may. */
const SCOUTING_S = 1;
/** Some servers count only certain requests, such as those that fail. Others announce the count from before this one. */
const TELLING_UNTOUCHED = 2;
const TURNED_AWAY: Verdict = { kind: 'throttled', unhandled: true };

/** Keeps to a quota that the server announces, so that calls wait for its reset instead of being refused. */
export class Quota extends Restraint {
  readonly #outstanding: Outstanding;
  /** The first steps below the scope whose answers have announced this quota. */
  readonly #branches = new Set<string>();
  readonly #exchange: HoldExchange | undefined;
  #allowance: Allowance;
  #remaining: number;
  #resetsAtS: number;
  #readAtS: number;
  /** The count is a guess, made because the reset has passed. */
  #isGuess = false;
  /** Only other processes have read it, so whether a call waits is for the fleet to say. */
  #isHearsay = true;
  /** When the window ends, if it began with our request and its reset was rounded up. */
  #mayResetAtS = Infinity;
  /** How long the latest window would then be. */
  #windowS = 0;
  #wasRefusedAtReset = false;
  /** The answers in a row that have said that nothing is spent. */
  #untouched = 0;

  constructor(
    scope: Scope,
    allowance: Allowance,
    earlier: readonly Trial[],
    exchange: HoldExchange | undefined,
    nowS: number,
  ) {
    super(scope, MOST_MISTAKES, nowS);
    this.#exchange = exchange;
    this.#outstanding = new Outstanding(earlier);
    this.#allowance = allowance;
    this.#remaining = allowance.remaining;
    this.#resetsAtS = nowS + untilMoreS(allowance);
    this.#readAtS = nowS;
  }

  /** Whether another route of the same user counts down the same quota. Two quotas of one size would repeat a count. */
  isSharedWith(scope: Scope, { bucket, limit, remaining, resetS, refills }: Allowance, nowS: number): boolean {
    const own = this.#allowance;
    if (scope.who !== this.scope.who || bucket !== own.bucket || limit !== own.limit) return false;
    const sameWindow = refills || Math.abs(nowS + resetS - this.#resetsAtS) <= SAME_WINDOW_S;
    return sameWindow && (remaining < own.remaining || (!remaining && own.limit !== 1));
  }

  /** Whether an announcement within the scope is of this quota. A route that is new to it may have its own. */
  accepts(scope: Scope, { bucket, limit }: Allowance): boolean {
    const own = this.#allowance;
    return (bucket === own.bucket && limit === own.limit) || sameScope(this.scope, routeScopeOf(scope));
  }

  /** A server that names its buckets has several, so a branch that has not named this one may well have another. */
  override appliesTo(applicant: Applicant): boolean {
    const isWhole = !this.#allowance.bucket || this.#branches.size >= MOST_BRANCHES;
    return super.appliesTo(applicant) && (isWhole || this.#branches.has(this.#branchOf(applicant.scope())));
  }

  check(applicant: Applicant, nowS: number): Wait | undefined {
    if (this.#untouched >= TELLING_UNTOUCHED) return undefined;
    this.#outstanding.age(this.#allowance, nowS);
    if (nowS >= this.#resetFor(applicant)) this.#renew(nowS);
    // A call that has had to wait is part of more traffic than the attempts in flight show.
    const isHarmless = applicant.calledAtS === nowS && this.#outstanding.keepToRateOf(this.#allowance, nowS);
    const hasRoom = this.#isHearsay || this.#remaining > this.#outstanding.size || isHarmless;
    const forS = hasRoom ? (this.#exchange?.turnUnder(this.#shared())?.forS ?? 0) : this.#resetFor(applicant) - nowS;
    if (hasRoom && forS === Infinity) return { answer: 'wait', reason: 'share', forS };
    if (!forS || forS > applicant.longestPauseS()) return undefined;
    const hold = this.#describe(forS, hasRoom ? 0 : this.#remaining);
    return { answer: 'wait', reason: 'paused', forS, hold, certain: !hasRoom && !this.#remaining };
  }

  start(trial: Trial): void {
    this.#outstanding.add(trial);
    const onVerdict = this.#exchange?.takeTurn(this.#shared());
    if (onVerdict) trial.onEnd(onVerdict);
  }

  /** Another process has seen this quota announced. */
  hear(culprit: Scope): void {
    this.#include(culprit, false);
    this.keepUntil(this.#resetsAtS);
  }

  /** Learns from any attempt that has ended, with what its answer announced of this quota. */
  finish(trial: Trial, allowance: Allowance | undefined, wasServed: boolean): void {
    const scope = trial.scope!;
    const wasCounted = this.#outstanding.delete(trial);
    if (!covers(this.scope, scope)) return;
    this.revise();
    if (allowance) {
      this.#include(scope, !wasCounted && this.bystanders.isSpared(scope));
      this.#wasRefusedAtReset ||= this.#isGuess && !wasServed;
      this.#untouched = wasServed && allowance.remaining === allowance.limit ? this.#untouched + 1 : 0;
      this.#outstanding.noteAnswer(trial, allowance);
      this.#noteOpening(allowance, trial.endedAtS);
      this.#read(allowance, trial);
    } else if (!wasCounted) this.bystanders.acquit();
    // The server has stopped announcing it.
    else if (wasServed && this.#isGuess) this.#remaining = Infinity;
  }

  absorb(narrower: Quota): void {
    this.#include(narrower.scope, false);
    this.#isHearsay &&= narrower.#isHearsay;
  }

  holdsAt(nowS: number): Hold[] {
    const forS = this.#resetsAtS - nowS;
    return forS > 0 && this.#remaining < Infinity ? [this.#describe(forS, this.#remaining)] : [];
  }

  #describe(forS: number, remaining: number): Hold {
    const { bucket, limit } = this.#allowance;
    const reason = ['announced quota', bucket && `"${bucket}"`, limit && `of ${limit}`].filter(Boolean).join(' ');
    return this.describe('quota', reason, { forS, remaining });
  }

  #shared(culprit = this.scope, tookS = 0): SharedHold {
    return { kind: 'quota', scope: this.scope, culprit, allowance: this.#allowance, tookS };
  }

  #branchOf({ tags }: Scope): string {
    return withoutIds(tags.find((tag) => tag.startsWith('/') && !this.scope.tags.includes(tag)) ?? '');
  }

  #include(scope: Scope, wasSpared: boolean): void {
    this.bystanders.blame(scope, wasSpared);
    if (this.#branches.size < MOST_BRANCHES) this.#branches.add(this.#branchOf(scope));
  }

  /**
   * A window that a request opens ends between two ticks of the clock, and the later one is announced. Such windows give
   * themselves away by having the same time left at each first request.
   */
  #noteOpening({ isOnTheSecond, limit, remaining, resetS }: Allowance, nowS: number): void {
    if (!isOnTheSecond || remaining + 1 !== limit) return;
    const windowS = Math.ceil(resetS) - 1;
    const isLikeLast = windowS > 0 && windowS <= SHORT_WINDOW_S && windowS === this.#windowS;
    this.#mayResetAtS = isLikeLast ? nowS + windowS : Infinity;
    this.#windowS = windowS;
  }

  /** Only a call that would be sent again tries before the announced time, and only until that has failed once. */
  #resetFor(applicant: Applicant): number {
    const gainS = this.#resetsAtS - this.#mayResetAtS;
    const isWorthTrying = !this.#remaining && !this.#wasRefusedAtReset && gainS > 0 && gainS <= SAME_WINDOW_S;
    const mayTry = isWorthTrying && applicant.settings.maxRetryCount > 0 && applicant.isRepeatable(TURNED_AWAY);
    return mayTry ? this.#mayResetAtS : this.#resetsAtS;
  }

  #read(allowance: Allowance, { scope, startedAtS, endedAtS, tookS }: Trial): void {
    const resetsAtS = endedAtS + untilMoreS(allowance);
    // Answers overtake each other: a higher count is only believed of an attempt that started after the last reading.
    const isLatest = startedAtS >= this.#readAtS;
    if (!isLatest && allowance.remaining >= this.#remaining && !this.#isGuess && !this.#isHearsay) return;
    const isSameWindow = !this.#isGuess && !allowance.refills && allowance.remaining < this.#remaining;
    const agrees = isSameWindow && endedAtS < this.#resetsAtS && resetsAtS - this.#resetsAtS <= SAME_WINDOW_S;
    this.#resetsAtS = agrees ? Math.min(this.#resetsAtS, resetsAtS) : resetsAtS;
    this.#allowance = allowance;
    this.#remaining = allowance.remaining;
    this.#readAtS = endedAtS;
    this.#isGuess = this.#isHearsay = false;
    this.keepUntil(this.#resetsAtS);
    this.#exchange?.tell(this.#shared(scope, tookS));
  }

  /** A quota that was spent a moment ago may have come back only in part. One that was not, or long ago, is whole. */
  #renew(nowS: number): void {
    const { limit = Infinity, resetS } = this.#allowance;
    const wasSpent = this.#remaining <= this.#outstanding.size;
    const isWhole = !wasSpent || nowS > this.#readAtS + resetS + SCOUTING_S;
    this.#remaining = isWhole && !(wasSpent && this.#isGuess) ? limit : this.#outstanding.size + 1;
    this.#resetsAtS = nowS + SCOUTING_S;
    this.#mayResetAtS = Infinity;
    this.#isGuess = true;
    this.keepUntil(nowS);
  }
}
