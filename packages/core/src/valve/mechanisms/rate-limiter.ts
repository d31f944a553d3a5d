/** A strict rate: it logs each start, so that no span of one period ever holds more than the limit. */
export interface RateLimiter {
  /** Seconds until one more attempt may start, given that `promised` others are about to. */
  waitS(nowS: number, perSecond: number, periodS: number, promised: number): number;
  /** Counts a start. Nothing is logged while there is no limit. */
  start(nowS: number, perSecond: number): void;
  /** Roughly the starts in the last second. */
  observed(nowS: number): number;
}

export function createRateLimiter(): RateLimiter {
  /** Start times from `head` on are less than a period old: never more of them than the limit allows. */
  const log: number[] = [];
  let head = 0;
  let secondS = -Infinity;
  let thisSecond = 0;
  let lastSecond = 0;

  const roll = (nowS: number): void => {
    if (nowS - secondS < 1) return;
    lastSecond = nowS - secondS < 2 ? thisSecond : 0;
    secondS = Math.floor(nowS);
    thisSecond = 0;
  };

  return {
    waitS(nowS, perSecond, periodS, promised) {
      if (perSecond === Infinity) return 0;
      if (!perSecond) return Infinity;
      // A rate below one per period stretches the period. The small addend absorbs rounding, as in 100/60 × 60.
      const spanS = Math.max(periodS, 1 / perSecond);
      const allowed = Math.floor(perSecond * spanS + 1e-9);
      while (log[head]! + spanS <= nowS) head++;
      if (head > log.length / 2) head -= log.splice(0, head).length;
      const blocker = log.length + promised - allowed;
      return blocker < head ? 0 : (log[blocker] ?? nowS) + spanS - nowS;
    },
    start(nowS, perSecond) {
      if (perSecond < Infinity) log.push(nowS);
      roll(nowS);
      thisSecond++;
    },
    observed(nowS) {
      roll(nowS);
      return thisSecond + lastSecond * (1 - (nowS - secondS));
    },
  };
}
