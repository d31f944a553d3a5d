/** Time, timers and randomness. Pass your own to run a valve on simulated time. */
export interface Clock {
  /** Seconds on a clock that never goes back. */
  now(): number;
  /** Calls back once, later, and returns a function that cancels. An `unref` timer does not keep a process alive. */
  timer(callback: () => void, delayS: number, unref?: boolean): () => void;
  /** A number from 0 up to 1. */
  random(): number;
}

/** setTimeout fires at once when given more than 2³¹ ms, so longer waits are made in steps of this many seconds. */
const LONGEST_TIMER_S = 2e6;

export const systemClock: Clock = {
  now: () => performance.now() / 1000,
  random: () => Math.random(),
  timer(callback, delayS, unref) {
    let handle: ReturnType<typeof setTimeout>;
    const wait = (leftS: number): void => {
      const next = leftS > LONGEST_TIMER_S ? () => wait(leftS - LONGEST_TIMER_S) : callback;
      handle = setTimeout(next, Math.ceil(Math.min(leftS, LONGEST_TIMER_S) * 1000));
      if (unref) (handle as { unref?(): void }).unref?.();
    };
    wait(delayS);
    return () => clearTimeout(handle);
  },
};
