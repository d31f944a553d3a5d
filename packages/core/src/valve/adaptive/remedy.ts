import { type Applicant, type LastFailure, type Refusal, refusal, type Wait } from '../admission.ts';
import type { Hold } from '../events.ts';
import { type Circuit, type CircuitListener, createCircuit } from '../mechanisms/circuit.ts';
import type { EngineSettings } from '../options.ts';
import { covers, isOneEndpoint, routeOf, type Scope } from '../scope.ts';
import { type Failure, isFailure, outcomeOf, type Trouble, type Verdict } from '../verdict.ts';
import { type Finding, spansUsers } from './diagnosis.ts';
import { CONVINCING } from './evidence.ts';
import type { History, Trial } from './history.ts';
import { Outage, type Temper } from './outage.ts';
import { Pace } from './pace.ts';
import { Pause } from './pause.ts';
import { Restraint } from './restraint.ts';

/** What the controller is told of its valve, and tells it. */
export interface Surroundings extends Temper {
  readonly settings: EngineSettings;
  mayOpen(nowS: number): boolean;
  readonly onCircuit: CircuitListener;
  onPause(durationS: number, reason: string, route: string): void;
}

/** How many bystanders may turn out to share the trouble. Refusing one wrongly is worse than slowing it down. */
const MOST_MISTAKES = { throttled: 4, other: 12 };
/** An open circuit cannot tell a few broken items from a broken route. It lets this many calls through, then one in ten. */
const FIRST_SCOUTS = 3;
const SCOUTS_PER_REFUSAL = 0.1;
const LEAST_RUN = 3;
/** A pace that makes calls wait longer than this is still needed. */
const NOTABLE_WAIT_S = 0.1;
const LONGEST_PROBE_WAIT_S = 5;

/** What is done about one kind of trouble in one scope: a pause, a pace, and in an outage a stall and then a circuit. */
export class Remedy extends Restraint {
  readonly trouble: Trouble;
  readonly circuit: Circuit;
  readonly #surroundings: Surroundings;
  readonly #history: History;
  readonly #pause = new Pause();
  #pace: Pace | undefined;
  #outage: Outage | undefined;
  /** The circuit's probes that are in flight. */
  readonly #probes = new Set<Trial>();
  /** How many attempts had been sent when the trouble was found. Until then there is only a pause. */
  #foundAtOrder = Infinity;
  #noise = 0;
  #scouts = FIRST_SCOUTS;
  #reason = '';
  #pauseReason = '';
  #lastFailure: LastFailure | undefined;
  #servedAtS = -Infinity;

  constructor(scope: Scope, trouble: Trouble, surroundings: Surroundings, history: History, nowS: number) {
    super(scope, trouble === 'throttled' ? MOST_MISTAKES.throttled : MOST_MISTAKES.other, nowS);
    this.trouble = trouble;
    this.#surroundings = surroundings;
    this.#history = history;
    this.circuit = createCircuit(surroundings.settings, (circuit, ...change) => {
      this.#probes.clear();
      if (circuit.state === 'closed') this.#outage = this.#pace = undefined;
      else if (circuit.state === 'open') this.keepUntil(circuit.untilS);
      this.revise();
      surroundings.onCircuit(circuit, ...change);
    });
  }

  get isEngaged(): boolean {
    return this.#foundAtOrder < Infinity;
  }

  /** Whether a new finding in its scope would add anything. */
  get isActing(): boolean {
    return (
      !!(this.#pace ?? this.#outage) ||
      (this.isEngaged && this.trouble !== 'throttled' && this.trouble !== 'unavailable')
    );
  }

  get outage(): Outage | undefined {
    return this.#outage;
  }

  get reqPerS(): number {
    return this.#outage ? Infinity : (this.#pace?.reqPerS ?? Infinity);
  }

  get servedAtS(): number {
    return this.#servedAtS;
  }

  /** Whether a failure within the scope is this trouble, and not some other that needs a remedy of its own. */
  explains({ kind, retryAfterS = 0 }: Failure): boolean {
    return kind === this.trouble && !(this.isEngaged && this.#pause.isForeign(retryAfterS));
  }

  /** One limit over all that a user does is likelier than several, unless the server's words say otherwise. */
  mayShareLimitWith({ who }: Scope, { kind, retryAfterS = 0 }: Failure, nowS: number): boolean {
    const isSameUser = kind !== 'throttled' || who === this.scope.who;
    const isSamePause = this.#pause.agreesWith(retryAfterS, nowS);
    const isFull = !this.#outage || kind === 'throttled' || this.#outage.mayBeFull;
    return !!this.#pace && this.circuit.state === 'closed' && isSameUser && isSamePause && isFull;
  }

  /** Whether a narrower remedy has become needless. A longer pause than this one's still stands. */
  supersedes(other: Remedy, nowS: number): boolean {
    const isWithin = other !== this && other.trouble === this.trouble && covers(this.scope, other.scope);
    return isWithin && other.#pause.untilS <= Math.max(this.#pause.untilS, nowS) + 1.5;
  }

  /** A call that could not be repeated also waits out an outage that may be wider than it is known to be. */
  override appliesTo(applicant: Applicant): boolean {
    if (super.appliesTo(applicant)) return true;
    const outage = this.#outage;
    if (!outage?.isTotal || this.circuit.state !== 'closed' || this.trouble !== 'unavailable') return false;
    return !isOneEndpoint(this.scope) && outage.endangers(applicant) && !outage.hasOutlasted(applicant);
  }

  check(applicant: Applicant, nowS: number): Wait | Refusal | undefined {
    const paused = this.#checkPause(applicant, nowS);
    if (paused) return paused;
    if (this.circuit.state === 'closed' && nowS >= (this.#outage?.probeAcceptedAtS ?? Infinity))
      this.#outage = undefined;
    if (this.#outage) return this.#checkOutage(this.#outage, applicant, nowS);
    const forS = this.#pace ? this.#pace.nextAtS - nowS : 0;
    return forS > 0 ? { answer: 'wait', reason: 'reqPerS', forS, hold: this.#paceHold() } : undefined;
  }

  start(trial: Trial, waitedS: number): void {
    const { startedAtS } = trial;
    this.#pause.start(trial);
    this.#pace?.start(trial, waitedS);
    if (this.circuit.state === 'closed') this.#outage?.start(trial);
    else if (this.circuit.admits(startedAtS) && this.circuit.takeProbe(startedAtS)) {
      this.#probes.add(trial);
      this.#outage?.start(trial);
    } else this.#scouts--;
    if (waitedS > NOTABLE_WAIT_S) this.keepUntil(startedAtS + 1 / this.reqPerS);
    this.revise();
  }

  /** Acts on a finding. It starts as a stall, since until something is served nothing says that load is the cause. */
  engage({ failures, noise }: Finding, failure: Failure): void {
    const nowS = failures[0]!.endedAtS;
    this.#foundAtOrder = this.#history.sent;
    this.#noise = noise;
    const earlier = this.#history.within(this.scope);
    for (const trial of earlier) {
      if (trial.kind === this.trouble && trial.order >= failures.at(-1)!.order - 0)
        this.bystanders.blame(trial.scope!, false);
    }
    if (this.trouble === 'throttled' || this.trouble === 'unavailable') {
      this.#pace = new Pace(earlier, this.#history.sent, nowS);
    }
    this.#beginOutage(this.#runEndingIn(failures[0]!), failure);
    this.#obey(failures[0]!, failure, false);
  }

  /** Learns from any attempt that has ended. `isOwn` is true for a failure that this remedy is the one to act on. */
  finish(trial: Trial, verdict: Verdict, isOwn: boolean): void {
    const scope = trial.scope!;
    const nowS = trial.endedAtS;
    const failure = isFailure(verdict) && verdict.kind === this.trouble ? verdict : undefined;
    const isWithin = covers(this.scope, scope);
    const wasSpared = isWithin && trial.order > this.#foundAtOrder && this.bystanders.isSpared(scope);
    this.#pace?.slots.finish(trial);
    if (!isWithin || (wasSpared && !failure)) {
      if (wasSpared && verdict.kind === 'served') this.bystanders.acquit();
      if (this.#outage?.release(trial)) this.revise();
      return;
    }

    this.revise();
    if (this.#probes.delete(trial)) this.circuit.probeEnded(nowS, outcomeOf(verdict));
    if (failure) {
      this.keepUntil(nowS);
      this.bystanders.blame(scope, wasSpared);
      this.#reason = failure.reason ?? 'failures';
      this.#lastFailure = { who: scope.who, cause: failure.cause };
    }
    const wasOut = !!this.#outage;
    const isOver = this.#outage?.finish(trial, failure);
    if (verdict.kind === 'served') this.#onServed(trial, !!isOver);
    else if (failure && wasOut) this.#onFailureInOutage(trial, failure, isOwn);
    else if (failure && isOwn && !wasSpared) this.#onFailure(trial, failure);
  }

  /** A pause that the server asked of someone else. */
  impose(forS: number, reason: string, nowS: number): void {
    this.#pauseReason = reason;
    this.bystanders.spareNobody();
    if (this.#pause.extend(forS, nowS, Infinity, false)) this.#surroundings.onPause(forS, reason, routeOf(this.scope));
    this.keepUntil(nowS + forS);
    this.revise();
  }

  probeNow(nowS: number): void {
    this.#outage?.prompt();
    if (this.circuit.state !== 'closed') this.circuit.hurry(nowS);
    this.revise();
  }

  endOutage(nowS: number, reason: string): void {
    if (this.#outage) this.#outage = this.#pace = undefined;
    this.circuit.close(nowS, reason);
    this.revise();
  }

  holdsAt(nowS: number): Hold[] {
    const holds = nowS < this.#pause.untilS ? [this.#pauseHold(nowS)] : [];
    if (this.#outage) holds.push(this.#outageHold(this.#outage, nowS));
    else if (this.#pace) holds.push(this.#paceHold());
    return holds;
  }

  #checkPause(applicant: Applicant, nowS: number): Wait | Refusal | undefined {
    const forS = this.#pause.untilS - nowS;
    if (forS <= 0) return undefined;
    const hold = this.#pauseHold(nowS);
    const longestS = applicant.longestPauseS();
    if (forS <= longestS) return { answer: 'wait', reason: 'paused', forS, hold, certain: true };
    return nowS < this.#pause.testableAtS(longestS) ? refusal('paused', forS, hold) : undefined;
  }

  #checkOutage(outage: Outage, applicant: Applicant, nowS: number): Wait | Refusal | undefined {
    const isOpen = this.circuit.state !== 'closed';
    const { probingSinceS } = outage;
    const closedTurnAtS = probingSinceS === undefined ? outage.nextProbeAtS(applicant) : outage.probeAcceptedAtS;
    if (isOpen ? this.circuit.admits(nowS) : nowS >= closedTurnAtS) return undefined;
    const turnAtS = isOpen ? this.circuit.untilS : closedTurnAtS;
    const hold = this.#outageHold(outage, nowS);
    const waitUntil = (atS: number): Wait => ({ answer: 'wait', reason: 'paused', forS: atS - nowS, hold });

    const hasOutlasted = outage.hasOutlasted(applicant);
    if (!hasOutlasted && !isOpen && !outage.patienceS(applicant)) return undefined;
    if (probingSinceS !== undefined) {
      // Whoever has any patience waits for the probe that is out, though not for one that hangs.
      const forProbeS = Math.min(applicant.chosenPatienceS() ?? applicant.settings.patienceS, LONGEST_PROBE_WAIT_S);
      const untilS = Math.max(outage.patientUntilS(applicant), probingSinceS + forProbeS);
      if (nowS < untilS) return waitUntil(Math.min(untilS, turnAtS));
    } else if (!hasOutlasted) return waitUntil(turnAtS);

    if (!isOpen && !this.#surroundings.mayOpen(nowS)) return undefined;
    if (isOpen && this.bystanders.isUntried(applicant.scope())) {
      if (this.#scouts >= 1) return undefined;
      this.#scouts += SCOUTS_PER_REFUSAL;
    }
    return refusal('circuit', turnAtS - nowS, hold, this.#lastFailure);
  }

  #onServed(trial: Trial, endsOutage: boolean): void {
    this.#servedAtS = trial.endedAtS;
    this.#pause.served(trial);
    this.#pace?.served(trial);
    if (this.#pace?.isNeedless) this.#pace = undefined;
    if (!endsOutage) return;
    if (this.circuit.state === 'closed') this.#outage = undefined;
    else if (this.circuit.state === 'open') this.circuit.close(trial.endedAtS, 'another call succeeded', true);
  }

  #onFailure(trial: Trial, failure: Failure): void {
    if (trial.order <= this.#foundAtOrder && this.isEngaged) return this.#obey(trial, failure, false);
    const run = this.#runEndingIn(trial);
    const sinceCut = run.filter(({ order }) => order > (this.#pace?.cutOrder ?? this.#foundAtOrder));
    const noise = this.#pace ? Math.max(this.#pace.noise, 0.02) : this.#noise;
    const leastRun = Math.max(LEAST_RUN, CONVINCING / -Math.log(noise));
    const isEveryones = this.scope.who === undefined;
    const concernsAll = !isEveryones || spansUsers(run);
    if (concernsAll && run.length >= leastRun) this.#obey(trial, failure, false);
    else if (!isEveryones && this.#pause.trustsLoneRefusal) this.#obey(trial, failure, true);
    if (concernsAll && sinceCut.length >= leastRun) this.#beginOutage(run, failure);
    this.#pace?.refused(trial, this.#history.sent, () => this.#history.within(this.scope));
  }

  #onFailureInOutage(trial: Trial, failure: Failure, isOwn: boolean): void {
    const { endedAtS } = trial;
    const outage = this.#outage!;
    if (isOwn) this.#obey(trial, failure, false);
    const isDue = this.circuit.state === 'closed' && outage.hasOutlasted(this.#surroundings);
    if (isDue && this.#surroundings.mayOpen(endedAtS))
      this.circuit.open(endedAtS, `${outage.failures} failures in a row`);
  }

  #beginOutage(run: readonly Trial[], failure: Failure): void {
    this.#outage = new Outage(this.scope, run, failure, this.#history);
    this.#scouts = FIRST_SCOUTS;
  }

  #obey(trial: Trial, { retryAfterS, reason }: Failure, isLone: boolean): void {
    if (!retryAfterS) return;
    const { endedAtS, order } = trial;
    this.#pauseReason = `${reason} with Retry-After`;
    this.keepUntil(endedAtS + retryAfterS);
    if (!this.#pause.extend(retryAfterS, endedAtS, order, isLone)) return;
    this.#surroundings.onPause(retryAfterS, 'Retry-After', routeOf(this.scope));
  }

  /** This failure and those sent straight before it in the scope, newest first. */
  #runEndingIn(trial: Trial): Trial[] {
    const run: Trial[] = [];
    for (const earlier of this.#history.upTo(trial)) {
      if (earlier.scope && !covers(this.scope, earlier.scope)) continue;
      if (earlier.kind === this.trouble) run.push(earlier);
      else if (!earlier.kind || earlier.kind === 'served') break;
    }
    return run;
  }

  #pauseHold(nowS: number): Hold {
    return this.describe('pause', this.#pauseReason, { forS: this.#pause.untilS - nowS });
  }

  #paceHold(): Hold {
    return this.describe('pace', `${this.#reason} under load`, { reqPerS: this.#pace!.reqPerS });
  }

  #outageHold(outage: Outage, nowS: number): Hold {
    const { state, untilS } = this.circuit;
    const endsAtS = state === 'closed' ? outage.patientUntilS(this.#surroundings) : state === 'open' ? untilS : nowS;
    const reason = `${this.#reason}, ${outage.failures} in a row`;
    return this.describe(state === 'closed' ? 'stall' : 'circuit', reason, { forS: Math.max(0, endsAtS - nowS) });
  }
}
