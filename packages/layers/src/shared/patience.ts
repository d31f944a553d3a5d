import type { ValveRequestInit } from '@valve-fetch/core';

/**
 * What to add to the init of a call for which a layer has an answer ready, so that no valve holds it for a server that
 * has gone away. What the caller asked for stands, and a plain fetch ignores the key.
 */
export function withoutPatience({ valve }: ValveRequestInit): ValveRequestInit {
  return { valve: valve === false ? valve : { ...valve, patienceS: valve?.patienceS ?? 0 } };
}
