import type { Outcome } from '../events.ts';
import type { EngineSettings } from '../options.ts';

/** One finished attempt. */
export interface RingEntry {
  /** When it ended, on the valve's clock. */
  atS: number;
  /** How long it took, in seconds. */
  durationS: number;
  /** How it ended. */
  outcome: Exclude<Outcome, 'ignored'>;
}

/** The latest attempts, bounded by age and by number. Pushing and counting take constant time. */
export interface RingBuffer {
  push(nowS: number, durationS: number, outcome: RingEntry['outcome']): void;
  count(nowS: number): number;
  failPercentage(nowS: number): number;
  /** Copies of the entries, oldest first. */
  list(nowS: number): RingEntry[];
  clear(): void;
}

export function createRingBuffer(
  settings: Pick<EngineSettings, 'controlPeriodS' | 'controlPeriodMaxRequests'>,
): RingBuffer {
  /** Slots are made on first use and then rewritten in place. They link in a circle, which grows by insertion. */
  type Slot = RingEntry & { following: Slot };
  const createSlot = (following?: Slot): Slot => ({
    atS: NaN,
    durationS: NaN,
    outcome: 'success',
    following: following!,
  });
  let oldest = createSlot();
  /** The next slot to write. It holds no entry, so the ring is empty when it is also the oldest. */
  let free = (oldest.following = oldest);
  let count = 0;
  let failures = 0;

  const dropOldest = (): void => {
    if (oldest.outcome !== 'success') failures--;
    oldest = oldest.following;
    count--;
  };

  const trim = (nowS: number): number => {
    while (count && (count > settings.controlPeriodMaxRequests || nowS - oldest.atS > settings.controlPeriodS))
      dropOldest();
    return count;
  };

  return {
    push(nowS, durationS, outcome) {
      free.atS = nowS;
      free.durationS = durationS;
      free.outcome = outcome;
      if (free.following === oldest) free.following = createSlot(oldest);
      free = free.following;
      count++;
      if (outcome !== 'success') failures++;
      trim(nowS);
    },
    count: trim,
    failPercentage: (nowS) => trim(nowS) && (100 * failures) / count,
    list(nowS) {
      const entries: RingEntry[] = [];
      trim(nowS);
      for (let slot = oldest; slot !== free; slot = slot.following) {
        entries.push({ atS: slot.atS, durationS: slot.durationS, outcome: slot.outcome });
      }
      return entries;
    },
    clear() {
      oldest = free;
      count = failures = 0;
    },
  };
}
