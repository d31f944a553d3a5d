import { regretOf, type Result, scoreOf } from '../worlds/judge.ts';
import { PEERS, type PlayerName, players } from '../worlds/players.ts';
import type { Kind } from './kinds.ts';
import { play, sceneOf } from './play.ts';

export interface Contest {
  results: Record<PlayerName, Result>;
  /** The bounds that valveFetch missed, and its regrets. */
  faults: string[];
}

async function resultOf(kind: Kind, seed: number, name: PlayerName): Promise<Result> {
  const { successShare, requestsPerCall, timeS = Infinity, p95S = Infinity } = sceneOf(kind, seed).bounds;
  const played = await play(kind, seed, players[name]);
  const score = scoreOf(played);
  const misses = [
    score.successes / score.calls < successShare &&
      `successes ${score.successes} < ${Math.ceil(successShare * score.calls)}`,
    score.requests > requestsPerCall * score.calls &&
      `requests ${score.requests} > ${Math.floor(requestsPerCall * score.calls)}`,
    score.timeS > timeS && `time ${score.timeS.toFixed(1)} s > ${timeS.toFixed(1)} s`,
    score.p95S > p95S && `p95 ${score.p95S.toFixed(2)} s > ${p95S.toFixed(2)} s`,
    played.calls.some(({ unsafe, handled }) => unsafe && handled > 1) && 'a write was handled twice',
  ];
  return { ...score, misses: misses.filter((miss) => miss !== false) };
}

export async function contest(kind: Kind, seed: number): Promise<Contest> {
  const results = {
    valveFetch: await resultOf(kind, seed, 'valveFetch'),
    'plain fetch': await resultOf(kind, seed, 'plain fetch'),
    ky: await resultOf(kind, seed, 'ky'),
  };
  const regrets = PEERS.flatMap((peer) => {
    const regret = regretOf(results.valveFetch, results[peer]);
    return regret ? [`REGRET ${peer}: ${regret}`] : [];
  });
  return { results, faults: [...results.valveFetch.misses, ...regrets] };
}
