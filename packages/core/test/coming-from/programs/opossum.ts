import { createValve, listValves, matchError } from '@valve-fetch/core';

declare function loadUser(id: number): Promise<string>;

export const valve = createValve({
  name: 'users',
  group: 'database', // the level
  failureByTimeoutS: 10, // timeout
  fullCloseOnFailPercentage: 50, // errorThresholdPercentage
  fullCloseMinRequests: 4, // volumeThreshold
  controlPeriodS: 10, // rollingCountTimeout
  fullCloseDurationS: 30, // resetTimeout
  halfOpenProbes: 1,
  maxSimultaneousRequests: 2, // capacity
  warmUpS: 10, // allowWarmUp
  isFailure: (outcome, { threw }) => threw && !matchError(outcome, 404), // errorFilter, the other way round
});
export const fire = valve.add(loadUser, { fallback: (_error, id) => `guest ${id}` });
export const disable = () => valve.configure({ enabled: false });
export const percentiles = () => listValves().map((each) => [each.name, each.stats().latencyS]);
