/** How many attempts at a proven rate are looked back on. */
const DEPTH = 20;
/** Among them, this share of failures, in this many runs that a success ended, is not what a limit gives. */
const TELLING = { share: 0.35, runs: 2 };
/** What shows that there is a limit after all: successes straight after a cut, or failures in a row. */
const DISPROOF = { servedAfterCut: 6, failedInRow: 12 };

/**
 * A server that fails a third of its requests or more looks overloaded at first. But it fails as often at a rate that it
 * has been seen to keep up, which a limit would let through.
 */
export class Flakiness {
  /** Whether each of the latest attempts at a proven rate failed, oldest first. */
  #latest: boolean[] = [];
  #isHeavy = false;
  /** It doubles with each mistake. */
  #runsNeeded = TELLING.runs;
  #servedAfterCut = -Infinity;
  #failedInRow = 0;

  get isHeavy(): boolean {
    return this.#isHeavy;
  }

  /** What showed it to be heavy. */
  get sample(): { failures: number; attempts: number } {
    return { failures: this.#latest.filter(Boolean).length, attempts: this.#latest.length };
  }

  /** Takes note of an attempt. Returns whether that has changed the verdict. */
  note(failed: boolean, atProvenRate: boolean): boolean {
    const wasHeavy = this.#isHeavy;
    this.#servedAfterCut = failed ? -Infinity : this.#servedAfterCut + 1;
    this.#failedInRow = failed ? this.#failedInRow + 1 : 0;
    if (wasHeavy) this.#reconsider();
    else if (atProvenRate) this.#addToSample(failed);
    return this.#isHeavy !== wasHeavy;
  }

  noteCut(): void {
    this.#servedAfterCut = 0;
  }

  #addToSample(failed: boolean): void {
    this.#latest = [...this.#latest, failed].slice(-DEPTH);
    const { failures, attempts } = this.sample;
    const runs = this.#latest.filter((each, at, all) => !each && all[at - 1]).length;
    this.#isHeavy = runs >= this.#runsNeeded && failures >= TELLING.share * attempts;
  }

  #reconsider(): void {
    if (this.#servedAfterCut !== DISPROOF.servedAfterCut && this.#failedInRow < DISPROOF.failedInRow) return;
    this.#isHeavy = false;
    this.#latest = [];
    this.#runsNeeded *= 2;
  }
}
