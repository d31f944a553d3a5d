/** Tells a run of bad attempts that means something from one that a flaky server produces by chance. */
export interface Streak {
  /** The least load at which an attempt of this run started. */
  lowestLoad: number;
  /** Adds a bad attempt: the `order`th that the valve started, with `load` in flight. Says if the run is beyond chance. */
  extend(order: number, load: number): boolean;
  /** A good attempt ends the run. */
  end(): void;
}

const BEYOND_CHANCE = 1e-4;
const LEAST_FLAKINESS = 0.04;

export function createStreak(): Streak {
  /** How often an attempt goes bad by chance. Wary at first: it takes 8 in a row, and 3 once the server proves sound. */
  let flakiness = 0.3;
  let length = 0;
  let firstOrder = 0;
  let lastOrder = 0;
  let telling = false;

  const streak: Streak = {
    lowestLoad: 0,
    extend(order, load) {
      if (!length++) {
        firstOrder = lastOrder = order;
        streak.lowestLoad = load;
      }
      firstOrder = Math.min(firstOrder, order);
      lastOrder = Math.max(lastOrder, order);
      streak.lowestLoad = Math.min(streak.lowestLoad, load);
      // Failures often come back sooner than successes. They are only a run if few attempts between them are pending.
      const unbroken = length >= 0.8 * (lastOrder - firstOrder + 1);
      return (telling ||= unbroken && flakiness ** length < BEYOND_CHANCE);
    },
    end() {
      if (length || flakiness > LEAST_FLAKINESS) flakiness += ((length && !telling ? 1 : 0) - flakiness) / 32;
      length = 0;
      telling = false;
    },
  };
  return streak;
}
