const SAMPLES = 200;
const LEAST_SAMPLES = 20;
/** Hedges saved up in quiet times, and so the most that can go out together. */
const MOST_SAVED = 10;
/** After a failure, this many calls must succeed before the next hedge. */
const CALM_CALLS = 10;

/** What `hedge()` has seen of one origin. */
export class History {
  readonly #durationsS: number[] = [];
  #recorded = 0;
  #p95S = Infinity;
  /** In hundredths of a hedge, which keeps the sums exact. */
  #credit = 0;
  #callsUntilCalm = 0;

  /** Infinity until there are enough samples. */
  get p95S(): number {
    return this.#p95S;
  }

  earn(percentage: number): void {
    this.#credit = Math.min(this.#credit + percentage, MOST_SAVED * 100);
  }

  /** Takes one hedge from the budget, if there is one and the origin looks well. */
  spend(): boolean {
    if (this.#credit < 100 || this.#callsUntilCalm > 0) return false;
    this.#credit -= 100;
    return true;
  }

  recordFailure(): void {
    this.#callsUntilCalm = CALM_CALLS;
  }

  recordSuccess(durationS: number): void {
    this.#callsUntilCalm--;
    this.#durationsS[this.#recorded++ % SAMPLES] = durationS;
    // Sorting after every call would cost more than the rest of the layer.
    if (this.#recorded < LEAST_SAMPLES || this.#recorded % 10) return;
    const sorted = Float64Array.from(this.#durationsS).sort();
    this.#p95S = sorted[Math.ceil(sorted.length * 0.95) - 1]!;
  }
}
