import { retry } from '@valve-fetch/core';

declare function poll(): Promise<string>;
declare function isBusy(error: unknown): boolean;

export const pollUntilFree = () =>
  retry(({ bail }) => poll().catch((error) => (isBusy(error) ? Promise.reject(error) : bail(error))), {
    retries: Infinity, // forever
    maxRetryTime: 60_000,
    unref: true,
  });
