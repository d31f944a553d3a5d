import { extended, keepsFailing, type Sample } from './sample.ts';

/** At a proven rate, this share of failures, in this many runs, is not what a limit gives. */
const TELLING = { share: 0.35, runs: 2 };

/**
 * A server that fails a third of its requests or more looks overloaded at first. But it fails as often at a rate that it
 * has been seen to keep up, which a limit would let through.
 */
export class Flakiness {
  #sample: Sample = [];
  #mistakes = 0;
  #isHeavy = false;

  get isHeavy(): boolean {
    return this.#isHeavy;
  }

  /** What showed it to be heavy. */
  get sample(): Sample {
    return this.#sample;
  }

  /** Takes note of an attempt at a proven rate. */
  note(failed: boolean): void {
    this.#sample = extended(this.#sample, failed);
    this.#isHeavy = keepsFailing(this.#sample, TELLING.share, TELLING.runs + this.#mistakes);
  }

  /** No limit explains the failures in this sample. */
  prove(sample: Sample): void {
    this.#isHeavy = true;
    this.#sample = sample;
  }

  /** More failed as the pace rose, so there is a limit after all. The next verdict takes more. */
  disprove(): void {
    this.#isHeavy = false;
    this.#sample = [];
    this.#mistakes++;
  }
}
