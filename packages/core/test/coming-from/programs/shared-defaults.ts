import { createValve } from '@valve-fetch/core';

declare function query(id: number): Promise<string>;

export const defaults = { maxRetryCount: 3, failureByTimeoutS: 10 };
export const db = createValve({ ...defaults, name: 'db' });
export const find = db.add(query, { maxRetryCount: 1 });
export const findOnce = find.with({ maxRetryCount: 0 });
