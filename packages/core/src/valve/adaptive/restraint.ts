import type { Applicant, Refusal, Wait } from '../admission.ts';
import type { Hold } from '../events.ts';
import { covers, describeScope, type Scope } from '../scope.ts';
import { Bystanders } from './bystanders.ts';
import type { Trial } from './trial.ts';

/** A restraint that has had nothing to do for this long lapses. */
const QUIET_S = 10;

let lastId = 0;

/** Whatever the controller keeps for one scope. People see it as a hold. */
export abstract class Restraint {
  readonly id = ++lastId;
  readonly scope: Scope;
  protected readonly bystanders: Bystanders;
  #revision = 0;
  #busyUntilS: number;

  constructor(scope: Scope, mostMistakes: number, nowS: number) {
    this.scope = scope;
    this.bystanders = new Bystanders(scope, mostMistakes);
    this.#busyUntilS = nowS;
  }

  /** Whether a call that it applies to has to wait, or is refused. */
  abstract check(applicant: Applicant, nowS: number): Wait | Refusal | undefined;
  /** An attempt that it applies to starts, after `waitedS` in the queue. */
  abstract start(trial: Trial, waitedS: number): void;
  abstract holdsAt(nowS: number): Hold[];

  appliesTo(applicant: Applicant): boolean {
    const scope = applicant.scope();
    return covers(this.scope, scope) && !this.bystanders.isSpared(scope);
  }

  /** Goes up whenever `check` might give another answer than before. */
  get revision(): number {
    return this.#revision;
  }

  get lapsesAtS(): number {
    return this.#busyUntilS + QUIET_S;
  }

  revise(): void {
    this.#revision++;
  }

  protected keepUntil(atS: number): void {
    this.#busyUntilS = Math.max(this.#busyUntilS, atS);
  }

  protected describe(kind: Hold['kind'], reason: string, figures: Partial<Hold>): Hold {
    return { kind, scope: describeScope(this.scope), reason, ...figures };
  }
}
