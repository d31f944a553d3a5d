import { getValve } from '@valve-fetch/core';
import { type Call, ORIGIN } from '../worlds/calls.ts';
import { players } from '../worlds/players.ts';
import type { Kind } from './kinds.ts';
import { play } from './play.ts';

const STEP_S = 0.5;
const MOST_HOLDS_SHOWN = 3;

function describeHolds(): string {
  const holds = getValve(`fetch:${ORIGIN}`)?.stats().holds ?? [];
  const shown = holds
    .slice(0, MOST_HOLDS_SHOWN)
    .map(
      ({ kind, scope, reason, reqPerS }) => `${kind} [${scope}] ${reason}${reqPerS ? ` ${reqPerS.toFixed(1)}/s` : ''}`,
    );
  return `${holds.length} held ${shown.join('; ')}`;
}

/** What happened to valveFetch's calls in each half second, and its holds when they changed. Neighbours have a `~`. */
export async function trace(kind: Kind, seed: number): Promise<string[]> {
  const steps: { counts: Record<string, number>; holds?: string }[] = [];
  const stepAt = (atS: number): (typeof steps)[number] => (steps[Math.floor(atS / STEP_S)] ??= { counts: {} });
  const { calls, scored, requests } = await play(kind, seed, (stage) => {
    let last = describeHolds();
    const look = (): void => {
      const holds = describeHolds();
      if (holds !== last) stepAt(stage.clock.now() - STEP_S).holds = holds;
      last = holds;
      stage.clock.timer(look, STEP_S);
    };
    stage.clock.timer(look, STEP_S);
    return players.valveFetch(stage);
  });
  const count = (atS: number, { id }: Call, what: string): void => {
    const { counts } = stepAt(atS);
    const name = id < scored.length ? what : `~${what}`;
    counts[name] = (counts[name] ?? 0) + 1;
  };
  for (const { atS, call, status } of requests) count(atS, call, `[${status}]`);
  for (const call of calls) if (!call.ok && call.endS !== undefined) count(call.endS, call, 'FAILED');
  return steps.flatMap(({ counts, holds }, index) => {
    const cells = Object.entries(counts).map(([name, amount]) => `${name} ${amount}`);
    return `${(index * STEP_S).toFixed(1).padStart(6)}  ${cells.join('  ')}${holds ? ` | ${holds}` : ''}`;
  });
}
