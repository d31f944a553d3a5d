import { retry } from '@valve-fetch/core';

export const retryBriefly: typeof retry = (work, options) => retry(work, { retries: 2, minTimeout: 50, ...options });
