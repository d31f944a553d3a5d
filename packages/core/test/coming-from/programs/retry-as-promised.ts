import { matchError, retry, TimeoutException } from '@valve-fetch/core';

declare function query(): Promise<string>;
declare function report(message: string): void;

export const rows = await retry(query, {
  retries: 4, // max: 5
  attemptTimeout: 10_000, // timeout
  minTimeout: 100, // backoffBase
  factor: 1.1, // backoffExponent
  shouldRetry: ({ error }) => matchError(error, [TimeoutException, 'SQLITE_BUSY', /deadlock/i]), // match
  onFailedAttempt: ({ attempt }) => report(`query #${attempt} failed`), // name and report
});
