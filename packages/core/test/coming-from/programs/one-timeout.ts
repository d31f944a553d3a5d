import { retrySettled } from '@valve-fetch/core';

declare const operations: (() => Promise<string>)[];

export const results = await Promise.all(
  operations.map((operation) => retrySettled(operation, { totalTimeout: 5000 })),
);
