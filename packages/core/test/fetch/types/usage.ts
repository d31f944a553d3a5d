// Compiled by ../types.test.ts, with and without the DOM's types. Never run.
import nodeFetch, { type Response as NodeFetchResponse } from 'node-fetch';
import { Agent, fetch as undiciFetch, type Response as UndiciResponse } from 'undici';
import { createValveFetch, type Fetch, fetchRetry, type Layer, reportLayer, valveFetch } from '@valve-fetch/core';

const url = 'https://a.test/';

export const dropIns: (typeof fetch)[] = [
  valveFetch,
  valveFetch(fetch),
  createValveFetch(),
  createValveFetch({ fetch }),
];
globalThis.fetch = valveFetch;
export const plain: Fetch = fetch;

export const responses: Promise<Response>[] = [
  valveFetch(url),
  valveFetch(JSON.parse('"any"'), { method: 'POST' }),
  valveFetch(JSON.parse('"any"')),
  fetchRetry(valveFetch, url, { fetchOptions: { valve: { priority: 1 } } }),
  fetchRetry(async () => new Response(), url),
  valveFetch(new URL(url), {
    method: 'POST',
    body: new FormData(),
    valve: { priority: 5, retryStatuses: [[500, 504]] },
  }),
  valveFetch(new Request(url), { valve: false }),
  valveFetch(fetch, { name: 'api', key: (target, init) => `${init.method} ${target.origin}` })(url),
  valveFetch(async () => new Response())(url),
  fetchRetry(fetch, url, { delay: ({ attempt }) => attempt, retryOnResolved: (response) => !response.ok }),
];

export const viaUndici: Promise<UndiciResponse> = valveFetch(undiciFetch)(url, {
  dispatcher: new Agent(),
  valve: false,
});
export const viaNodeFetch: Promise<NodeFetchResponse> = createValveFetch({ fetch: nodeFetch })(url, {
  follow: 1,
  valve: {},
});
export const retriedViaNodeFetch: Promise<NodeFetchResponse> = fetchRetry(nodeFetch, url, {
  fetchOptions: { follow: 1 },
});

export const layer: Layer = (next) => (input, init) => {
  reportLayer(init, 'mine', 'passed');
  return next(input, init);
};
export const layered: typeof fetch = layer(fetch);

// @ts-expect-error Not an option.
createValveFetch({ maxRetries: 1 });
// @ts-expect-error A limit belongs to the valve, not to one request.
valveFetch(url, { valve: { maxReqPerSecond: 1 } });
// @ts-expect-error Not a URL.
valveFetch(5);
// @ts-expect-error The result is a Response, not `any`.
export const wrong: Promise<string> = valveFetch(url);
