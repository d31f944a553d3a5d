import { type Advice, type Applicant, NO_ADVICE, type Obstacle, type Refusal, type Wait } from '../admission.ts';
import type { Hold } from '../events.ts';
import type { SharedHold } from '../hold-exchange.ts';
import type { Circuit } from '../mechanisms/circuit.ts';
import {
  commonScope,
  covers,
  narrowestFirst,
  routeOf,
  routeScopeOf,
  type Scope,
  sameScope,
  scopeOfRoute,
} from '../scope.ts';
import { type Allowance, type Failure, isFailure, type Trouble, type Verdict } from '../verdict.ts';
import { Concurrency } from './concurrency.ts';
import { findFullServer, findOverflow, findTrouble } from './diagnosis.ts';
import { History } from './history.ts';
import { laneBehind } from './lane.ts';
import { HEARSAY_S } from './pause.ts';
import type { Surroundings } from './scoped-circuit.ts';
import { metFewSlots } from './slots.ts';
import { showStuckUsers } from './stuck-users.ts';
import type { Trial } from './trial.ts';
import { Quota } from './quota.ts';
import { Remedy } from './remedy.ts';
import type { Restraint } from './restraint.ts';

/** Most remedies, and most quotas, in one valve. Beyond it, the one that is nearest to lapsing goes. */
const MOST_RESTRAINTS = 250;
/** A close look at a success costs more than the rest of a call. While all is well, quicker ones get it this often. */
const LOOK_EVERY_S = 0.01;
/** For this long after a failure, every attempt gets a close look. */
const WARY_S = 10;
/**
 * The failures that do not count against a default `maxRetryCount`. A call that others beat to a limit's room gets more,
 * since a pace keeps them from adding to the load.
 */
const MOST_EXCUSES = { usual: 3, overtaken: 6 };

const scopesOf = (restraints: Restraint[]): Scope[] => restraints.map(({ scope }) => scope);

function narrowest<Kind extends Restraint>(restraints: Kind[]): Kind | undefined {
  return restraints.sort((one, other) => narrowestFirst(one.scope, other.scope))[0];
}

/**
 * Learns from verdicts which calls to hold back, and how. It is told of each attempt and of the time, and has no timer,
 * promise or knowledge of HTTP. docs/adaptive.md describes the method.
 */
export class Controller {
  readonly #surroundings: Surroundings;
  readonly #history = new History();
  #concurrency = new Concurrency();
  #remedies: Remedy[] = [];
  #quotas: Quota[] = [];
  /** The attempts in a row, over all scopes, that found the server unavailable. */
  #unavailable: { sinceS: number; firstOrder: number } | undefined;
  #failedAtS = -Infinity;
  #lookedAtS = -Infinity;
  #reason = '';

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  get simultaneous(): number {
    return this.#concurrency.limit;
  }

  get typicalS(): number {
    return this.#concurrency.typicalS;
  }

  /** The reason for the last change of a learned limit. */
  get reason(): string {
    return this.#reason;
  }

  /** What stands in the way of an attempt now, if anything. */
  obstacleOf(applicant: Applicant, nowS: number): Obstacle | Refusal | undefined {
    if (this.#isCalm()) return undefined;
    const restraints = this.#applyingTo(applicant);
    let longest: Wait | undefined;
    for (const restraint of restraints) {
      const answer = restraint.check(applicant, nowS);
      if (answer?.answer === 'refused') return answer;
      if (answer && answer.forS > (longest?.forS ?? 0)) longest = answer;
    }
    if (!longest) return undefined;
    return { ...longest, ...laneBehind(restraints, applicant) };
  }

  /** An attempt starts, after `waitedS` in the queue and as one of `load` in flight. */
  start(applicant: Applicant, nowS: number, waitedS: number, load: number): Trial | undefined {
    if (!this.#surroundings.settings.adaptive) return undefined;
    const trial = this.#history.start(applicant, nowS, load);
    if (!this.#isCalm()) for (const restraint of this.#applyingTo(applicant)) restraint.start(trial, waitedS);
    return trial;
  }

  /** Whether the scope of a success, and all that its answer announces, are worth working out. */
  wantsDetail(startedAtS: number, nowS: number): boolean {
    if (!this.#surroundings.settings.adaptive) return false;
    return (
      nowS >= Math.min(startedAtS, this.#lookedAtS) + LOOK_EVERY_S || nowS < this.#failedAtS + WARY_S || !this.#isCalm()
    );
  }

  finish(trial: Trial, verdict: Verdict, nowS: number): Advice {
    const { applicant } = trial;
    const isServed = verdict.kind === 'served';
    const failure = isFailure(verdict) ? verdict : undefined;
    const scope = failure || verdict.allowance || this.wantsDetail(trial.startedAtS, nowS) ? trial.scope : undefined;
    this.#history.end(trial, verdict, nowS);
    this.#watchLatency(trial, applicant);
    if (isServed && this.#unavailable && trial.order > this.#unavailable.firstOrder) this.#unavailable = undefined;
    if (!scope) return NO_ADVICE;

    this.#lookedAtS = nowS;
    const quota = verdict.allowance && this.#quotaFor(scope, verdict.allowance, nowS);
    for (const each of this.#quotas) each.finish(trial, each === quota ? verdict.allowance : undefined, isServed);
    const remedy = failure && this.#remedyFor(trial, failure);
    for (const each of this.#remedies) each.finish(trial, verdict, each === remedy);
    if (this.#remedies.length) this.#reason = failure ? 'refused under load' : 'probing for capacity';
    return failure ? this.#advise(applicant, trial, failure, remedy, nowS) : NO_ADVICE;
  }

  /** Lets time have its effect. Returns whether a limit may have changed. */
  age(nowS: number, inFlight: number): boolean {
    const isLimited = this.#concurrency.limit < Infinity;
    if (!isLimited && this.#isCalm()) return false;
    this.#drop((restraint) => nowS >= restraint.lapsesAtS, nowS, 'no failure for a while');
    if (isLimited) this.#concurrency.age(nowS, inFlight);
    this.#reason = isLimited ? this.#concurrency.reason : 'limit not needed';
    return true;
  }

  /** A pause that another process was asked for. */
  pause(routes: readonly string[], forS: number, reason: string, nowS: number): void {
    for (const route of routes) this.#remedyAt(scopeOfRoute(route), 'throttled', nowS).impose(forS, reason, nowS);
  }

  /** What other processes have learned. With or without any, the fleet's turns may have changed. */
  hear(holds: readonly SharedHold[], nowS: number): void {
    if (this.#surroundings.settings.adaptive) for (const hold of holds) this.#adopt(hold, nowS);
    this.reconsider();
  }

  probeNow(nowS: number): void {
    for (const remedy of this.#remedies) remedy.probeNow(nowS);
  }

  /** Closes every circuit and ends every stall. Earlier failures no longer count. */
  endOutages(nowS: number, reason: string): void {
    for (const remedy of this.#remedies) remedy.endOutage(nowS, reason);
    this.#history.pardon();
  }

  /** The settings have changed, so waiting calls may get another answer. */
  reconsider(): void {
    for (const restraint of [...this.#remedies, ...this.#quotas]) restraint.revise();
  }

  forget(nowS: number, reason: string): void {
    this.#drop(() => true, nowS, reason);
    this.#history.forget();
    this.#concurrency = new Concurrency();
    this.#unavailable = undefined;
  }

  // Looking changes nothing, so these three pass over what has lapsed instead of dropping it.

  holdsAt(nowS: number): Hold[] {
    return [...this.#remedies, ...this.#quotas].flatMap((each) => (nowS < each.lapsesAtS ? each.holdsAt(nowS) : []));
  }

  circuitsAt(nowS: number): [Circuit, routes: string[]][] {
    return this.#remedies
      .filter((each) => nowS < each.lapsesAtS)
      .map(({ circuit, scope }) => [circuit, [routeOf(scope)]]);
  }

  slowestPace(nowS: number): number {
    let slowest = Infinity;
    for (const remedy of this.#remedies) if (nowS < remedy.lapsesAtS) slowest = Math.min(slowest, remedy.reqPerS);
    return slowest;
  }

  #isCalm(): boolean {
    return this.#remedies.length + this.#quotas.length === 0;
  }

  #applyingTo(applicant: Applicant): Restraint[] {
    return [...this.#remedies, ...this.#quotas].filter((restraint) => restraint.appliesTo(applicant));
  }

  #adopt(hold: SharedHold, nowS: number): void {
    const { scope, culprit } = hold;
    if (hold.kind === 'quota') return this.#quotaFor(culprit, hold.allowance, nowS).hear(culprit);
    const { trouble, reason } = hold;
    // The trouble may be the other process's alone. Only a 429 that says when to come back speaks for all.
    const isServed = nowS < this.#history.servedAtS(routeScopeOf(scope)) + WARY_S;
    if (hold.kind === 'pause') {
      if (isServed && trouble !== 'throttled') return;
      this.#remedyAt(scope, trouble, nowS).impose(
        hold.forS,
        `another process: ${reason}`,
        nowS,
        culprit,
        HEARSAY_S[isServed ? 'served' : 'idle'],
      );
      return;
    }
    const alike = this.#remedies.filter(
      (each) => each.isActing && each.trouble === trouble && covers(scope, each.scope),
    );
    if (hold.isServing) for (const remedy of alike) remedy.rejoin(nowS);
    if (hold.isFirm && !isServed && !alike.length) this.#join(hold, culprit, nowS);
  }

  #fleetPaceOver(scope: Scope, { kind, answered }: Failure): SharedHold | undefined {
    return answered ? this.#surroundings.exchange()?.paceOver(scope, kind) : undefined;
  }

  #join(hold: SharedHold, culprit: Scope, nowS: number): Remedy | undefined {
    if (hold.kind !== 'pace') return undefined;
    const remedy = this.#remedyAt(hold.scope, hold.trouble, nowS);
    if (!remedy.isActing) remedy.beginPace({ reason: hold.reason, answered: true }, culprit, nowS);
    return remedy;
  }

  #watchLatency(trial: Trial, { settings }: Applicant): void {
    const concurrency = this.#concurrency;
    const { limit } = concurrency;
    if (trial.isServed) concurrency.served(trial, Math.min(settings.failureByTimeoutS, settings.deadlineS));
    else if (trial.kind === 'timeout') concurrency.timedOut(trial, trial.order < this.#history.servedOrder);
    if (concurrency.limit !== limit) this.#reason = concurrency.reason;
  }

  /** The remedy that is to act on a failure. A new finding makes one, and so does a lone request to wait. */
  #remedyFor(trial: Trial, failure: Failure): Remedy | undefined {
    const scope = trial.scope!;
    const nowS = (this.#failedAtS = trial.endedAtS);
    if (failure.kind === 'unavailable' && trial.order > this.#history.servedOrder) {
      this.#unavailable ??= { sinceS: nowS, firstOrder: trial.order };
    }
    if (trial.isInVain) return this.#pauseFor(trial, failure);
    const isMistaken = (each: Restraint): boolean =>
      each instanceof Remedy && each.trouble === failure.kind && each.isUnproven && this.#isByUser(each.scope, trial);
    this.#drop(isMistaken, nowS, 'only some users fail');
    const acting = this.#remedies.filter((each) => each.isActing && each.trouble === failure.kind);
    const own = narrowest(acting.filter((each) => covers(each.scope, scope) && each.explains(failure)));
    // One refusal is enough beside those that other processes have had.
    const shared = own ? undefined : this.#fleetPaceOver(scope, failure);
    const joined = shared && !this.#isByUser(shared.scope, trial) ? this.#join(shared, scope, nowS) : undefined;
    if (joined?.explains(failure)) return joined;
    const others = acting.filter((each) => !covers(each.scope, scope));
    const isCleared = this.#clearedOf(trial);
    const mayShareLimit = (other: Remedy): boolean =>
      other.mayShareLimitWith(scope, failure, nowS) && !isCleared(commonScope(other.scope, scope));
    const kin = own ? [] : others.filter(mayShareLimit);
    // Retries that pile up may be the first sign of a limit. Under a hold, they are no sign of a narrower or wider one.
    if (own && trial.isSuspect) return own;
    const trials = this.#history.upTo(trial).filter(({ isSuspect }) => !(own && isSuspect));
    const finding =
      findTrouble(trials, this.#history.inFlight, own?.scope, scopesOf(others), isCleared) ??
      (own
        ? undefined
        : (findOverflow(trials, scopesOf(kin.filter((each) => !each.outage))) ?? findFullServer(trials)));

    // While nothing gets through, nothing can show that the trouble is narrower than it was thought to be.
    if (!finding || isCleared(finding.scope) || (own?.outage && covers(own.scope, finding.scope))) {
      return own ?? this.#pauseFor(trial, failure);
    }
    const remedy = this.#remedyAt(scopesOf(kin).reduce(commonScope, finding.scope), failure.kind, nowS);
    if (!remedy.isActing) {
      remedy.engage(finding, trial, failure);
      if (remedy.clearsScope) return own;
      this.#drop((each) => each instanceof Remedy && remedy.supersedes(each, nowS), nowS, 'the trouble is wider');
    }
    return remedy;
  }

  /** The remedy that keeps a lone request to wait. A stray 503 among successes speaks for its own call alone. */
  #pauseFor({ scope, endedAtS }: Trial, { kind, retryAfterS }: Failure): Remedy | undefined {
    const isForOthersToo = retryAfterS && (kind === 'throttled' || !this.#history.servedOrder);
    return isForOthersToo ? this.#remedyAt(scope!, kind, endedAtS) : undefined;
  }

  /** Tells the scopes that are too wide to blame for a failure, because those in them belong to single calls or users. */
  #clearedOf(failed: Trial): (suspect: Scope) => boolean {
    const cleared = this.#remedies.filter((each) => each.clearsScope && each.trouble === failed.kind);
    return (suspect) => cleared.some(({ scope }) => covers(suspect, scope)) || this.#isByUser(suspect, failed);
  }

  /** Whether a scope over all users would hold them for the trouble of some. */
  #isByUser(suspect: Scope, failed: Trial): boolean {
    if (suspect.who !== undefined || !failed.isIn(suspect)) return false;
    return showStuckUsers(this.#history.upTo(failed).filter((trial) => trial.isIn(suspect)));
  }

  #remedyAt(scope: Scope, trouble: Trouble, nowS: number): Remedy {
    const known = this.#remedies.find((each) => each.trouble === trouble && sameScope(each.scope, scope));
    if (known) return known;
    this.#makeRoom(this.#remedies, nowS);
    const remedy = new Remedy(scope, trouble, this.#surroundings, this.#history, nowS);
    this.#remedies.push(remedy);
    return remedy;
  }

  /** The quota that an announcement belongs to. It widens when another route is seen to count it down too. */
  #quotaFor(scope: Scope, allowance: Allowance, nowS: number): Quota {
    const known = narrowest(this.#quotas.filter((each) => covers(each.scope, scope) && each.accepts(scope, allowance)));
    if (known) return known;
    const kin = this.#quotas.filter((each) => each.isSharedWith(scope, allowance, nowS));
    const wider = kin.reduce((all, each) => commonScope(all, each.scope), routeScopeOf(scope));
    const quota = new Quota(wider, allowance, this.#history.within(wider), this.#surroundings.exchange(), nowS);
    for (const each of kin) quota.absorb(each);
    this.#drop((each) => kin.includes(each as Quota), nowS, '');
    this.#makeRoom(this.#quotas, nowS);
    this.#quotas.push(quota);
    return quota;
  }

  #advise(applicant: Applicant, trial: Trial, failure: Failure, remedy: Remedy | undefined, nowS: number): Advice {
    const isLastAttempt = applicant.attempts > applicant.settings.maxRetryCount;
    const isStuck = trial.isStuck && isLastAttempt && !applicant.chosenPatienceS();
    const isAtOnset = !remedy?.outage && trial.startedAtS <= (this.#unavailable?.sinceS ?? Infinity);
    const isHarmful = isAtOnset && trial.mayCauseOutages(this.#history.servedOrder);
    if (isStuck || isHarmful || this.#isHopeless(trial, remedy)) return { ...NO_ADVICE, isHopeless: true };
    const wasOvertaken = this.#history.servedOrder > (trial.setback?.firstOrder ?? Infinity);
    const hasWorked = this.#history.servedOrder > 0 || !!this.#fleetPaceOver(trial.scope!, failure);
    const { outage } = remedy ?? {};
    const paced = !!remedy && remedy.reqPerS < Infinity;
    const patientUntilS = this.#patientUntilS(applicant, trial, failure, remedy);
    const isLoad = failure.kind === 'unavailable' && this.#looksLikeLoad(trial, failure);
    const isPassing = isLastAttempt && isLoad;
    const isBusy = failure.kind === 'throttled' || paced || isPassing;
    const isShut = remedy?.circuit.state === 'open' && outage?.hasOutlasted(applicant);
    const isExcused = (isBusy && hasWorked) || !!failure.retryAfterS || (!!outage && nowS < patientUntilS);
    return {
      isHopeless: false,
      excuses: isExcused ? MOST_EXCUSES[paced && wasOvertaken ? 'overtaken' : 'usual'] : 0,
      paced: paced || isPassing,
      isPromising: isLoad || this.#history.isStray(trial),
      isOneOfMany: this.#remedies.some(({ scope }) => scope.who !== undefined && scope.who !== trial.scope!.who),
      patientUntilS,
      servedAtS: failure.retryAfterS ? this.#alikeServedAtS(trial) : Infinity,
      shutUntilS: isShut ? remedy.circuit.untilS : -Infinity,
    };
  }

  /** Later calls were served, no retry around this one has been, and its own user or route has never had room. */
  #isHopeless({ kind, scope, setback }: Trial, own: Remedy | undefined): boolean {
    if (!setback || this.#history.servedOrder < setback.firstOrder) return false;
    if (own && (own.servedAtS > -Infinity || own.outage?.mayBeFull)) return false;
    return this.#remedies.some(
      (each) => each.retriesAreHopeless && each.trouble === kind && covers(each.scope, scope!),
    );
  }

  /** When a call of the same route, or under the same hold, was last served. */
  #alikeServedAtS(trial: Trial): number {
    const holds = this.#remedies.filter((each) => each.trouble === trial.kind && trial.isIn(each.scope));
    return Math.max(this.#history.servedAtS(routeScopeOf(trial.scope!)), ...holds.map(({ servedAtS }) => servedAtS));
  }

  /** Load that is too little to earn a pace: retries have got through on this route, or the server was at its fullest. */
  #looksLikeLoad(trial: Trial, { answered }: Failure): boolean {
    const retriesHelp = this.#history.within(routeScopeOf(trial.scope!)).some((each) => each.isRetry && each.isServed);
    return (retriesHelp && !!answered) || metFewSlots(trial, this.#history.upTo(trial).reverse());
  }

  /** Until when a failed call goes on trying, however many attempts that takes. */
  #patientUntilS(
    applicant: Applicant,
    { setback }: Trial,
    { kind, retryAfterS }: Failure,
    remedy: Remedy | undefined,
  ): number {
    const chosenS = applicant.chosenPatienceS();
    const outage = remedy?.outage;
    // A limit that does not say how long it lasts is waited out too, where it has let calls through before.
    const isWindow = kind === 'throttled' && !retryAfterS && outage?.mayBeFull;
    if (kind === 'fault' || chosenS === 0 || !(kind === 'unavailable' || isWindow || chosenS)) return -Infinity;
    if (outage) return outage.isWorthWaitingFor(applicant) ? outage.patientUntilS(applicant) : -Infinity;
    // A call or two are too few for a finding, but if nothing else has got through either, the server is away.
    const run = this.#unavailable;
    if (!run || this.#history.servedOrder > (setback?.lastOrder ?? 0)) return -Infinity;
    return run.sinceS + (chosenS ?? (this.#history.servedOrder ? applicant.settings.patienceS : 0));
  }

  #makeRoom(restraints: readonly Restraint[], nowS: number): void {
    if (restraints.length < MOST_RESTRAINTS) return;
    // One that clears a scope keeps all the narrow ones in it from being taken for a wide one.
    const worth = (each: Restraint): number => (each instanceof Remedy && each.clearsScope ? Infinity : each.lapsesAtS);
    const stalest = restraints.reduce((one, other) => (worth(other) < worth(one) ? other : one));
    this.#drop((each) => each === stalest, nowS, 'too many holds');
  }

  #drop(chosen: (restraint: Restraint) => boolean, nowS: number, reason: string): void {
    const dropped = [...this.#remedies, ...this.#quotas].filter(chosen);
    if (!dropped.length) return;
    for (const each of dropped) {
      if (each instanceof Remedy) each.endOutage(nowS, reason);
      each.revise();
    }
    this.#remedies = this.#remedies.filter((each) => !dropped.includes(each));
    this.#quotas = this.#quotas.filter((each) => !dropped.includes(each));
  }
}
