/** Lua for a quota that a server announces to a fleet. Turns are handed out while more remain than are in flight. */
export const QUOTA_SCRIPT = `
-- Resets are given in whole seconds, so two readings of one window differ by up to this much.
local SAME_WINDOW_MS = 1500
local SCOUTING_MS, APART_MS, UNLIMITED = 1000, 60000, 1e9
local ANSWER_DUE_MS, LOOK_AGAIN_MS = 50, 1000
-- A count that stops calls is put to the test after this long, unless processes have often carried on each other's.
local DOUBT_MS, TELLING_HANDOVERS = 5000, 3

local function readQuota(state, reading, seat)
  local isKnown = state.readAt and not state.isGuess
  -- Answers overtake each other: a higher count is only believed of an attempt that started after the last reading.
  local isHigher = isKnown and reading.remaining > state.remaining
  if isHigher and now - reading.startedAgoMs < state.readAt then return end
  -- A count that goes up within a window is of another quota, as when each process has an address of its own.
  if isHigher and not reading.refills and now < state.resetsAt - SAME_WINDOW_MS then
    state.restsUntil, state.handovers = now + APART_MS, 0
  elseif isKnown and not isHigher and seat ~= state.reader then
    local isSpent = state.remaining == 0
    state.handovers = state.handovers + (isSpent and TELLING_HANDOVERS or reading.remaining < state.remaining and 1 or 0)
  end
  -- The server has counted whatever left before the test, so turns that are still out belong to a process that has died.
  if state.testedAt and now - reading.startedAgoMs >= state.testedAt then
    state.firstTurn, state.inFlight, state.testedAt = state.issued, 0, nil
  end
  state.reader, state.quietSince = seat, now
  local resetsAt = now + reading.moreInMs
  local isSameWindow = isKnown and not (isHigher or reading.refills) and resetsAt - state.resetsAt <= SAME_WINDOW_MS
  state.resetsAt = isSameWindow and now < state.resetsAt and math.min(state.resetsAt, resetsAt) or resetsAt
  state.remaining, state.limit, state.readAt, state.isGuess = reading.remaining, reading.limit, now, false
end

-- A quota that was spent may have come back only in part, so one call goes ahead to read it.
local function renewQuota(state)
  local wasSpent = state.readAt and state.remaining <= state.inFlight
  state.remaining = wasSpent and 1 or state.limit or UNLIMITED
  -- Turns that are still out may belong to a process that has died.
  state.firstTurn, state.inFlight = state.issued, 0
  state.resetsAt, state.isGuess = now + SCOUTING_MS, true
end

local function takeFromQuota(state, count, seat)
  if now >= state.resetsAt then renewQuota(state) end
  -- Half at a time, so that the first to ask does not get it all.
  count = math.min(count, math.ceil((state.remaining - state.inFlight) / 2))
  local turns, waitMs = {}, state.resetsAt - now
  local isInDoubt = state.remaining > 0 or (seat ~= state.reader and state.handovers < TELLING_HANDOVERS)
  if count <= 0 and isInDoubt and now >= state.quietSince + DOUBT_MS then count, state.testedAt = 1, now end
  if count <= 0 then
    return { waitMs = waitMs, askAgainMs = math.min(waitMs, state.remaining > 0 and ANSWER_DUE_MS or LOOK_AGAIN_MS) }
  end
  for at = 1, count do turns[at] = { number = state.issued + at, inMs = 0 } end
  state.issued, state.inFlight = state.issued + count, state.inFlight + count
  state.quietSince = now
  return { turns = turns }
end

function rules.quota(state, report, seat)
  if not state.issued then
    state.issued, state.firstTurn, state.inFlight, state.handovers, state.resetsAt = 0, 0, 0, 0, now
  end
  for _, turn in ipairs(report.ended or {}) do
    if turn.number > state.firstTurn then state.inFlight = math.max(0, state.inFlight - 1) end
  end
  if report.reading then readQuota(state, report.reading, seat) end
  local restMs = (state.restsUntil or 0) - now
  local answer = report.count and (restMs > 0 and { restMs = restMs } or takeFromQuota(state, report.count, seat))
  state.standing, state.endsAt = restMs > 0 and 'void' or 'firm', math.max(state.resetsAt, now + restMs, now) + QUIET_MS
  -- While most of it is left, it is nothing that others need to know.
  return answer, report.reading and state.remaining <= (state.limit or UNLIMITED) / 2
end
`;
