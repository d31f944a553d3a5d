import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Runs `work` against a loopback server, and counts the requests that arrive. */
export async function withServer<Result extends object>(
  respond: (response: ServerResponse) => void,
  work: (url: string) => Promise<Result>,
): Promise<Result & { requests: number }> {
  let requests = 0;
  const server = createServer((_request, response) => {
    requests++;
    respond(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const result = await work(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    return { ...result, requests };
  } finally {
    server.close().closeAllConnections();
  }
}
