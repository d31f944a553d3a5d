import { createValveFetch, type ValveRequestInit } from '@valve-fetch/core';
import { type CacheEntry, type CacheStore, cache, cached, sourceOf } from '@valve-fetch/layers';

export function storeOver(entries: Map<string, CacheEntry>): CacheStore {
  return {
    get: (key) => entries.get(key),
    set: (key, entry) => entries.set(key, entry),
    delete: (key) => entries.delete(key),
    keys: () => entries.keys(),
  };
}

/** Between them, these use each part of a request that goes into a key. */
const REQUESTS: [path: string, init?: ValveRequestInit][] = [
  ['/users?page=2'],
  ['/me', { headers: { authorization: 'Bearer ann' } }],
  ['/me', { headers: { authorization: 'Bearer bob' } }],
  ['/greeting/é', { headers: { 'accept-language': 'fr', 'x-request-id': '1' } }],
  ['/search?q=a&api_key=hush'],
  ['/feed', { credentials: 'include', redirect: 'error', priority: 'low' }],
];

/** What an app sees of some requests and function calls, with this store before this server. */
export async function readThrough(
  store: CacheStore,
  fetch: typeof globalThis.fetch,
  load: (...args: unknown[]) => unknown,
) {
  const api = createValveFetch({ fetch, use: [cache({ store })], maxRetryCount: 0 });
  const sources = [];
  const answers = [];
  for (const [path, init] of REQUESTS) {
    const response = await api(`https://api.example.com${path}`, init);
    const { status, statusText, headers } = response;
    const body = new Uint8Array(await response.arrayBuffer());
    sources.push(sourceOf(response));
    answers.push({ status, statusText, type: headers.get('content-type'), etag: headers.get('etag'), body });
  }
  const find = cached(load, { store, name: 'find', ttlS: 3600 });
  const results = [await find(7), await find('7'), await find({ tags: ['a', null], since: new Date(0) }, true)];
  return { sources, answers, results };
}
