import { createValveFetch, criticalFirst, getValve } from '@valve-fetch/core';

declare const origin: string;

export const api = createValveFetch({
  name: 'api',
  use: [criticalFirst({ priority: 10 }).layer], // requests with valve: { priority: 10 } hold back the rest
  maxSimultaneousRequests: 5,
  maxQueueSize: 100,
  maxReqPerSecond: 20,
  ratePeriodS: 1 / 20, // one start in any 50 ms
  retryStatuses: [409, [500, 504]],
  retryMethods: ['GET', 'PUT'],
});
export const axiosConfig = { adapter: 'fetch', env: { fetch: api } }; // for axios.create, from axios 1.12

export const cancelAll = () => getValve(`api:${origin}`)?.cancelAll();
export const metrics = () => getValve(`api:${origin}`)?.stats();
