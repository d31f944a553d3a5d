/** How many attempts are looked back on. */
const DEPTH = 64;

/** Who has had the latest attempts under a hold on all users, so that those who have had fewest can go next. */
export class Turns {
  readonly #latest: (string | undefined)[] = [];
  readonly #counts = new Map<string | undefined, number>();

  /** One turn is no sign of a backlog, and counts as none. */
  takenBy(who: string | undefined): number {
    const count = this.#counts.get(who) ?? 0;
    return count > 1 ? count : 0;
  }

  take(who: string | undefined): void {
    this.#latest.push(who);
    this.#add(who, 1);
    if (this.#latest.length > DEPTH) this.#add(this.#latest.shift(), -1);
  }

  #add(who: string | undefined, change: number): void {
    const count = (this.#counts.get(who) ?? 0) + change;
    if (count) this.#counts.set(who, count);
    else this.#counts.delete(who);
  }
}
