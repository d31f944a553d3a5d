import type { Applicant } from '../admission.ts';

/** How many attempts are looked back on. */
const DEPTH = 64;
/** One turn in so many goes by arrival alone, so that a crowd of one-off users cannot shut out a regular one. */
const OPEN_ONE_IN = 3;

/** Who has had the latest attempts under a hold on all users, so that those who have had fewest can go next. */
export class Turns {
  readonly #latest: (string | undefined)[] = [];
  readonly #counts = new Map<string | undefined, number>();
  readonly #setApart = new WeakSet<Applicant>();
  #taken = 0;

  /** Whether a call waits in its user's own lane. It stays there, since it would rejoin the others at the back. */
  setsApart(applicant: Applicant): boolean {
    if (this.#takenBy(applicant.scope().who)) this.#setApart.add(applicant);
    return this.#setApart.has(applicant);
  }

  /** The turns that count against a user for the next one. */
  against(who: string | undefined): number {
    return this.#taken % OPEN_ONE_IN ? this.#takenBy(who) : 0;
  }

  take(who: string | undefined): void {
    this.#taken++;
    this.#latest.push(who);
    this.#add(who, 1);
    if (this.#latest.length > DEPTH) this.#add(this.#latest.shift(), -1);
  }

  /** One turn is no sign of a backlog, and counts as none. */
  #takenBy(who: string | undefined): number {
    const count = this.#counts.get(who) ?? 0;
    return count > 1 ? count : 0;
  }

  #add(who: string | undefined, change: number): void {
    const count = (this.#counts.get(who) ?? 0) + change;
    if (count) this.#counts.set(who, count);
    else this.#counts.delete(who);
  }
}
