import type { Valve } from '@valve-fetch/core';

/** An unnamed client whose valve's name is taken gets a number: `fetch-17:https://api.test`. */
const UNNAMED = /^fetch(?:-\d+)?:(.*)/;

/**
 * Makes a function that finds the valves which a hot reload has left behind: those of an unnamed client that has made
 * no call since a later one turned up for the same origin. It takes the valves in the order in which they were made.
 */
export function createReplacedFinder(): (valves: Valve[]) => Set<Valve> {
  const marks = new WeakMap<Valve, { successor: string; calls: number }>();
  return (valves) => {
    const successors = new Map<string, string>();
    const replaced = new Set<Valve>();
    for (const valve of valves.toReversed()) {
      const key = UNNAMED.exec(valve.name)?.[1];
      if (key === undefined) continue;
      const successor = successors.get(key);
      if (successor === undefined) {
        successors.set(key, valve.name);
        continue;
      }
      const { calls } = valve.stats().totals;
      if (marks.get(valve)?.successor !== successor) marks.set(valve, { successor, calls });
      if (marks.get(valve)!.calls === calls) replaced.add(valve);
    }
    return replaced;
  };
}
