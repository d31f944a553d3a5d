import { matchError, retry } from '@valve-fetch/core';

declare function load(attempt: number): Promise<string>;
declare function report(attempt: number, retriesLeft: number): Promise<void>;

export const loadPatiently = () =>
  retry(
    ({ attempt, bail }) =>
      load(attempt).catch((error) => {
        if (matchError(error, 404)) bail(error);
        throw error;
      }),
    {
      retries: 3,
      factor: 3,
      minTimeout: 100,
      maxTimeout: 500,
      randomize: true,
      onFailedAttempt: ({ attempt, retriesLeft }) => report(attempt, retriesLeft),
    },
  );
