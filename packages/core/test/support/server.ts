import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { listen } from '../../../../support/listen.ts';

/**
 * Starts a loopback HTTP server, which stops when the current test ends.
 *
 * `handler(request, response, seen)` runs once the request's body has arrived. It answers through Node's `response`,
 * or by returning a status or `{ status, headers, body }`. `seen` is the new entry of `server.requests`:
 * `{ number, method, url, headers, body, atMs, closed }`, where `number` starts at 1 and `body` is a Buffer.
 */
export async function startServer(handler = () => 200) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const seen = { number: requests.length + 1, method, url, headers, atMs: performance.now(), closed: false };
    requests.push(seen);
    response.on('close', () => (seen.closed = true));
    try {
      seen.body = Buffer.concat(await request.toArray());
    } catch {
      return;
    }
    const answer = await handler(request, response, seen);
    if (!answer || answer === response || response.headersSent) return;
    const { status = 200, ...rest } = typeof answer === 'number' ? { status: answer } : answer;
    response.writeHead(status, rest.headers).end(rest.body ?? `${status}`);
  });
  const url = await listen(server);
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(close);
  return { url, requests, close };
}

/** A handler that gives these answers, or runs these handlers, in turn. The last one repeats. */
export const inTurn =
  (...answers) =>
  (request, response, seen) => {
    const answer = answers[Math.min(seen.number, answers.length) - 1];
    return typeof answer === 'function' ? answer(request, response, seen) : answer;
  };

/** Never answers. */
export const hang = () => {};

/** Drops the connection after reading the request. */
export const reset = (request) => void request.socket.destroy();

/** Sends the headers and one chunk, then nothing. */
export const stall =
  (status = 200) =>
  (_request, response) =>
    void response.writeHead(status).write('first');
