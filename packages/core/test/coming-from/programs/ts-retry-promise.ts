import { retry } from '@valve-fetch/core';

declare function jobStatus(): Promise<string>;

// customizeRetry, with that library's defaults
export const poll: typeof retry = (work, options) =>
  retry(work, { minTimeout: 100, factor: 1, totalTimeout: 60_000, ...options });

export const until = (status: string) => status === 'done';
export const fixed = () => poll(jobStatus, { until });
export const linear = () => poll(jobStatus, { until, delays: (attempt) => attempt * 100 }); // or any other rule
export const exponential = () => poll(jobStatus, { until, factor: 2 });
