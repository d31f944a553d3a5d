import type { Limits } from '../events.ts';
import type { EngineSettings } from '../options.ts';

/** Lowers the limits a step at a time while attempts fail, and raises them again while they succeed. */
export interface SoftBreaker extends Limits {
  /** The earliest time for the next review. */
  dueS(): number;
  /** Takes one step. Returns whether the failure percentage called for lower limits. */
  review(nowS: number, failPercentage: number): boolean;
  /** Sets the limits, within their bounds. */
  moveTo(nowS: number, reqPerS: number, simultaneous: number): void;
}

/** Some traffic must always get through, or there would be no success to recover by. */
const LEAST_REQ_PER_S = 0.1;
const LEAST_SIMULTANEOUS = 1;

export function createSoftBreaker(settings: EngineSettings, createdAtS: number): SoftBreaker {
  let steppedAtS = createdAtS;

  const breaker: SoftBreaker = {
    reqPerS: settings.maxReqPerSecond,
    simultaneous: settings.maxSimultaneousRequests,
    dueS: () => steppedAtS + settings.softBreakCheckAfterS,
    review(nowS, failPercentage) {
      steppedAtS = nowS;
      const failing = failPercentage > settings.softBreakFailMinPercentage;
      const step = (limit: number, decrease: number, increase: number): number =>
        limit < Infinity ? limit * (failing ? decrease : increase) : limit;
      if (failing || failPercentage <= settings.softBreakFailMaxPercentage) {
        breaker.moveTo(
          nowS,
          step(breaker.reqPerS, settings.softBreakReqDecreaseFactor, settings.softBreakReqIncreaseFactor),
          step(breaker.simultaneous, settings.softBreakSimulDecreaseFactor, settings.softBreakSimulIncreaseFactor),
        );
      }
      return failing;
    },
    moveTo(nowS, reqPerS, simultaneous) {
      steppedAtS = nowS;
      breaker.reqPerS = Math.min(
        settings.maxReqPerSecond,
        Math.max(reqPerS, settings.minReqPerSecond, LEAST_REQ_PER_S),
      );
      breaker.simultaneous = Math.min(
        settings.maxSimultaneousRequests,
        Math.max(simultaneous, settings.minSimultaneousRequests, LEAST_SIMULTANEOUS),
      );
    },
  };
  return breaker;
}
