import { retry, retryable } from '@valve-fetch/core';

declare function read(key: string): string | PromiseLike<string>; // synchronous, or any thenable

export const listed = retryable(read, { delays: [10, 50] });
export const linear = retryable(read, { retries: 3, delays: (attempt) => attempt * 10 });
export const fromLast = retryable(read, { retries: 3, delays: (_attempt, _error, last) => last * 2 + 5 });
export const filtered = retryable(read, { shouldRetry: ({ error }) => !(error instanceof RangeError) });
export const numbered = (key: string) => retry(async ({ attempt }) => ({ value: await read(key), attempt }));
