import { type Player, play } from './play.ts';
import type { Failure, World } from './world.ts';

const PER_S = 20;
const BEFORE_S = 10;
const AFTER_S = 60;
/** A call that takes longer than this has been held up. */
const PROMPT_S = 0.5;

export interface OutageCost {
  requestsACall: number;
  recoveryS: number;
}

/** Steady calls to a server that works, is down for `forS`, and works again. */
export async function playOutage(
  player: Player,
  forS: number,
  failure: Failure,
  fixedUrls?: number,
): Promise<OutageCost> {
  const backS = BEFORE_S + forS;
  const world: World = {
    seed: forS,
    kind: 'outage',
    latencyS: 0.05,
    latency: 'tight',
    refusals: 'instant',
    ...(fixedUrls && { fixedUrls }),
    writes: 0,
    keyed: false,
    credential: 'authorization',
    limits: [],
    outage: { fromS: BEFORE_S, forS, failure },
    streams: [{ shape: 'steady', perS: PER_S, calls: PER_S * (backS + AFTER_S), startS: 0, route: 'items' }],
  };
  const { calls, requests, endS: lastS } = await play(world, player);
  const hurt = calls.filter(({ ok, madeS, endS }) => !ok || endS! - madeS! > PROMPT_S);
  return {
    requestsACall: requests.filter(({ atS }) => atS >= BEFORE_S && atS < backS).length / (PER_S * forS),
    recoveryS: Math.max(backS, ...hurt.map(({ endS = lastS }) => endS)) - backS,
  };
}
