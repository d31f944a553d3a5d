import { CONVINCING, tellingRun } from './evidence.ts';
import type { Trial } from './trial.ts';

/** Roughly how many first attempts an average rests on. */
const MEMORY = 16;
/** The least that a failed retry adds to the evidence. It has waited, so it is better off than a new call in a crowd. */
const FAILED_RETRY = 1.4;
/** What a served retry takes off the evidence, and the most that old evidence can weigh against new. */
const SERVED_RETRY = CONVINCING / 2;
const MOST_EVIDENCE = 2 * CONVINCING;
/** Once this many retries have been served, there is more to the failures than bad items. */
const MOST_SERVED_RETRIES = 3;
/** It takes this many new calls served after a failure. One or two may have had the last of a limit's room. */
const LEAST_PASSERS = 3;
/** It takes at least this many first attempts that fail in a row to be more than a few bad items. */
const LEAST_RUN = 8;
/** The new calls that go after a failed retry. A limit that lets every other attempt through would serve the first. */
const FIRSTS_AFTER_RETRY = 2;
/** The attempts that go between two of calls that have failed twice, so that those cannot take up a slow pace. */
const OTHERS_PER_REPEATER = 3;

/**
 * Some items, or some users, are refused every time while the rest are served. Their retries pile up until they look
 * like a limit or an outage. But those would refuse a retry no more often than a new call.
 */
export class StuckCalls {
  /** It has a head start until the first retry is served. */
  #evidence = SERVED_RETRY;
  /** Of the latest first attempts: the share that failed, and how many did so in a row. */
  readonly #firsts = { count: 0, share: 0, run: 0, shareBeforeRun: 0 };
  #firstsDue = 0;
  #sinceRepeater = 0;
  #servedRetries = 0;
  #passers = 0;

  /** Whether a first attempt would show more than another retry. */
  get isFirstDue(): boolean {
    return this.#firstsDue > 0;
  }

  /** Whether a call that has failed twice is stuck shows only among other calls, so it must not be left until they are done. */
  get isRepeaterDue(): boolean {
    return this.#sinceRepeater >= OTHERS_PER_REPEATER;
  }

  get areTheCause(): boolean {
    return this.#evidence >= CONVINCING && this.#passers >= LEAST_PASSERS && this.#servedRetries < MOST_SERVED_RETRIES;
  }

  get areHopeless(): boolean {
    return this.areTheCause && !this.#servedRetries;
  }

  start({ isRetry, applicant }: Trial): void {
    this.#sinceRepeater = applicant.attempts > 1 ? 0 : this.#sinceRepeater + 1;
    if (!isRetry) this.#firstsDue--;
  }

  /** Takes note of an attempt that was served, or else has failed. */
  note(trial: Trial, failed: boolean): void {
    if (trial.isRetry) this.#noteRetry(trial, failed);
    else this.#noteFirst(failed);
  }

  #noteFirst(failed: boolean): void {
    const firsts = this.#firsts;
    if (!failed && firsts.share) this.#passers++;
    firsts.share += (+failed - firsts.share) / Math.min(++firsts.count, MEMORY);
    firsts.run = failed ? firsts.run + 1 : 0;
    if (!failed) firsts.shareBeforeRun = firsts.share;
    const isTelling = firsts.run >= Math.max(LEAST_RUN, tellingRun(firsts.shareBeforeRun));
    if (isTelling) this.#evidence = Math.min(this.#evidence, 0);
  }

  #noteRetry({ surprise }: Trial, failed: boolean): void {
    this.#firstsDue = failed ? FIRSTS_AFTER_RETRY : 0;
    if (!failed) {
      this.#servedRetries++;
      this.#evidence -= SERVED_RETRY;
    } else if (surprise) {
      this.#evidence = Math.min(this.#evidence + Math.max(surprise, FAILED_RETRY), MOST_EVIDENCE);
    }
  }
}
