import { AsyncResource } from 'node:async_hooks';
import { bindScript, type RedisClient } from './client.ts';
import { escapeName, newsKey } from './keys.ts';
import { inBackground, nowS } from './time.ts';

const READ_EVERY_S = 0.1;

/** How long reading goes on after a valve last spoke to Redis. */
const ATTENTION_S = 60;

/** A sorted set of the valves whose holds changed in the last ten seconds, by the time of the change. */
const NEWS_SCRIPT = `
local request = cjson.decode(ARGV[1])
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
if request.changed then
  redis.call('ZADD', KEYS[1], now, request.changed)
  redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now - 10000)
  redis.call('PEXPIRE', KEYS[1], 10000)
  return '{}'
end
local names = redis.call('ZRANGEBYSCORE', KEYS[1], request.since, '+inf')
return cjson.encode({ now = now, names = #names > 0 and names or nil })
`;

/**
 * Tells valves that are not talking to Redis when they should: those that are idle, and those whose circuit is open.
 * One poll serves any number of valves and, unlike a subscription, needs no connection of its own.
 */
export interface News {
  /** Calls back when the holds of a valve change. Returns a function that stops that. */
  follow(name: string, onChange: () => void): () => void;
  announce(name: string): void;
  /** Keeps the poll going for a while. */
  attend(): void;
}

export function createNews(client: RedisClient, prefix: string): News {
  type Request = { changed: string } | { since: number };
  const run = bindScript<Request, { now: number; names?: string[] }>(client, NEWS_SCRIPT, [newsKey(prefix)]);
  const followers = new Set<{ name: string; onChange(): void }>();
  let since = 0;
  let attendUntilS = 0;
  let reading = false;

  const read = async (): Promise<void> => {
    try {
      const { now, names } = await run({ since });
      since = now;
      for (const { name, onChange } of names ? followers : []) if (names?.includes(name)) onChange();
    } catch {
      // Each valve finds out about an outage, and reports it, on its own link.
    }
    readSoon();
  };

  // Bound, so that a tracer does not count the poll as part of whichever call happened to start it.
  const readSoon = AsyncResource.bind((): void => {
    reading = followers.size > 0 && nowS() < attendUntilS;
    if (reading) inBackground(read, READ_EVERY_S);
  });

  return {
    follow(name, onChange) {
      const follower = { name: escapeName(name), onChange };
      followers.add(follower);
      return () => void followers.delete(follower);
    },
    announce: (name) => void run({ changed: escapeName(name) }).catch(() => {}),
    attend() {
      attendUntilS = nowS() + ATTENTION_S;
      if (!reading) readSoon();
    },
  };
}
