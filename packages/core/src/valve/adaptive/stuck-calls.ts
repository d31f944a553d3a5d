import { CONVINCING } from './evidence.ts';
import type { Trial } from './trial.ts';

/** Roughly how many first attempts an average rests on. */
const MEMORY = 16;
/** The least share of failing first attempts that is believed. */
const LEAST_SHARE = 0.05;
/** What a served retry takes off the evidence, and the bounds within which old evidence cannot drown out new. */
const SERVED_RETRY = CONVINCING / 2;
const EVIDENCE = { least: -CONVINCING, most: 2 * CONVINCING };
/** This many first attempts that fail in a row are more than a few bad items. */
const TELLING_RUN = 8;

/**
 * Some items, or some users, are refused every time while the rest are served. Their retries pile up until they look
 * like a limit or an outage. But those would refuse a retry no more often than a new call.
 */
export class StuckCalls {
  #evidence = 0;
  /** Of the latest first attempts: the share that failed, and how many did so in a row. */
  readonly #firsts = { count: 0, share: 0, run: 0 };
  /** Of those that were served: their usual load, and when the last one began. */
  readonly #served = { count: 0, load: 0, startedAtS: -Infinity };
  #isFirstDue = false;

  /** Whether a first attempt would show more than another retry. */
  get isFirstDue(): boolean {
    return this.#isFirstDue;
  }

  get areTheCause(): boolean {
    return this.#evidence >= CONVINCING;
  }

  start({ isRetry }: Trial): void {
    this.#isFirstDue &&= isRetry;
  }

  /** Takes note of an attempt that was served, or else has failed. */
  note(trial: Trial, failed: boolean): void {
    if (trial.isRetry) this.#noteRetry(trial, failed);
    else this.#noteFirst(trial, failed);
  }

  #noteFirst({ startedAtS, load }: Trial, failed: boolean): void {
    const firsts = this.#firsts;
    firsts.share += (+failed - firsts.share) / Math.min(++firsts.count, MEMORY);
    firsts.run = failed ? firsts.run + 1 : 0;
    if (firsts.run >= TELLING_RUN) this.#evidence = Math.min(this.#evidence, 0);
    if (failed) return;
    const served = this.#served;
    served.load += (load - served.load) / Math.min(++served.count, MEMORY);
    served.startedAtS = Math.max(served.startedAtS, startedAtS);
  }

  #noteRetry(trial: Trial, failed: boolean): void {
    this.#isFirstDue = failed;
    if (!failed) {
      this.#evidence = Math.max(this.#evidence - SERVED_RETRY, EVIDENCE.least);
    } else if (this.#hadFairChance(trial)) {
      const surprise = -Math.log(Math.max(this.#firsts.share, LEAST_SHARE));
      this.#evidence = Math.min(this.#evidence + surprise, EVIDENCE.most);
    }
  }

  /** A new call has been served since this one first failed, and this one has not always met a fuller server. */
  #hadFairChance({ setback, load }: Trial): boolean {
    const served = this.#served;
    return (
      !!setback && served.startedAtS > setback.sinceS && Math.min(load, setback.leastLoad) <= Math.round(served.load)
    );
  }
}
