/** How many attempts at a proven rate are looked back on. */
const DEPTH = 20;
/** Among them, this share of failures, in this many runs that a success ended, is not what a limit gives. */
const TELLING = { share: 0.35, runs: 2 };

/**
 * A server that fails a third of its requests or more looks overloaded at first. But it fails as often at a rate that it
 * has been seen to keep up, which a limit would let through.
 */
export class Flakiness {
  /** Whether each of the latest attempts at a proven rate failed, oldest first. */
  #latest: boolean[] = [];
  #mistakes = 0;
  #isHeavy = false;

  get isHeavy(): boolean {
    return this.#isHeavy;
  }

  /** What showed it to be heavy. */
  get sample(): { failures: number; attempts: number } {
    return { failures: this.#latest.filter(Boolean).length, attempts: this.#latest.length };
  }

  /** Takes note of an attempt at a proven rate. */
  note(failed: boolean): void {
    this.#latest = [...this.#latest, failed].slice(-DEPTH);
    const { failures, attempts } = this.sample;
    const runs = this.#latest.filter((each, at, all) => !each && all[at - 1]).length;
    this.#isHeavy = runs >= TELLING.runs + this.#mistakes && failures >= TELLING.share * attempts;
  }

  /** More failed as the pace rose, so there is a limit after all. The next verdict takes more. */
  disprove(): void {
    this.#isHeavy = false;
    this.#latest = [];
    this.#mistakes++;
  }
}
