import type { Clock } from '@valve-fetch/core';

/** Real time, counted from `epochMs`, so that two processes can agree on when a run starts. */
export function realClock(epochMs: number): Clock {
  return {
    now: () => (performance.timeOrigin + performance.now() - epochMs) / 1000,
    random: Math.random,
    timer(callback, delayS) {
      const handle = setTimeout(callback, delayS * 1000);
      return () => clearTimeout(handle);
    },
  };
}
