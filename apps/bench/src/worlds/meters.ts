import type { Allowance } from './world.ts';

/** Rounding must not leave a request waiting for a billionth of a token. */
const TOLERANCE = 1e-9;

/** Keeps count of one allowance. */
export interface Meter {
  /** How long until it has room; 0 if it has now. */
  waitS(nowS: number): number;
  take(nowS: number, forS: number): void;
  /** Only a window has one to announce. */
  quota?(nowS: number): { calls: number; windowS: number; remaining: number; resetS: number };
}

function bucketMeter(perS: number, burst: number): Meter {
  let fullAtS = 0;
  return {
    waitS(nowS) {
      const waitS = fullAtS - (burst - 1) / perS - nowS;
      return waitS > TOLERANCE ? waitS : 0;
    },
    take: (nowS) => void (fullAtS = Math.max(fullAtS, nowS) + 1 / perS),
  };
}

function windowMeter(calls: number, windowS: number, phase: number): Meter {
  let endS = phase * windowS;
  let used = 0;
  const turn = (nowS: number): void => {
    for (; endS <= nowS + TOLERANCE; endS += windowS) used = 0;
  };
  return {
    waitS(nowS) {
      turn(nowS);
      return used < calls ? 0 : endS - nowS;
    },
    take: () => void used++,
    quota: (nowS) => ({ calls, windowS, remaining: calls - used, resetS: endS - nowS }),
  };
}

function slotsMeter(slots: number): Meter {
  let endsS: number[] = [];
  return {
    waitS(nowS) {
      endsS = endsS.filter((endS) => endS > nowS + TOLERANCE);
      return endsS.length < slots ? 0 : Math.min(...endsS) - nowS;
    },
    take: (nowS, forS) => void endsS.push(nowS + forS),
  };
}

export function createMeter(allowance: Allowance): Meter {
  if (allowance.type === 'bucket') return bucketMeter(allowance.perS, allowance.burst);
  if (allowance.type === 'window') return windowMeter(allowance.calls, allowance.windowS, allowance.phase);
  return slotsMeter(allowance.slots);
}
