export type NewsRequest = { changed: string } | { since: number };

export interface NewsReply {
  now: number;
  names?: string[];
}

/** A sorted set of the valves whose holds changed in the last ten seconds, by the time of the change. */
export const NEWS_SCRIPT = `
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
