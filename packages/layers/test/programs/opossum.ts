import { createValve } from '@valve-fetch/core';
import { type CacheStore, cached } from '@valve-fetch/layers';

declare const store: CacheStore;
declare function loadPrice(product: { id: number; seenAt: Date }): Promise<number>;

export const valve = createValve({ name: 'prices', fullCloseAfterNFailures: 5 });
export const getPrice = cached(valve.add(loadPrice), { name: 'price', ttlS: 60, key: ({ id }) => id, store });
