import type { RedisClient } from '@valve-fetch/redis';

export type ClientKind = 'redis' | 'ioredis' | 'redis cluster' | 'ioredis cluster';

export interface Connection {
  client: RedisClient;
  /** Lets the commands in hand finish first. */
  quit(): Promise<unknown>;
  destroy(): void;
}

/** A cluster of `redis` gives up for good when its first connection times out, as it can on a busy machine. */
export function clusterAt(address: { host: string; port: number }) {
  const untimed = { connectTimeout: 0 };
  return { rootNodes: [{ socket: { ...address, ...untimed } }], defaults: { socket: untimed } };
}

/** A client with its package's default settings. Only that package is loaded, which keeps workers quick to start. */
export async function connect(kind: ClientKind, port: number): Promise<Connection> {
  const address = { host: '127.0.0.1', port };
  if (kind.startsWith('ioredis')) {
    const { Cluster, Redis } = await import('ioredis');
    const client = kind === 'ioredis' ? new Redis(address) : new Cluster([address]);
    client.on('error', () => {});
    await new Promise((resolve) => client.once('ready', resolve));
    return { client, quit: () => client.quit(), destroy: () => client.disconnect() };
  }
  const { createClient, createCluster } = await import('redis');
  const client = kind === 'redis' ? createClient({ socket: address }) : createCluster(clusterAt(address));
  client.on('error', () => {});
  await client.connect();
  return { client, quit: () => client.close(), destroy: () => client.isOpen && client.destroy() };
}
