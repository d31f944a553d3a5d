import { matchError, recover, retrySettled } from '@valve-fetch/core';

declare function load(host: string, path: string): Promise<string>;

export const loadPage = (path: string) =>
  retrySettled(({ context }) => load(context.host, path), {
    context: { host: 'primary' },
    totalTimeout: 10_000,
    shouldRetry: recover([
      { when: [503, 'timeout'], limit: 1 }, // any of these
      {
        when: (error: unknown) => matchError(error, 503) && matchError(error, 'maintenance'), // all of these
        limit: 1,
        handle: async ({ context }) => (context.host = 'backup'),
      },
    ]),
  });
export const pages = await Promise.all(['/a', '/b'].map(loadPage)); // each { ok, value | error, attempts, durationMs }
