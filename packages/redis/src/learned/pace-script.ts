/**
 * Lua for the one pace that a fleet keeps in a scope. It hands out evenly spaced turns in the order asked, which is
 * also what makes it fair. As in a lone process, what was accepted between two refusals is the ceiling: the rate falls
 * just under it, lingers there, and then tries for more. Each process's own pace knows better what to do about
 * refusals that load does not cause, so when cuts do not help, this one rests.
 */
export const PACE_SCRIPT = `
local CLIMB_PER_SUCCESS, LEAST_RATE = 2, 0.05
-- A cut goes to this share of the ceiling. The deepest is the share of the rate that a measurement or a guess leaves.
local CUT, DEEPEST_MEASURED, DEEPEST_GUESSED = 0.9, 0.25, 0.5
local LEAST_SAMPLE = 6
-- The successes that it takes to get back to the ceiling double each time that it is confirmed, up to this many seconds' worth.
local LEAST_ROUND, LONGEST_ROUND_S, SAME_CEILING = 15, 10, 0.15
local MOST_VAIN_CUTS, FIRST_REST_MS, LONGEST_REST_MS = 4, 5000, 160000
local LONGEST_BUSY_GAP_MS = 1000

local function beginPace(state)
  state.rate, state.ceiling, state.best, state.vainCuts, state.round = 0, nil, 0, 0, LEAST_ROUND
  state.issued, state.busyMs, state.nextAt, state.lastAt = state.issued or 0, 0, now, now
  state.firstTurn, state.cutTurn, state.fromTurn, state.fromMs, state.missed = state.issued, state.issued, state.issued, 0, 0
end

local function growPace(state)
  if not state.ceiling then
    state.rate = state.rate + CLIMB_PER_SUCCESS
    return
  end
  state.progress = state.progress + 1 / state.round
  -- Cubic: flat around the ceiling, and ever steeper beyond it, in case the server has recovered.
  state.rate = state.ceiling * (1 + (1 - CUT) * (state.progress - 1) ^ 3)
end

local function cutPace(state, turn)
  local accepted = math.max(0, turn.number - state.fromTurn - state.missed)
  local seconds = math.max(turn.busyMs - state.fromMs, 1) / 1000
  local ceiling = math.max(math.min(state.rate, (accepted + 1) / seconds), DEEPEST_GUESSED * state.rate)
  local wasVain = state.ceiling and state.progress < 1
  if accepted >= LEAST_SAMPLE then
    ceiling = math.max(accepted / seconds, (wasVain and DEEPEST_MEASURED or DEEPEST_GUESSED) * state.rate)
    state.fromTurn, state.fromMs, state.missed = turn.number, turn.busyMs, 0
  end
  if state.ceiling and not wasVain then state.best = state.ceiling end

  local isConfirmed = state.ceiling and math.abs(ceiling / state.ceiling - 1) <= SAME_CEILING
  if not isConfirmed then state.round = math.max(LEAST_ROUND, ceiling / 2)
  elseif not wasVain then state.round = math.max(LEAST_ROUND, math.min(2 * state.round, LONGEST_ROUND_S * ceiling)) end
  state.vainCuts = wasVain and state.vainCuts + 1 or 0
  state.ceiling, state.progress, state.cutTurn = math.max(ceiling, LEAST_RATE), 0, state.issued
  state.rate = CUT * state.ceiling
end

local function restPace(state)
  state.restMs = math.min(2 * (state.restMs or FIRST_REST_MS / 2), LONGEST_REST_MS)
  state.restsUntil = now + state.restMs
  beginPace(state)
end

local function endTurn(state, turn)
  if turn.number <= state.firstTurn or turn.number > state.issued then return end
  if turn.outcome == 'refused' or turn.outcome == 'unused' then state.missed = state.missed + 1 end
  if turn.number <= state.cutTurn then return end
  -- A rate that makes nobody wait has no reason to grow.
  if turn.outcome == 'served' and turn.inMs > 0 then growPace(state) end
  if turn.outcome ~= 'refused' then return end
  cutPace(state, turn)
  if state.vainCuts >= MOST_VAIN_CUTS or state.ceiling < state.best / 2 then restPace(state) end
end

local function bookTurns(state, report)
  -- A fleet starts at what its processes would send apart.
  if not state.ceiling then state.rate = math.max(state.rate + (report.reqPerS or 0), 1) end
  local gapMs, turns = 1000 / state.rate, {}
  for at = 1, math.min(report.count, math.ceil(report.horizonMs / gapMs)) do
    local turnAt = math.max(now, state.nextAt)
    state.busyMs = state.busyMs + math.min(turnAt - state.lastAt, math.max(gapMs, LONGEST_BUSY_GAP_MS))
    state.issued, state.lastAt, state.nextAt = state.issued + 1, turnAt, turnAt + gapMs
    turns[at] = { number = state.issued, inMs = turnAt - now, busyMs = state.busyMs }
  end
  return { turns = turns, reqPerS = state.rate }
end

function rules.pace(state, report)
  if not state.rate then beginPace(state) end
  for _, turn in ipairs(report.ended or {}) do endTurn(state, turn) end
  local restMs = (state.restsUntil or 0) - now
  local answer = report.count and (restMs > 0 and { restMs = restMs } or bookTurns(state, report))
  local isFirm = state.best > 0
  -- Others hear of it as it changes, and often enough for a newcomer's sake.
  local isNews = isFirm ~= state.isFirm or now >= (state.toldAt or 0) + QUIET_MS / 4
  state.isFirm, state.endsAt = isFirm, math.max(state.nextAt, now + restMs, now) + QUIET_MS
  return answer, isNews
end
`;
