import { createValveFetch, type Fetch, getValve, type ValveFetchOptions } from '@valve-fetch/core';
import { smoke } from './smoke.ts';

const OPTIONS = {
  plain: {},
  twoAtOnce: { maxSimultaneousRequests: 2 },
  oneAtOnce: { maxSimultaneousRequests: 1 },
  fourASecond: { maxReqPerSecond: 4, ratePeriodS: 0.25 },
  oneASecond: { maxReqPerSecond: 1 },
  paused: {},
  impatient: { maxSimultaneousRequests: 1, maxQueueWaitS: 1 },
  timed: { maxSimultaneousRequests: 1, failureByTimeoutS: 60, deadlineS: 60 },
  streaming: { maxSimultaneousRequests: 1, trackBody: true },
  fragile: { maxSimultaneousRequests: 1, fullCloseAfterNFailures: 1, fallback: () => new Response('spare') },
  retrying: { maxSimultaneousRequests: 1, fullCloseAfterNFailures: 2, retryDelayS: 0.05, deadlineS: 60 },
  crowded: { maxSimultaneousRequests: 4, maxReqPerSecond: 100, failureByTimeoutS: 10, retryDelayS: 0.02 },
} satisfies Record<string, ValveFetchOptions>;

export type ClientName = keyof typeof OPTIONS;

export type Order =
  { do: 'smoke'; url: string } | { do: 'proxy' | 'forget' | 'stats'; client: ClientName; url: string };

// Made at module level, as in an app, and so shared by every incoming request.
const clients: Record<string, Fetch> = Object.fromEntries(
  Object.entries(OPTIONS).map(([name, options]) => [name, createValveFetch({ name, ...options })]),
);

export default {
  async fetch(request: Request): Promise<Response> {
    const order: Order = await request.json();
    if (order.do === 'smoke') return Response.json(await smoke(order.url));
    if (order.do === 'stats')
      return Response.json(getValve(`${order.client}:${new URL(order.url).origin}`)?.stats() ?? {});
    const response = clients[order.client]!(order.url, { signal: new AbortController().signal });
    if (order.do === 'proxy') return response.catch((error) => new Response(error.name));
    // Long enough for the request to go out. Answering then ends this request, and the call with it.
    await new Promise((resolve) => setTimeout(resolve, 100));
    return new Response('left');
  },
};
