import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';

/** Listens on loopback, with room for a burst of connections, and returns the origin. */
export async function listen(server: Server, port = 0): Promise<string> {
  await once(server.listen({ port, host: '127.0.0.1', backlog: 4096 }), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
