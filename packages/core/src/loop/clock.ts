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

/** A clock that is this far behind was set back by a test, or does not follow its timers. */
const MOST_LAG_S = 1;

/** Jest and Vitest mark their fakes, and node:test's has another name. So has a wrapper, for which this does no harm. */
const timersMayBeFake = (): boolean => 'clock' in setTimeout || setTimeout.name !== 'setTimeout';

/**
 * The platform's time, which follows fake timers and does not go back when they are switched on or off. Each valve has
 * its own, so that one made during a test reads the same times whatever tests came before.
 */
export function createSystemClock(): Clock {
  /** Something that is replaced each time that fake timers are switched on or off. */
  let era: unknown;
  /** Added to each reading. It is 0 until fake time has run ahead of real time, or started behind it. */
  let aheadS = 0;
  let latestS = 0;

  function now(): number {
    // The fake timers of node:test move Date, and leave performance alone.
    const fakeDate = (Date as { isMock?: true }).isMock && timersMayBeFake() && Date;
    const readingS = (fakeDate || performance).now() / 1000;
    const presentEra = fakeDate || setTimeout;
    // Whole seconds, so that how fake times round does not depend on the real moment of the switch.
    if (presentEra !== era) aheadS = Math.max(0, Math.ceil(latestS - readingS));
    era = presentEra;
    if (latestS - readingS > aheadS + MOST_LAG_S) aheadS = latestS - readingS;
    return (latestS = Math.max(latestS, readingS + aheadS));
  }

  return {
    now,
    random: () => Math.random(),
    timer(callback, delayS, unref) {
      // Fake timers may move no clock at all, and then their firing is the only sign that time has passed.
      const dueS = timersMayBeFake() ? now() + delayS : 0;
      // Fake timers that are switched on later could not clear it.
      const clear = clearTimeout;
      let handle: ReturnType<typeof setTimeout>;
      const wait = (leftS: number): void => {
        const next = (): void => {
          if (leftS > LONGEST_TIMER_S) return wait(leftS - LONGEST_TIMER_S);
          latestS = Math.max(latestS, dueS);
          callback();
        };
        handle = setTimeout(next, Math.ceil(Math.min(leftS, LONGEST_TIMER_S) * 1000));
        if (unref) (handle as { unref?(): void }).unref?.();
      };
      wait(delayS);
      // Told to clear a timer of an earlier test, node:test drops another one. So its timers are left to fire idly.
      return () => ('runAt' in Object(handle) ? void (callback = () => {}) : clear(handle));
    },
  };
}

export const systemClock: Clock = /* @__PURE__ */ createSystemClock();
