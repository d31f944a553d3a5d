import { refusalsFollowLoad } from './crowding.ts';
import { CONVINCING, weightsFor } from './evidence.ts';
import { Flakiness } from './flakiness.ts';
import { failuresIn, type Sample } from './sample.ts';
import type { Trial } from './trial.ts';

/** Roughly how many attempts the estimate rests on. Heavy noise counts those at any rate, and must not follow a new limit up. */
const MEMORY = { light: 40, heavy: 400 };
/** A few attempts say little, so this many good ones are assumed beside them. */
const ASSUMED_ATTEMPTS = 8;
/** A failure that has faded to less than this is forgotten. */
const FADED = 0.4;
const TELLING_BLIPS = 2;
const LEAST_SHARE = 0.02;
/** A share beyond this is likelier to come from a limit that has fallen. */
const MOST_HEAVY_SHARE = 0.8;
/** A wrong cut costs less than a wrong hold, so it takes less. */
const ENOUGH = 0.8 * CONVINCING;
/** Fewer failures than this, scattered among successes, may be the first signs of a limit. */
const LEAST_STEADY_RUNS = 20;

/**
 * The share of attempts that have long failed singly among successes, if there is one; or else 0. A small pool of workers
 * fails in that way at a limit too, as its own backoff slows it down. `trials` are oldest first.
 */
export function steadyNoiseAmong(trials: readonly Trial[], kind: Trial['kind']): number {
  const served = trials.filter((trial) => trial.isServed).length;
  const runs = trials.filter((trial, at) => trial.kind === kind && trials[at - 1]?.isServed).length;
  return runs >= LEAST_STEADY_RUNS && runs < served / 2 && !refusalsFollowLoad(trials, kind) ? runs / served : 0;
}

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
    this.#attempts = knownShare && MEMORY.light / 2;
    this.#failures = knownShare * (this.#attempts + ASSUMED_ATTEMPTS);
  }

  /** A generous estimate, since one that is too low leads to cuts that cannot help. */
  get share(): number {
    if (this.#failures < FADED) return 0;
    const share = (this.#failures + Math.sqrt(this.#failures) / 2) / (this.#attempts + ASSUMED_ATTEMPTS);
    return this.isHeavy ? share : Math.min(share, this.#mostShare);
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
    if (atProvenRate && !this.isHeavy) {
      this.#flakiness.note(failed);
      if (this.isHeavy) this.#startOver();
    }
    if (atProvenRate || this.isHeavy) this.#count(failed);
    if (this.isHeavy && this.share > MOST_HEAVY_SHARE) this.#retract();
    return failed && (this.#evidence >= ENOUGH || !(this.share || mayBeStuck));
  }

  /** No limit explains the failures in this sample. */
  prove(sample: Sample): void {
    this.#flakiness.prove(sample);
    this.#startOver();
  }

  /** The pace has been cut. If that was at a proven rate, the server has changed, and its failures were no noise. */
  restart(atProvenRate: boolean): void {
    this.#evidence = this.#blips = 0;
    this.#lastFailed = false;
    if (this.isHeavy) this.#retract();
    if (atProvenRate) this.#failures = this.#attempts = 0;
  }

  #count(failed: boolean): void {
    const memory = MEMORY[this.isHeavy ? 'heavy' : 'light'];
    if (this.#lastFailed && !failed) this.#blips++;
    this.#lastFailed = failed;
    this.#failures += +failed - this.#failures / memory;
    this.#attempts += 1 - this.#attempts / memory;
  }

  #retract(): void {
    this.#flakiness.disprove();
    this.#startOver();
  }

  /** The flakiness has turned out to be heavy, or not to be so after all. Its short sample counts double. */
  #startOver(): void {
    const { sample } = this.#flakiness;
    this.#failures = 2 * failuresIn(sample);
    this.#attempts = 2 * sample.length;
    this.#evidence = 0;
    this.#blips = this.isHeavy ? TELLING_BLIPS : 0;
  }
}
