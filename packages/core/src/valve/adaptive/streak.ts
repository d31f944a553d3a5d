/** Tells a run of bad attempts that means something from one that a flaky server produces by chance. */
export interface Streak {
  /** The least load at which an attempt of this run started. */
  lowestLoad: number;
  /**
   * Adds a bad attempt: the `order`th that the valve started, with `load` in flight. Says if the run is beyond chance.
   * `pending` is the most attempts that may yet turn out well.
   */
  extend(order: number, load: number, pending?: number): boolean;
  /** A good attempt ends the run. `alert` lets shorter runs count, from a server that never fails by chance. */
  end(alert?: boolean): void;
}

const BEYOND_CHANCE = 1e-4;
/** The least flakiness that is assumed: enough to need 8 in a row, or 3 when alert. */
const WARY = 0.3;
const ALERT = 0.04;

export function createStreak(): Streak {
  /** How often an attempt goes bad by chance. */
  let flakiness = WARY;
  let length = 0;
  let firstOrder = 0;
  let lastOrder = 0;
  /** How many of the latest started one right after the other. */
  let adjacent = 0;
  let telling = false;

  const streak: Streak = {
    lowestLoad: 0,
    extend(order, load, pending = Infinity) {
      if (!length++) {
        firstOrder = lastOrder = order;
        streak.lowestLoad = load;
      }
      adjacent = order === lastOrder + 1 ? adjacent + 1 : 1;
      firstOrder = Math.min(firstOrder, order);
      lastOrder = Math.max(lastOrder, order);
      streak.lowestLoad = Math.min(streak.lowestLoad, load);
      // Failures often come back sooner than successes. They are only a run if few attempts between them are pending.
      const unbroken = Math.min(lastOrder - firstOrder + 1 - length, pending) <= length / 4;
      return (telling ||= flakiness ** (unbroken ? length : adjacent) < BEYOND_CHANCE);
    },
    end(alert) {
      flakiness = Math.max(flakiness + ((length && !telling ? 1 : 0) - flakiness) / 32, alert ? ALERT : WARY);
      length = 0;
      telling = false;
    },
  };
  return streak;
}
