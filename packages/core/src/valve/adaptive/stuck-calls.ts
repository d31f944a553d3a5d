import { clamp } from './clamp.ts';
import { CONVINCING } from './evidence.ts';
import type { History } from './history.ts';
import type { Trial } from './trial.ts';

/** Roughly how many first attempts an average rests on. */
const MEMORY = 16;
/** Bounds on the chance that a limit refuses a retry. It has waited, so it is better off than a new call in a crowd. */
const RETRY_FAILS = { least: 0.05, most: 0.3 };
/** What a served retry takes off the evidence, and the bounds within which old evidence cannot drown out new. */
const SERVED_RETRY = CONVINCING / 2;
const EVIDENCE = { least: -CONVINCING, most: 2 * CONVINCING };
/** It takes at least this many first attempts that fail in a row to be more than a few bad items. */
const LEAST_RUN = 8;

/**
 * Some items, or some users, are refused every time while the rest are served. Their retries pile up until they look
 * like a limit or an outage. But those would refuse a retry no more often than a new call.
 */
export class StuckCalls {
  readonly #history: History;
  /** It has a head start until the first retry is served. */
  #evidence = SERVED_RETRY;
  /** Of the latest first attempts: the share that failed, and how many did so in a row. */
  readonly #firsts = { count: 0, share: 0, run: 0, shareBeforeRun: 0 };
  /** The last one sent that was served. */
  #served: Trial | undefined;
  #isFirstDue = false;
  #retryWasServed = false;

  constructor(history: History) {
    this.#history = history;
  }

  /** Whether a first attempt would show more than another retry. */
  get isFirstDue(): boolean {
    return this.#isFirstDue;
  }

  get areTheCause(): boolean {
    return this.#evidence >= CONVINCING;
  }

  get areHopeless(): boolean {
    return this.areTheCause && !this.#retryWasServed;
  }

  start({ isRetry }: Trial): void {
    this.#isFirstDue &&= isRetry;
  }

  /** Takes note of an attempt that was served, or else has failed. */
  note(trial: Trial, failed: boolean): void {
    if (trial.isRetry) this.#noteRetry(trial, failed);
    else this.#noteFirst(trial, failed);
  }

  #noteFirst(trial: Trial, failed: boolean): void {
    const firsts = this.#firsts;
    firsts.share += (+failed - firsts.share) / Math.min(++firsts.count, MEMORY);
    firsts.run = failed ? firsts.run + 1 : 0;
    if (failed) {
      const isTelling = firsts.run >= Math.max(LEAST_RUN, CONVINCING / -Math.log(firsts.shareBeforeRun));
      if (isTelling) this.#evidence = Math.min(this.#evidence, 0);
      return;
    }
    firsts.shareBeforeRun = firsts.share;
    if (trial.order > (this.#served?.order ?? 0)) this.#served = trial;
  }

  #noteRetry(trial: Trial, failed: boolean): void {
    this.#isFirstDue = failed;
    if (!failed) {
      this.#retryWasServed = true;
      this.#evidence = Math.max(this.#evidence - SERVED_RETRY, EVIDENCE.least);
    } else if (this.#hadFairChance(trial)) {
      const surprise = -Math.log(clamp(RETRY_FAILS.least, this.#firsts.share, RETRY_FAILS.most));
      this.#evidence = Math.min(this.#evidence + surprise, EVIDENCE.most);
    }
  }

  /** A new call has been served since this one first failed, and this one has not always met a fuller server. */
  #hadFairChance(trial: Trial): boolean {
    const { setback } = trial;
    const served = this.#served;
    if (!setback || !served || served.startedAtS <= setback.sinceS || this.#followsRareRefusal(trial)) return false;
    const history = this.#history;
    return Math.min(setback.leastCompany, history.companyOf(trial)) <= history.companyOf(served);
  }

  /** Where new calls seldom fail, one that has just done so may have met the end of a limit's window. */
  #followsRareRefusal(trial: Trial): boolean {
    const [, before] = this.#history.upTo(trial);
    return !!before && !before.isRetry && !before.isAccepted && this.#firsts.shareBeforeRun < RETRY_FAILS.most;
  }
}
