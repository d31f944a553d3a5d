/**
 * Lua for the one pace that a fleet keeps in a scope. It hands out evenly spaced turns in the order asked, which is
 * also what makes it fair. As in a lone process, what was accepted between two refusals is the ceiling: the rate falls
 * just under it, lingers there, and then tries for more. Each process's own pace knows better what to do about
 * refusals that load does not cause, so when cuts do not help, this one rests.
 */
export const PACE_SCRIPT = `
local CLIMB_PER_SUCCESS, LEAST_RATE = 2, 0.05
-- A cut goes to this share of the ceiling, and the ceiling to no less than the deepest share of the rate.
local CUT, DEEPEST = 0.9, 0.5
-- The successes that make a measurement, and a run of them that flakiness would seldom allow.
local LEAST_SAMPLE, TELLING_RUN = 6, 40
-- The way back to the ceiling takes a round of successes. It takes twice as many each time that the ceiling is confirmed.
local LEAST_ROUND, ROUND_S, MOST_ROUNDS, SAME_CEILING = 10, 0.7, 8, 0.15
-- Once refusals have come under the ceiling, one alone may be chance. It takes two within this many turns.
local CLOSE_TURNS = 4
-- A server that allows no bursts refuses from the moment that the rate is too high, so its ceiling is this close under that.
-- That is put to the test, and after a failure again in so many cuts.
local BRINK, CUTS_BETWEEN_TRIALS = 0.95, 4
-- Cuts are no cure if refusals go on after so many, at less than this share of a rate that was once accepted.
local MOST_VAIN_CUTS, FAR_UNDER = 3, 0.6
local FIRST_REST_MS, LONGEST_REST_MS = 15000, 240000
local LONGEST_BUSY_GAP_MS, TELL_EVERY_MS, LULL_MS = 1000, 100, 1000

local function beginPace(state)
  state.rate, state.ceiling, state.isFirm, state.peak, state.vainCuts, state.rounds = 0, nil, false, 0, 0, 1
  state.issued, state.busyMs, state.nextAt, state.lastAt = state.issued or 0, 0, now, now
  state.firstTurn, state.cutTurn, state.fromTurn, state.fromMs, state.missed = state.issued, state.issued, state.issued, 0, 0
end

-- Half way there, the rate is within about 1% of the ceiling.
local function isAtCeiling(state)
  return state.ceiling and state.progress >= 0.5
end

local function growPace(state)
  if not state.ceiling then
    state.rate = state.rate + CLIMB_PER_SUCCESS
    return
  end
  local round = math.max(LEAST_ROUND, ROUND_S * state.ceiling)
  state.progress = state.progress + 1 / (state.progress < 1 and state.rounds * round or round)
  -- Cubic: flat around the ceiling, and ever steeper beyond it, in case the server has recovered.
  state.rate = state.ceiling * (1 + (1 - CUT) * (state.progress - 1) ^ 3)
end

-- The rate that was accepted up to a refusal, and whether there were successes enough to call that a measurement.
local function measurePace(state, turn)
  local accepted = math.max(0, turn.number - state.fromTurn - state.missed)
  local seconds = math.max(turn.busyMs - state.fromMs, 1) / 1000
  if accepted < LEAST_SAMPLE then return math.min(state.rate, (accepted + 1) / seconds), false end
  local shown = accepted / seconds
  state.peak = math.max(state.peak, shown)
  state.fromTurn, state.fromMs, state.missed = turn.number, turn.busyMs, 0
  return shown, true
end

local function cutPace(state, turn)
  local run = turn.number - state.cutTurn
  local shown, isMeasured = measurePace(state, turn)
  local ceiling = math.max(shown, DEEPEST * state.rate, LEAST_RATE)
  local wasClean = isAtCeiling(state) and not state.strayTurn
  state.cutTurn, state.hasServed, state.strayTurn = state.issued, false, nil
  -- The first refusals may be the doing of processes that have yet to join, so the climb goes on.
  if not (isMeasured or state.ceiling) then
    state.rate = ceiling
    return
  end

  local failedTrial = state.isOnTrial and not wasClean
  if not wasClean and state.ceiling and not failedTrial then state.vainCuts = state.vainCuts + 1 end
  if wasClean then state.vainCuts = math.max(0, state.vainCuts - 0.5) end
  state.cutsToTrial = failedTrial and CUTS_BETWEEN_TRIALS or math.max(0, (state.cutsToTrial or 0) - 1)
  state.isOnTrial = wasClean and state.cutsToTrial == 0
  if state.isOnTrial then ceiling = math.max(ceiling, BRINK * turn.reqPerS) end
  local isConfirmed = wasClean and math.abs(ceiling / state.ceiling - 1) <= SAME_CEILING
  if isConfirmed and run >= TELLING_RUN then state.isFirm, state.peak = true, shown end
  state.rounds = isConfirmed and math.min(2 * state.rounds, MOST_ROUNDS) or 1
  state.ceiling, state.progress, state.rate = ceiling, 0, CUT * ceiling
end

local function isOverload(state, turn)
  -- Without a success since the last cut, load is not shown to matter.
  if not state.hasServed then return false end
  local earlier = state.strayTurn
  if not earlier and (not state.ceiling or isAtCeiling(state) or state.isOnTrial) then return true end
  state.strayTurn = turn.number
  return earlier and math.abs(turn.number - earlier) <= CLOSE_TURNS
end

local function restPace(state)
  state.restMs = math.min(2 * (state.restMs or FIRST_REST_MS / 2), LONGEST_REST_MS)
  state.restsUntil = now + state.restMs
  beginPace(state)
end

local function endTurn(state, turn)
  if turn.number <= state.firstTurn or turn.number > state.issued then return end
  if turn.outcome == 'refused' or turn.outcome == 'unused' then state.missed = state.missed + 1 end
  if turn.outcome == 'served' then state.servedAt = now end
  if turn.number <= state.cutTurn then return end
  state.hasServed = state.hasServed or turn.outcome == 'served'
  -- A rate that makes nobody wait has no reason to grow.
  if turn.outcome == 'served' and turn.inMs > 0 then growPace(state) end
  if turn.outcome ~= 'refused' or not isOverload(state, turn) then return end
  cutPace(state, turn)
  if state.vainCuts >= MOST_VAIN_CUTS and state.rate < FAR_UNDER * state.peak then restPace(state) end
end

-- A fleet starts at what its processes would send apart. One that joins later brings what it was served beside them.
local function joinPace(state, report)
  state.peak = state.peak + report.servedPerS
  state.rate = state.rate + (state.ceiling and report.servedPerS or report.reqPerS)
  if not state.ceiling or report.servedPerS == 0 then return end
  state.ceiling = state.ceiling + report.servedPerS
  state.fromTurn, state.fromMs, state.missed, state.cutTurn = state.issued, state.busyMs, 0, state.issued
end

local function bookTurns(state, report)
  if report.servedPerS then joinPace(state, report) end
  -- Redis has lost the pace that this process had joined.
  if state.rate == 0 then state.rate = report.reqPerS end
  local gapMs, turns = 1000 / state.rate, {}
  for at = 1, math.min(report.count, math.ceil(report.horizonMs / gapMs)) do
    local turnAt = math.max(now, state.nextAt)
    state.busyMs = state.busyMs + math.min(turnAt - state.lastAt, math.max(gapMs, LONGEST_BUSY_GAP_MS))
    state.issued, state.lastAt, state.nextAt = state.issued + 1, turnAt, turnAt + gapMs
    turns[at] = { number = state.issued, inMs = turnAt - now, busyMs = state.busyMs, reqPerS = state.rate }
  end
  return { turns = turns }
end

function rules.pace(state, report, seat)
  if not state.rate then beginPace(state) end
  for _, turn in ipairs(report.ended or {}) do endTurn(state, turn) end
  -- A 503 may come by chance, and one process's false alarm must not slow the rest. So that takes a second finder.
  state.finder = state.finder or seat
  state.isSeconded = state.isSeconded or report.isCertain or state.finder ~= seat
  local restMs = state.isSeconded and (state.restsUntil or 0) - now or 2 * TELL_EVERY_MS
  local answer = report.count and (restMs > 0 and { restMs = restMs } or bookTurns(state, report))
  state.endsAt = math.max(state.nextAt, now + restMs, now) + QUIET_MS
  if report.isServing then state.servedAt = now end

  -- Those whose calls are all refused need to hear that the server is only full.
  local toldAt = state.toldAt or now
  local isServing = (state.servedAt or 0) > (state.toldAt or 0)
  local standing = restMs > 0 and 'void' or not isServing and 'new' or state.isFirm and 'firm' or 'serving'
  local isFresh = standing ~= 'void' and isServing and now >= toldAt + TELL_EVERY_MS
  if not isFresh and (standing == 'void') == ((state.standing or 'void') == 'void') then return answer, false end
  state.standing = standing
  return answer, true, isFresh and now >= toldAt + LULL_MS
end
`;
