import { append, createList, itemsOf, type Link, unlink } from '../../loop/list.ts';
import type { Applicant } from '../admission.ts';
import { covers, type Scope } from '../scope.ts';
import type { Verdict } from '../verdict.ts';

/** Most finished attempts that are remembered, beside all that are in flight. */
const MOST_REMEMBERED = 256;

/** One attempt, as the controller remembers it. */
export class Trial {
  /** Its place in the order sent, from 1. */
  readonly order: number;
  readonly startedAtS: number;
  /** How many attempts were in flight as it started, itself included. */
  readonly load: number;
  readonly all: Link<Trial>;
  readonly link: Link<Trial>;
  #applicant: Applicant | undefined;
  #scope: Scope | undefined;
  #kind: Verdict['kind'] | undefined;
  #endedAtS = Infinity;
  #retryAfterS = 0;
  #forgottenSuccesses = 0;

  constructor(applicant: Applicant, order: number, startedAtS: number, load: number, all: Link<Trial>) {
    this.#applicant = applicant;
    this.order = order;
    this.startedAtS = startedAtS;
    this.load = load;
    this.all = all;
    this.link = append<Trial>(all, this);
  }

  /** Only while it is in flight. */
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

  get endedAtS(): number {
    return this.#endedAtS;
  }

  get retryAfterS(): number {
    return this.#retryAfterS;
  }

  /** How many successes, sent between it and the next that is remembered, have been forgotten. */
  get forgottenSuccesses(): number {
    return this.#forgottenSuccesses;
  }

  forget(): void {
    const before = this.link.before.item;
    if (unlink(this.link) && before)
      before.#forgottenSuccesses += this.#forgottenSuccesses + +(this.#kind === 'served');
  }

  isIn(scope: Scope): boolean {
    const own = this.scope;
    return !!own && covers(scope, own);
  }

  end({ kind, retryAfterS = 0 }: Verdict, nowS: number): void {
    this.#applicant = undefined;
    this.#kind = kind;
    this.#endedAtS = nowS;
    this.#retryAfterS = retryAfterS;
  }
}

/** The latest attempts, in the order sent. Failures often come back sooner than successes, so no other order is fair. */
export class History {
  readonly #trials = createList<Trial>();
  /** A ring of those that have ended, which decides whose turn it is to be forgotten. */
  readonly #ended: Trial[] = [];
  #endedCount = 0;
  #sent = 0;
  #servedOrder = 0;

  /** How many attempts have been sent. */
  get sent(): number {
    return this.#sent;
  }

  /** The order of the last one sent that was served; 0 for a server that has never worked. */
  get servedOrder(): number {
    return this.#servedOrder;
  }

  start(applicant: Applicant, nowS: number, load: number): Trial {
    return new Trial(applicant, ++this.#sent, nowS, load, this.#trials);
  }

  /** Returns false for an attempt that belongs to an earlier history. */
  end(trial: Trial, verdict: Verdict, nowS: number): boolean {
    trial.end(verdict, nowS);
    if (trial.all !== this.#trials) return false;
    if (verdict.kind === 'served' && trial.order > this.#servedOrder) this.#servedOrder = trial.order;
    const slot = this.#endedCount++ % MOST_REMEMBERED;
    this.#ended[slot]?.forget();
    this.#ended[slot] = trial;
    return true;
  }

  within(scope: Scope): Trial[] {
    return itemsOf(this.#trials).filter((trial) => trial.isIn(scope));
  }

  /** When an attempt in this scope was last served, as far as is remembered. */
  servedAtS(scope: Scope): number {
    return Math.max(
      ...this.#ended.filter((trial) => trial.kind === 'served' && trial.isIn(scope)).map((trial) => trial.endedAtS),
    );
  }

  /** This attempt and those sent before it, newest first. */
  upTo(trial: Trial): Trial[] {
    const trials: Trial[] = [];
    for (let { link } = trial; link.item && trials.length < MOST_REMEMBERED; link = link.before) trials.push(link.item);
    return trials;
  }

  forgetFailures(): void {
    for (const trial of this.#ended) if (trial.kind !== 'served') trial.forget();
  }
}
