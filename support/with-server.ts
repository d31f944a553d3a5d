import { createServer, type ServerResponse } from 'node:http';
import { listen } from './listen.ts';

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
  const url = await listen(server);
  try {
    const result = await work(`${url}/`);
    return { ...result, requests };
  } finally {
    server.close().closeAllConnections();
  }
}
