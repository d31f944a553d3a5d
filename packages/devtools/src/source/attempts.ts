import type { RingEntry, ValveStats } from '@valve-fetch/core';

const MOST_KEPT = 100;

/** A valve's last attempts, however old. Its own ring buffer forgets them within seconds. */
export interface LastAttempts {
  add(entry: RingEntry): void;
  /** Oldest first. The totals tell of a reset, after which earlier ones do not count. */
  list(totals: ValveStats['totals']): RingEntry[];
  clear(): void;
}

export function createLastAttempts(): LastAttempts {
  const entries: RingEntry[] = [];
  return {
    add(entry) {
      if (entries.push(entry) > MOST_KEPT) entries.shift();
    },
    list({ successes, failures }) {
      entries.splice(0, entries.length - successes - failures);
      return entries;
    },
    clear: () => void entries.splice(0),
  };
}

/** The value that this share of the values do not exceed; 0 if there is none. */
export function percentile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.ceil(share * values.length) - 1] ?? 0;
}

/** The figures that a valve would give if these were in its ring buffer. */
export function figuresOf(entries: RingEntry[]): Pick<ValveStats, 'failPercentage' | 'latencyS'> {
  const durations = entries.map(({ durationS }) => durationS);
  const at = (share: number): number => percentile(durations, share);
  return {
    failPercentage: (100 * entries.filter(({ outcome }) => outcome !== 'success').length) / entries.length,
    latencyS: { p50: at(0.5), p95: at(0.95), p99: at(0.99) },
  };
}
