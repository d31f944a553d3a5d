import { createValve, withCallbacks } from '@valve-fetch/core';

declare function loadUser(id: number): Promise<string>;
declare function log(...what: unknown[]): void;

export const defaults = { maxRetryCount: 2, retryDelayS: 1, retryBackoff: 'linear', failureByTimeoutS: 30 } as const;
export const valve = createValve({ ...defaults, name: 'users', fullCloseAfterNFailures: 5 });

export const load = withCallbacks(valve, loadUser, {
  label: 'loadUser',
  onLoading: (loading) => log('loading', loading),
  onRetry: (_error, { attempt }) => log('attempt', attempt),
  onSuccess: (user) => log('loaded', user),
  onError: (error) => log('failed', error),
  onFinish: ({ name, durationS }) => log(name, durationS),
});
export const loadUrgently = load.with({ failureByTimeoutS: 2, maxRetryCount: 0 }); // shares the circuit
