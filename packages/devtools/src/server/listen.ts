import cluster from 'node:cluster';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';

/** How many ports a cluster's worker tries, since all of them are given the same one. */
const MOST_TRIES = 256;

/** Listens on loopback, and returns the port. */
export async function listen(server: Server, wanted: number): Promise<number> {
  const lastPort = cluster.isWorker && wanted ? Math.min(65_535, wanted + MOST_TRIES - 1) : wanted;
  for (let port = wanted; ; port++) {
    try {
      // Otherwise the workers of a cluster share one port and answer in turn, each with its own token and valves.
      await once(server.listen({ port, host: '127.0.0.1', exclusive: true }), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (error) {
      if (port === lastPort || (error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    }
  }
}
