import { getValve, subscribe } from '@valve-fetch/core';

/** The valve that a request went into, and when, on that valve's clock. */
export interface Entrance {
  valve: string;
  atS: number;
}

const MAX_FAIL_PERCENTAGE = 5;

/** Sends a request, and overhears which valve takes it. There is none over a plain fetch. */
export function noteEntrance<Result>(send: () => Result): [Result, Entrance | undefined] {
  let entrance: Entrance | undefined;
  const stop = subscribe((event) => {
    if (event.type === 'call') entrance ??= event;
  });
  try {
    return [send(), entrance];
  } finally {
    stop();
  }
}

/** A failure since the request began counts too: the request may be slow only because it is waiting to retry. */
export function isInTrouble({ valve: name, atS }: Entrance): boolean {
  const valve = getValve(name);
  if (!valve) return false;
  const { state, queued, inFlight, limits, failPercentage } = valve.stats();
  return (
    state !== 'closed' ||
    queued > 0 ||
    inFlight >= limits.simultaneous ||
    failPercentage > MAX_FAIL_PERCENTAGE ||
    valve.recent().some((entry) => entry.outcome !== 'success' && entry.atS >= atS)
  );
}
