import { CONVINCING, weightsFor } from './evidence.ts';
import { Flakiness } from './flakiness.ts';

/** Roughly how many attempts the estimate rests on. */
const MEMORY = 40;
/** A few attempts say little, so this many good ones are assumed beside them. */
const ASSUMED_ATTEMPTS = 8;
/** A failure that has faded to less than this is forgotten. */
const FADED = 0.4;
const TELLING_BLIPS = 2;
const LEAST_SHARE = 0.02;
/** The most that is believed once slowing down has proved useless. */
const MOST_HEAVY_SHARE = 0.85;
/** A wrong cut costs less than a wrong hold, so it takes less. */
const ENOUGH = 0.8 * CONVINCING;

/**
 * The failures under a pace that load does not cause. They are known by coming at a rate that the server has kept up
 * before. While there are none, any failure above that rate means overload; otherwise it takes more than their share.
 */
export class Noise {
  readonly #mostShare: number;
  readonly #flakiness = new Flakiness();
  #failures: number;
  #attempts: number;
  #evidence = 0;
  /** Since the last cut: the failures at a proven rate after which the server went on serving. */
  #blips = 0;
  #lastFailed = false;

  constructor(knownShare: number, mostShare: number) {
    this.#mostShare = mostShare;
    this.#attempts = knownShare && MEMORY / 2;
    this.#failures = knownShare * (this.#attempts + ASSUMED_ATTEMPTS);
  }

  /** A generous estimate, since one that is too low leads to cuts that cannot help. */
  get share(): number {
    if (this.#failures < FADED) return 0;
    return Math.min(
      this.isHeavy ? MOST_HEAVY_SHARE : this.#mostShare,
      (this.#failures + Math.sqrt(this.#failures) / 2) / (this.#attempts + ASSUMED_ATTEMPTS),
    );
  }

  /** Whether the server fails so often, at any rate, that it took a pace to tell that from overload. */
  get isHeavy(): boolean {
    return this.#flakiness.isHeavy;
  }

  /** Whether the last cut has plainly not helped. */
  get isPlain(): boolean {
    return this.#blips >= TELLING_BLIPS;
  }

  /** Takes note of an attempt. Returns whether it shows overload. One failure cannot if it `mayBeStuck`. */
  weigh(failed: boolean, atProvenRate: boolean, mayBeStuck = false): boolean {
    const weights = weightsFor(Math.max(this.share, LEAST_SHARE));
    this.#evidence = Math.max(0, this.#evidence + (failed ? weights.failed : weights.other));
    if (this.#flakiness.note(failed, atProvenRate)) this.#startOver();
    if (atProvenRate || this.isHeavy) {
      if (this.#lastFailed && !failed) this.#blips++;
      this.#lastFailed = failed;
      this.#failures += +failed - this.#failures / MEMORY;
      this.#attempts += 1 - this.#attempts / MEMORY;
    }
    return failed && (this.#evidence >= ENOUGH || !(this.share || mayBeStuck));
  }

  /** The pace has been cut. If that was at a proven rate, the server has changed, and its failures were no noise. */
  restart(atProvenRate: boolean): void {
    this.#evidence = this.#blips = 0;
    this.#lastFailed = false;
    this.#flakiness.noteCut();
    if (atProvenRate && !this.isHeavy) this.#failures = this.#attempts = 0;
  }

  /** The flakiness has turned out to be heavy, or not to be so after all. Its short sample counts double. */
  #startOver(): void {
    const { failures, attempts } = this.#flakiness.sample;
    this.#failures = 2 * failures;
    this.#attempts = 2 * attempts;
    this.#evidence = 0;
    this.#blips = this.isHeavy ? TELLING_BLIPS : 0;
  }
}
