import type { Applicant } from '../admission.ts';
import { covers, type Scope } from '../scope.ts';
import type { Verdict } from '../verdict.ts';

/** The sums of surprise from which a call may be failing for a cause of its own, probably is, and is given up on. */
export const SUSPICION = { slight: 0.4, firm: 2, stuck: 4.5 };

/** Any call may be under way as one outage begins. */
const TELLING_ONSETS = 2;

/** How a call has failed so far: since when, in which attempts, and how much that says against it. */
export interface Setback {
  readonly sinceS: number;
  readonly firstOrder: number;
  readonly lastOrder: number;
  readonly suspicion: number;
  readonly hasCausedCut: boolean;
  readonly onsets: number;
}

/** One attempt, as the controller remembers it. */
export class Trial {
  /** Its place in the order sent, from 1. */
  readonly order: number;
  readonly startedAtS: number;
  /** How many attempts were in flight as it started, itself included. */
  readonly load: number;
  /** Which of its call's attempts it is, from 1. */
  readonly attempt: number;
  readonly setback: Setback | undefined;
  /** What its failure says against its own call. */
  surprise = 0;
  /** It failed on a route where some calls never get through. */
  isAmongStuck = false;
  /** Its route has served nothing for longer than a wait is likely to help, so its call is taken to be stuck. */
  isInVain = false;
  /** It was sent ahead of a pace to test it, so its failure is no news. */
  isInVolley = false;
  /** A pace was cut for this failure, or for an earlier one of its call. */
  hasCausedCut: boolean;
  /** How many outages began while an attempt of its call was under way. */
  #onsets: number;
  #applicant: Applicant | undefined;
  #scope: Scope | undefined;
  #kind: Verdict['kind'] | undefined;
  #endedAtS = Infinity;
  #retryAfterS = 0;
  #longestPauseS = Infinity;
  #content: string | undefined;
  #onEnd: ((verdict: Verdict) => void)[] | undefined;

  constructor(applicant: Applicant, order: number, startedAtS: number, load: number, setback?: Setback) {
    this.#applicant = applicant;
    this.order = order;
    this.startedAtS = startedAtS;
    this.load = load;
    this.attempt = applicant.attempts + 1;
    this.setback = setback;
    this.hasCausedCut = !!setback?.hasCausedCut;
    this.#onsets = setback?.onsets ?? 0;
  }

  /** Its call, known by the order of that call's first attempt. */
  get call(): number {
    return this.setback?.firstOrder ?? this.order;
  }

  get isRetry(): boolean {
    return this.attempt > 1;
  }

  /** Only while it is in flight: what is remembered must keep no request alive. */
  get applicant(): Applicant {
    return this.#applicant!;
  }

  /** Unknown for a success that nobody asked about while it was in flight. */
  get scope(): Scope | undefined {
    return (this.#scope ??= this.#applicant?.scope());
  }

  /** `undefined` while it is in flight. */
  get kind(): Verdict['kind'] | undefined {
    return this.#kind;
  }

  get isServed(): boolean {
    return this.#kind === 'served';
  }

  /** Refusals are often quicker than answers, so an attempt that is still in flight counts as taken on. */
  get isAccepted(): boolean {
    return !this.#kind || this.isServed;
  }

  /** What its call's earlier failures say against that call. */
  get priorSuspicion(): number {
    return this.setback?.suspicion ?? 0;
  }

  get suspicion(): number {
    return this.priorSuspicion + this.surprise;
  }

  /** Whether its call may be stuck, so that this failure says nothing of the server. */
  get isSuspect(): boolean {
    return this.isAmongStuck && this.priorSuspicion >= SUSPICION.slight;
  }

  /** Whether more attempts than usual would be wasted on its call. */
  get isStuck(): boolean {
    return this.isInVain || (this.isAmongStuck && this.suspicion >= SUSPICION.stuck);
  }

  /** Its call's setback, now that it has failed too. */
  get nextSetback(): Setback {
    const { call, order, suspicion, hasCausedCut } = this;
    return {
      sinceS: this.setback?.sinceS ?? this.endedAtS,
      firstOrder: call,
      lastOrder: order,
      suspicion,
      hasCausedCut,
      onsets: this.#onsets,
    };
  }

  /** How long its call had been failing at that time; 0 for a first attempt. */
  failingForS(atS: number): number {
    return this.setback ? atS - this.setback.sinceS : 0;
  }

  get endedAtS(): number {
    return this.#endedAtS;
  }

  get tookS(): number {
    return this.#endedAtS - this.startedAtS;
  }

  get retryAfterS(): number {
    return this.#retryAfterS;
  }

  /** The longest wait that its call would have put up with, if it was asked to wait. */
  get longestPauseS(): number {
    return this.#longestPauseS;
  }

  /** A hash of what it sent, if it was asked to wait. */
  get content(): string | undefined {
    return this.#content;
  }

  isIn(scope: Scope): boolean {
    const own = this.scope;
    return !!own && covers(scope, own);
  }

  /** Whether outages have begun under its call more often than chance explains. */
  get isSeenAtOnsets(): boolean {
    return this.kind === 'unavailable' && this.#onsets >= TELLING_ONSETS;
  }

  /** Whether its call may be what crashes the server, which was back when the attempt of `servedOrder` was sent. */
  mayCauseOutages(servedOrder: number): boolean {
    const { onsets = 0, lastOrder = 0 } = this.setback ?? {};
    return this.kind === 'unavailable' && onsets >= TELLING_ONSETS && servedOrder > lastOrder;
  }

  /** An outage began while it was under way. By the time that shows, its call may have been retried among `trials`. */
  noteOnset(trials: readonly Trial[]): void {
    const onsets = (this.setback?.onsets ?? 0) + 1;
    for (const trial of trials) if (trial.call === this.call) trial.#onsets = onsets;
  }

  onEnd(callback: (verdict: Verdict) => void): void {
    (this.#onEnd ??= []).push(callback);
  }

  end(verdict: Verdict, nowS: number): void {
    const { kind, retryAfterS = 0 } = verdict;
    this.#onEnd?.splice(0).forEach((callback) => callback(verdict));
    if (retryAfterS) {
      this.#longestPauseS = this.applicant.longestPauseS();
      this.#content = this.applicant.content();
    }
    this.#applicant = undefined;
    this.#kind = kind;
    this.#endedAtS = nowS;
    this.#retryAfterS = retryAfterS;
  }
}
