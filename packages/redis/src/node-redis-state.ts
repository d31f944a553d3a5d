import { closedError, type Driver, type Obstacle } from './driver.ts';
import { isCluster, isNodeReady } from './node-redis-cluster.ts';

/** A client or a sentinel. Early releases of version 4 lack `isReady`. */
interface Connection {
  isOpen?: boolean;
  isReady?: boolean;
}

interface Pool extends Connection {
  isClosing: boolean;
  idleClients: number;
  totalClients: number;
  execute(task: (client: Connection) => void): Promise<unknown>;
}

const isPool = (client: object): client is Pool => 'idleClients' in client;

/** Returns a function that tells what keeps a client, cluster, pool or sentinel of `redis` from writing to a key. */
export function watchState(client: Connection): Driver['obstacle'] {
  const isPoolReady = isPool(client) ? poolReadiness(client) : () => true;
  return (key): Obstacle | undefined => {
    if (client.isOpen === false || (isPool(client) && client.isClosing)) return closedError();
    const ready = client.isReady !== false && (isCluster(client) ? isNodeReady(client, key) : isPoolReady());
    return ready ? undefined : 'connecting';
  };
}

/** A pool does not tell its state, but lends an idle client at once. While all are in use, the last look stands. */
function poolReadiness(pool: Pool): () => boolean {
  let ready = false;
  return () => {
    if (pool.idleClients) pool.execute((client) => void (ready = client.isReady !== false)).catch(() => {});
    return ready || !pool.totalClients;
  };
}
