import { createServer } from 'node:http';
import type { Clock } from '@valve-fetch/core';
import { listen } from '../../../support/listen.ts';
import type { Answer } from '../../bench/src/arena/servers.ts';
import { createTally, type Tally, track } from '../tally.ts';
import { BEHAVIOURS, type Behaviour, type UserServer } from './behaviours.ts';

/** A real HTTP API on loopback that misbehaves to order. */
export interface Api {
  url: string;
  behaviour: Behaviour;
  /** What it has received. A request is `cancelled` when its client hangs up before the answer. */
  tally: Tally;
  behave(behaviour: Behaviour): void;
  close(): void;
}

const clock: Clock = {
  now: () => performance.now() / 1000,
  random: Math.random,
  timer(callback, delayS) {
    const timer = setTimeout(callback, delayS * 1000).unref();
    return () => clearTimeout(timer);
  },
};

const HEADERS = {
  'content-type': 'application/json',
  'cache-control': 'no-store',
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'authorization',
  // Without this a page on another origin cannot see the headers, and its valve cannot obey them.
  'access-control-expose-headers': 'retry-after, ratelimit-remaining, ratelimit-reset',
};

export async function startApi(): Promise<Api> {
  let answer: UserServer = BEHAVIOURS.healthy(clock);
  const server = createServer((request, response) => {
    // A browser asks before it sends a credential to another origin. That is no request of the caller's.
    if (request.method === 'OPTIONS') return void response.writeHead(204, HEADERS).end();
    const end = track(api.tally);
    response.on('close', () => response.writableEnded || end('cancelled'));
    const respond = ({ status, headers }: Answer): void => {
      if (response.destroyed) return;
      end(status === 200 ? 'ok' : status === 429 ? 'refused' : 'failed');
      response.writeHead(status, { ...HEADERS, ...headers }).end(JSON.stringify({ status }));
    };
    answer(request.url!, respond, request.headers.authorization?.replace('Bearer ', ''));
  });
  const url = await listen(server);

  const api: Api = {
    url,
    behaviour: 'healthy',
    tally: createTally(),
    behave(behaviour) {
      api.behaviour = behaviour;
      answer = BEHAVIOURS[behaviour](clock);
    },
    close: () => server.close().closeAllConnections(),
  };
  return api;
}
