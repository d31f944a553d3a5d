import { createHash } from 'node:crypto';

interface NodeRedisClient {
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  evalSha(sha: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
}

interface IoRedisClient {
  eval(script: string, keyCount: number, ...keysAndArguments: string[]): Promise<unknown>;
  evalsha(sha: string, keyCount: number, ...keysAndArguments: string[]): Promise<unknown>;
}

/** A client or a cluster from the `redis` or the `ioredis` package. */
export type RedisClient = NodeRedisClient | IoRedisClient;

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
): (request: Request) => Promise<Reply> {
  const sha = createHash('sha1').update(source).digest('hex');
  /** The source goes with the first request, since finding out that Redis lacks it would cost a round trip. */
  let loaded = false;

  const send = (json: string): Promise<unknown> => {
    if ('evalSha' in client) {
      const options = { keys, arguments: [json] };
      return loaded ? client.evalSha(sha, options) : client.eval(source, options);
    }
    return loaded ? client.evalsha(sha, keys.length, ...keys, json) : client.eval(source, keys.length, ...keys, json);
  };

  return async (request) => {
    const json = JSON.stringify(request);
    const reply = await send(json).catch((error: unknown) => {
      loaded = false;
      if (!String(error).includes('NOSCRIPT')) throw error;
      return send(json);
    });
    loaded = true;
    return JSON.parse(String(reply)) as Reply;
  };
}
