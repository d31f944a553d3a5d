import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { listen } from '../../../../support/listen.ts';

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

const anyOf = <T>(items: T[]): T => items[Math.floor(Math.random() * items.length)]!;
const junk = (): Record<string, string> => ({ [anyOf(HEADERS)]: anyOf(JUNK), [anyOf(HEADERS)]: anyOf(JUNK) });

type Fault = (request: IncomingMessage, response: ServerResponse) => unknown;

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
];

const posts = new Set<string>();
let requests = 0;
let postsTwice = 0;
let sockets = 0;

const server = createServer((request, response) => {
  requests++;
  if (request.method === 'POST' && posts.size === posts.add(request.url!).size) postsTwice++;
  const fault = FAULTS[Math.floor(Math.random() * 50)];
  if (fault) fault(request, response);
  else response.end('ok');
});
server.on('connection', (socket) => {
  sockets++;
  socket.on('close', () => sockets--);
});

export function open(): Promise<string> {
  return listen(server);
}

export function counts(): { requests: number; posts: number; postsTwice: number; sockets: number } {
  return { requests, posts: posts.size, postsTwice, sockets };
}
