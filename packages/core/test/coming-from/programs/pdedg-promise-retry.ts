import { fetchRetry } from '@valve-fetch/core';

declare const url: string;
declare function onBreach(): void;

export const download = () =>
  fetchRetry(fetch, url, {
    retries: 2, // three attempts
    delay: 10,
    retryOnResolved: (response) => response.status !== 200,
    onBreach,
  });
