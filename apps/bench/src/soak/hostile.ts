import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { freePort, listen } from '../../../../support/listen.ts';

const JUNK = [
  '-1',
  '1.5.2',
  'NaN',
  '1e999',
  'tomorrow',
  '"q";r=;t=x',
  '99999999999999999999',
  'Thu, 99 Foo 2026 00:00:00 GMT',
  '',
];
const HEADERS = ['retry-after', 'retry-after-ms', 'ratelimit', 'ratelimit-remaining', 'x-ratelimit-reset', 'date'];

/** Where redirects lead. A POST that follows one has been counted already. */
const RECEIPT = '/receipt';
const THROTTLED = '/throttled';

const anyOf = <T>(items: T[]): T => items[Math.floor(Math.random() * items.length)]!;
const junk = (): Record<string, string> => ({ [anyOf(HEADERS)]: anyOf(JUNK), [anyOf(HEADERS)]: anyOf(JUNK) });

type Fault = (request: IncomingMessage, response: ServerResponse) => unknown;

const redirect = (response: ServerResponse, location: string): unknown =>
  response.writeHead(anyOf([303, 307]), { location }).end();

/** An origin that refuses every connection. */
let closed = '';

/** Each is one request in fifty. */
const FAULTS: Fault[] = [
  (request) => request.socket.resetAndDestroy(),
  () => 'stall before the headers',
  (_request, response) => response.writeHead(200, { 'content-length': 100 }).write('stall in the body'),
  (request, response) =>
    response.writeHead(200, { 'content-length': 100 }).write('cut', () => request.socket.destroy()),
  (request) => request.socket.end('not HTTP at all\r\n\r\n'),
  (_request, response) => response.writeHead(503, junk()).end('busy'),
  (_request, response) => response.writeHead(200, junk()).end('ok'),
  // The answer is lost on a connection that closes cleanly.
  (request) => request.socket.end(),
  (_request, response) => redirect(response, closed),
  // Where it leads may go wrong in any of these ways too.
  (_request, response) => redirect(response, RECEIPT),
  (_request, response) => redirect(response, THROTTLED),
];

const posts = new Set<string>();
let requests = 0;
let postsTwice = 0;
let sockets = 0;

const server = createServer((request, response) => {
  requests++;
  if (request.url === THROTTLED) return void response.writeHead(429).end('slow down');
  if (request.method === 'POST' && request.url !== RECEIPT && posts.size === posts.add(request.url!).size) postsTwice++;
  const fault = FAULTS[Math.floor(Math.random() * 50)];
  if (fault) fault(request, response);
  else response.end('ok');
});
server.on('connection', (socket) => {
  sockets++;
  socket.on('close', () => sockets--);
});

/** Returns the origin, and one where nothing listens. */
export async function open(): Promise<[origin: string, closed: string]> {
  const origin = await listen(server);
  closed = `http://127.0.0.1:${await freePort()}`;
  return [origin, closed];
}

export function counts(): { requests: number; posts: number; postsTwice: number; sockets: number } {
  return { requests, posts: posts.size, postsTwice, sockets };
}
