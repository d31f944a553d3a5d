import { createServer, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from '../../../support/listen.ts';
import type { Arrival, Step } from './route.ts';
import { setTrap, type TrapName } from './traps.ts';

export interface Server {
  origin: string;
  close(): void;
}

function answer(response: ServerResponse, { status = 200, headers, afterMs = 0, stall }: Step): void {
  const timer = setTimeout(() => {
    // A browser holds back the start of a body whose type it has to guess.
    response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store', ...headers });
    if (stall) response.write('first');
    else response.end(`${status}`);
  }, afterMs);
  response.on('close', () => clearTimeout(timer));
}

/** Plays the steps that `route` puts in a URL, and remembers what arrived. Any other URL gets a blank page. */
export async function startServer(): Promise<Server> {
  const arrivals = new Map<string, Arrival[]>();
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://127.0.0.1');
    const seen = arrivals.get(pathname) ?? [];
    if (searchParams.has('seen')) return response.setHeader('cache-control', 'no-store').end(JSON.stringify(seen));
    if (searchParams.has('trap')) return response.end(await setTrap(searchParams.get('trap') as TrapName));
    if (!searchParams.has('steps')) return response.setHeader('content-type', 'text/html').end('<!doctype html>');

    const arrival: Arrival = {
      atMs: performance.now(),
      load: seen.filter(({ open }) => open).length + 1,
      open: true,
      authorization: request.headers.authorization,
      body: '',
    };
    const steps: Step[] = JSON.parse(searchParams.get('steps')!);
    const step = steps[seen.length] ?? steps.at(-1)!;
    arrivals.set(pathname, [...seen, arrival]);
    response.on('close', () => (arrival.open = false));
    arrival.body = await text(request).catch(() => '');
    return step.reset ? request.socket.destroy() : answer(response, step);
  });
  return {
    origin: await listen(server),
    close: () => server.close().closeAllConnections(),
  };
}
