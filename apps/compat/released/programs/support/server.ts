import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export interface Received {
  method: string;
  path: string;
  headers: Record<string, string | string[] | undefined>;
  body: string;
}

type Answer = [status: number, body?: string, headers?: Record<string, string>];

/** A loopback server that does not keep the program alive. `answer` is told how often it has seen this path. */
export async function serve(answer: (request: Received, nth: number) => Answer | Promise<Answer>) {
  const received: Received[] = [];
  const countOf = (path: string): number => received.filter((request) => request.path === path).length;
  const server = createServer(async (incoming, response) => {
    const { method = '', url: path = '', headers } = incoming;
    const request = { method, path, headers, body: await text(incoming) };
    received.push(request);
    const [status, body, extra] = await answer(request, countOf(path));
    response.writeHead(status, { connection: 'close', ...extra }).end(body);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, received, countOf };
}
