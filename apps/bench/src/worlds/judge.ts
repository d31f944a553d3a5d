import { percentile } from '../figures.ts';
import type { Call } from './calls.ts';
import type { Played } from './play.ts';
import type { World } from './world.ts';

/** What a user would notice of the scored calls. */
export interface Score {
  calls: number;
  successes: number;
  timeS: number;
  p95S: number;
  requests: number;
}

/** A client's score, and the bounds that it missed. It has won if there are none. */
export interface Result extends Score {
  misses: string[];
}

const seconds = (value: number): string => `${value.toFixed(2)} s`;

const durationsOf = ({ scored, endS }: Played): number[] =>
  scored.map((call) => (call.endS ?? endS) - (call.madeS ?? endS));

export function scoreOf(played: Played): Score {
  const { scored, endS } = played;
  return {
    calls: scored.length,
    successes: scored.filter(({ ok }) => ok).length,
    timeS: endS - scored[0]!.madeS!,
    p95S: percentile(durationsOf(played), 0.95),
    requests: scored.reduce((sum, { requests }) => sum + requests, 0),
  };
}

/** The calls that are under way before a client can have heard anything. */
function firstWaveOf({ streams: [stream], latencyS }: World): number {
  if (stream.shape === 'at once') return stream.calls;
  if (stream.shape === 'steady') return Math.ceil(stream.perS * latencyS);
  return stream.shape === 'pool' ? stream.workers : stream.handful;
}

/** Whether the scored calls have no trouble of their own, so that any delay is the client's doing. */
function areBystanders({ limits, flaky, strays, outage }: World): boolean {
  return !flaky && !strays && !outage && limits.every(({ perUser }) => perUser);
}

const isRepeatedWrite = ({ unsafe, handled }: Call): boolean => unsafe && handled > 1;

export function judge(world: World, played: Played, ideal: Played): Result {
  const score = scoreOf(played);
  const best = scoreOf(ideal);
  const fewestSuccesses = Math.ceil(0.99 * best.successes);
  const longestS = 1.5 * best.timeS + 3;
  const forced = best.requests - best.calls;
  const mostRequests = Math.floor(1.3 * best.calls + firstWaveOf(world) + forced);
  const idealS = durationsOf(ideal);
  const delayS = percentile(
    durationsOf(played).map((durationS, at) => durationS - idealS[at]!),
    0.95,
  );
  const repeated = played.calls.filter(isRepeatedWrite).length;

  const misses = [
    score.successes < fewestSuccesses && `successes ${score.successes} < ${fewestSuccesses} of ${score.calls}`,
    score.timeS > longestS && `time ${seconds(score.timeS)} > ${seconds(longestS)}`,
    score.requests > mostRequests && `requests ${score.requests} > ${mostRequests}`,
    areBystanders(world) && delayS > 0.1 && `bystanders delayed ${seconds(delayS)} > 0.1 s`,
    repeated > 0 && `writes handled twice ${repeated}`,
  ];
  return { ...score, misses: misses.filter((miss) => miss !== false) };
}

/** How another client served the user clearly better, if it did. */
export function regretOf(ours: Score, theirs: Score): string | undefined {
  const beats = (measure: 'timeS' | 'p95S', share: number): boolean =>
    theirs[measure] <= share * ours[measure] && theirs[measure] + 2 <= ours[measure];
  if (theirs.successes - ours.successes >= 0.02 * ours.calls)
    return `successes ${theirs.successes} to ${ours.successes}`;
  if (theirs.successes < ours.successes) return undefined;
  if (beats('timeS', 2 / 3)) return `time ${seconds(theirs.timeS)} to ${seconds(ours.timeS)}`;
  return beats('p95S', 1 / 2) ? `p95 ${seconds(theirs.p95S)} to ${seconds(ours.p95S)}` : undefined;
}
