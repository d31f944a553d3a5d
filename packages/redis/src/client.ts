import { createHash } from 'node:crypto';
import { createDispatcher, type Dispatch, type Terms } from './dispatcher.ts';
import { type IoRedisClient, ioRedisDriver } from './ioredis-driver.ts';
import { type NodeRedisClient, nodeRedisDriver } from './node-redis-driver.ts';

/**
 * A client or a cluster from the `redis` or the `ioredis` package. These kinds are tested, and the method named with
 * each ends a script while Redis is down:
 * - `redis` 4: a client, a cluster and `legacyMode`, with `disconnect()`.
 * - `redis` 5 and 6: a client, a cluster and a sentinel, with `close()`; a pool and `legacy()`, with `destroy()`.
 * - `ioredis` 5 and 6: a client, a cluster and a sentinel, also under `lazyConnect` or `enableAutoPipelining`, with
 *   `quit()`.
 *
 * A Sentinel client from `redis` that is closed straight after a call leaves that call's slot taken until `leaseS` has
 * passed. Commands pile up in the offline queue of `legacy()`, so pass the client itself where you can.
 */
export type RedisClient = NodeRedisClient | IoRedisClient;

/** Without `terms`, a request fails unless the client can write it now. */
export type RunScript<Request, Reply> = (request: Request, terms?: Terms) => Promise<Reply>;

const NOW_OR_NEVER: Terms = { wanted: () => false };

/** One for each client that is alive, however many shares use it. */
const dispatchers = new WeakMap<RedisClient, Dispatch>();

export function checkClient(client: RedisClient): void {
  const { evalSha, evalsha } = (client ?? {}) as Partial<NodeRedisClient & IoRedisClient>;
  if (typeof (evalSha ?? evalsha) === 'function') return;
  const got = client instanceof Promise ? 'a promise: await it first' : typeof client;
  throw new TypeError(`valve-fetch: redisShare needs a client from "redis" or "ioredis"; got ${got}`);
}

/**
 * Returns a function that runs a Lua script on the given keys. Both ways it speaks JSON, which reads the same whatever
 * protocol and type mapping the client has.
 */
export function bindScript<Request, Reply>(
  client: RedisClient,
  source: string,
  keys: string[],
): RunScript<Request, Reply> {
  const dispatch = dispatcherOf(client);
  const sha = createHash('sha1').update(source).digest('hex');
  /** The source goes with the first request, since finding out that Redis lacks it would cost a round trip. */
  let loaded = false;

  const send = (json: string, terms: Terms): Promise<unknown> =>
    dispatch(loaded ? { by: 'sha', script: sha, keys, json } : { by: 'source', script: source, keys, json }, terms);

  return async (request, terms = NOW_OR_NEVER) => {
    const json = JSON.stringify(request);
    const reply = await send(json, terms).catch((error: unknown) => {
      loaded = false;
      if (!String(error).includes('NOSCRIPT')) throw error;
      return send(json, NOW_OR_NEVER);
    });
    loaded = true;
    return JSON.parse(String(reply)) as Reply;
  };
}

function dispatcherOf(client: RedisClient): Dispatch {
  if (!dispatchers.has(client)) {
    dispatchers.set(client, createDispatcher('evalSha' in client ? nodeRedisDriver(client) : ioRedisDriver(client)));
  }
  return dispatchers.get(client)!;
}
