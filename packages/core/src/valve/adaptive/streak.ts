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

/** One in 10,000, as a logarithm. */
const BEYOND_CHANCE = 9.2;
/** The least flakiness that is assumed: enough to need 8 in a row, or 3 when alert. */
const WARY = 0.3;
const ALERT = 0.04;

/** How unlikely so large a share of bad attempts is by chance, as a logarithm (the Chernoff bound). */
function surprise(bad: number, good: number, flakiness: number): number {
  const share = bad / (bad + good);
  if (share <= flakiness) return 0;
  return bad * Math.log(share / flakiness) + (good && good * Math.log((1 - share) / (1 - flakiness)));
}

export function createStreak(): Streak {
  /** How often an attempt goes bad by chance. */
  let flakiness = WARY;
  let length = 0;
  let firstOrder = 0;
  let lastOrder = 0;
  let telling = false;

  const streak: Streak = {
    lowestLoad: 0,
    extend(order, load, pending = Infinity) {
      if (!length++) {
        firstOrder = lastOrder = order;
        streak.lowestLoad = load;
      }
      firstOrder = Math.min(firstOrder, order);
      lastOrder = Math.max(lastOrder, order);
      streak.lowestLoad = Math.min(streak.lowestLoad, load);
      // Failures often come back sooner than successes, so attempts between them that are still pending count as good.
      const good = Math.min(lastOrder - firstOrder + 1 - length, pending);
      return (telling ||= surprise(length, good, flakiness) > BEYOND_CHANCE);
    },
    end(alert) {
      const least = alert ? ALERT : WARY;
      if (!length && flakiness === least) return;
      flakiness = Math.max(flakiness + ((length && !telling ? 1 : 0) - flakiness) / 32, least);
      length = 0;
      telling = false;
    },
  };
  return streak;
}
