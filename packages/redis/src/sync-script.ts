/** All that a valve has to tell Redis and to ask of it, in one message. Sending one twice overspends nothing. */
export interface SyncRequest {
  ask?: Ask | undefined;
  /** Each is left out when the valve has no such limit. `pendingMs` is how long a permit may wait to be used. */
  rate?: { limit: number; spanMs: number; pendingMs: number } | undefined;
  slots?: { limit: number; leaseMs: number } | undefined;
  /** Permits, by id: those whose attempts have started, and those that were not needed. */
  started?: string[];
  unused?: string[];
  /** How long ago the last of those starts was, so that a late report costs none of the rate. */
  startedAgoMs?: number;
  /** Slots, by the id of their permits: those still in use, and those given up. */
  renewed?: string[];
  freed?: string[];
  addHolds?: [hold: string, forMs: number][];
  dropHolds?: string[];
}

export interface Ask {
  seat: string;
  /** The permits get the ids `<batch>.1`, `<batch>.2` and so on. */
  batch: string;
  count: number;
  /** Whether calls that get no permit will wait for one. */
  queues: boolean;
}

export interface SyncReply {
  granted: number;
  /** The limit that kept `granted` short. `waitMs` is the time until it lifts, where that is known. */
  limit?: 'reqPerS' | 'simultaneous';
  waitMs?: number;
  /** When to ask again. A seat that does not loses its place in the line. */
  askAgainMs?: number;
  holds?: [hold: string, leftMs: number][];
}

/** In each sorted set, a member's score is the time at which it stops counting. */
export const SYNC_SCRIPT = `
local starts, slots, line, holds = KEYS[1], KEYS[2], KEYS[3], KEYS[4]
local request = cjson.decode(ARGV[1])
local time = redis.call('TIME')
local now = time[1] * 1000 + time[2] / 1000
local reply = { granted = 0 }

local MOST_HOLDS = 64
local SOON_MS, LATEST_MS, GRACE_MS = 20, 250, 100
-- A slot that is kept for another process stands idle until that one asks, so turns are not taken more often than this.
local TURN_MS = 200

local function keep(key, ms)
  if redis.call('PTTL', key) < ms then redis.call('PEXPIRE', key, math.ceil(ms) + 1) end
end

local function add(key, members, ms)
  if not members or #members == 0 then return end
  for _, member in ipairs(members) do redis.call('ZADD', key, now + ms, member) end
  keep(key, ms)
end

local function remove(key, members)
  for _, member in ipairs(members or {}) do redis.call('ZREM', key, member) end
end

local function count(key)
  redis.call('ZREMRANGEBYSCORE', key, '-inf', now)
  return redis.call('ZCARD', key)
end

-- The other seats that have waited a turn, and since when this one has waited.
local function readLine(seat)
  local rivals, since = {}, now
  local fields = redis.call('HGETALL', line)
  for at = 1, #fields, 2 do
    local place = cjson.decode(fields[at + 1])
    if place.expires < now then redis.call('HDEL', line, fields[at])
    elseif fields[at] == seat then since = place.since
    elseif now - place.since >= TURN_MS then rivals[#rivals + 1] = place end
  end
  return rivals, since
end

-- An equal part of the limit once those ahead have theirs, or all that no rival has a claim to.
local function fairPart(limit, room, rivals, since)
  local part, ahead, all = math.ceil(limit / (#rivals + 1)), 0, 0
  for _, rival in ipairs(rivals) do
    local claim = math.min(rival.count, part)
    all = all + claim
    if rival.since < since then ahead = ahead + claim end
  end
  return math.max(0, math.min(part, room - ahead), room - all)
end

local function grant(ask, rate, slot)
  local rivals, since = readLine(ask.seat)
  local granted = ask.count
  local function obey(name, key, limit)
    local most = fairPart(limit, limit - count(key), rivals, since)
    if most < granted then granted, reply.limit = most, name end
  end
  if slot then obey('simultaneous', slots, slot.limit) end
  if rate then obey('reqPerS', starts, rate.limit) end

  local permits = {}
  for number = 1, granted do permits[number] = ask.batch .. '.' .. number end
  -- Until its start is reported, a permit counts as if it were used at the last moment allowed.
  if rate then add(starts, permits, rate.pendingMs + rate.spanMs) end
  if slot then add(slots, permits, slot.leaseMs) end
  reply.granted = granted

  if reply.limit == 'reqPerS' then
    local blocker = redis.call('ZRANGE', starts, -rate.limit, -rate.limit, 'WITHSCORES')[2]
    if blocker then reply.waitMs = math.min(blocker - now, rate.spanMs) end
  end
  if reply.limit then reply.askAgainMs = math.min(reply.waitMs or SOON_MS, LATEST_MS) end
  if not (reply.limit and ask.queues) then return redis.call('HDEL', line, ask.seat) end
  local place = { since = granted > 0 and now or since, count = ask.count - granted }
  place.expires = now + reply.askAgainMs + GRACE_MS
  redis.call('HSET', line, ask.seat, cjson.encode(place))
  keep(line, LATEST_MS + GRACE_MS)
end

if request.rate then add(starts, request.started, math.max(0, request.rate.spanMs - request.startedAgoMs)) end
if request.slots then add(slots, request.renewed, request.slots.leaseMs) end
remove(starts, request.unused)
remove(slots, request.freed)
for _, hold in ipairs(request.addHolds or {}) do
  add(holds, { hold[1] }, hold[2])
  redis.call('ZREMRANGEBYRANK', holds, 0, -MOST_HOLDS - 1)
end
remove(holds, request.dropHolds)
if request.ask then grant(request.ask, request.rate, request.slots) end

local live = redis.call('ZRANGEBYSCORE', holds, now, '+inf', 'WITHSCORES')
for at = 1, #live, 2 do
  reply.holds = reply.holds or {}
  table.insert(reply.holds, { live[at], live[at + 1] - now })
end
return cjson.encode(reply)
`;
