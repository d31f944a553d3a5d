import { type Applicant, type Obstacle, UNRANKED } from '../admission.ts';
import { clamp } from './clamp.ts';

/** Two calls were ended by the same timeout if their ages differ by at most this share. */
const SAME_AGE = 0.05;
const MOST_TIMEOUTS = 8;
const REMEMBERED_S = 60;
/** An attempt needs this many typical attempts' time, within these shares of the timeout. */
const NEEDED = { attempts: 3, least: 0.2, most: 0.9 };

interface Timeout {
  readonly afterS: number;
  readonly firstAtS: number;
  readonly lastAtS: number;
}

/**
 * Learns the timeouts that callers put on their signals, since a signal does not say when it will abort. In a backlog
 * that is as old as the timeout, the first in line has no time left. If each turn went to it, no call would ever finish.
 */
export class CallerTimeouts {
  /** The one that struck last comes first. */
  #timeouts: Timeout[] = [];

  /** The signal of a call that had to wait has aborted. */
  note({ calledAtS }: Applicant, nowS: number): void {
    const ageS = nowS - calledAtS;
    const remembered = this.#timeouts.filter(({ lastAtS }) => nowS < lastAtS + REMEMBERED_S);
    const known = remembered.find(({ afterS }) => Math.abs(ageS - afterS) <= SAME_AGE * afterS);
    const others = remembered.filter((each) => each !== known).slice(0, MOST_TIMEOUTS - 1);
    this.#timeouts = [{ afterS: ageS, firstAtS: nowS, ...known, lastAtS: nowS }, ...others];
  }

  /**
   * For a call that is about to time out, by the look of it: a lane out of the others' way. The call stays there until it
   * has outlived the timeout, and so has shown that it has none.
   */
  sidingFor(applicant: Applicant, held: Obstacle, typicalS: number, nowS: number): Obstacle | undefined {
    if (!applicant.hasSignal) return undefined;
    for (const { afterS, firstAtS, lastAtS } of this.#timeouts) {
      const stepS = SAME_AGE * afterS;
      // Calls that all ended in one moment were cancelled.
      if (lastAtS - firstAtS <= stepS || nowS >= lastAtS + REMEMBERED_S) continue;
      const dueAtS = applicant.calledAtS + afterS;
      const neededS = clamp(NEEDED.least * afterS, NEEDED.attempts * typicalS, NEEDED.most * afterS);
      if (nowS < dueAtS - neededS || nowS >= dueAtS + stepS) continue;
      // Rounded, which keeps the lanes few.
      const untilS = Math.ceil(dueAtS / stepS + 1) * stepS;
      return {
        ...held,
        ...UNRANKED,
        reason: 'paused',
        forS: untilS - nowS,
        lane: `until ${untilS}`,
        isStale: () => false,
      };
    }
    return undefined;
  }
}
