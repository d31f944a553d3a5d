import type { RequestListener } from 'node:http';
import { createTally, type Tally } from '../tally.ts';
import type { Api } from './api.ts';
import { BEHAVIOURS, type Behaviour } from './behaviours.ts';

export type Side = 'plain' | 'loop' | 'valve';

export type ApiState = Record<Side, { url: string; behaviour: Behaviour; tally: Tally }>;

/**
 * Answers with the state of every copy of the API. A POST changes it first: `?behaviour=flaky`, and `&reset` for the
 * counts. It lives on the page's origin, so that it never waits behind the traffic for a connection.
 */
export function control(apis: Record<Side, Api>): RequestListener {
  return (request, response) => {
    const search = new URL(request.url!, 'http://control').searchParams;
    const behaviour = search.get('behaviour') ?? '';
    if (request.method === 'POST') {
      if (!Object.hasOwn(BEHAVIOURS, behaviour)) {
        return void response.writeHead(400).end(`The behaviour must be one of: ${Object.keys(BEHAVIOURS).join(', ')}`);
      }
      for (const api of Object.values(apis)) {
        api.behave(behaviour as Behaviour);
        if (search.has('reset')) api.tally = createTally();
      }
    }
    response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
    response.end(JSON.stringify(apis satisfies ApiState));
  };
}
