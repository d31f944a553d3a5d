import { createValve } from '@valve-fetch/core';

declare function load(signal: AbortSignal): Promise<string>;

export const valve = createValve({
  name: 'service',
  maxRetryCount: 3, // maxAttempts
  fullCloseAfterNFailures: 5, // ConsecutiveBreaker
  halfOpenProbes: 1,
  maxSimultaneousRequests: 10, // bulkhead
  maxQueueSize: 100,
  failureByTimeoutS: 2,
});
export const result = await valve.run(({ signal }) => load(signal));
