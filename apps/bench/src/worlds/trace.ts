import { subscribe, type ValveEvent } from '@valve-fetch/core';
import type { Call } from './calls.ts';
import { play } from './play.ts';
import { players } from './players.ts';
import type { World } from './world.ts';

const STEP_S = 0.5;
const MOST_EVENTS_A_STEP = 4;

function describeEvent({ valve: _valve, atS: _atS, type, ...rest }: ValveEvent): string {
  const brief = (_key: string, value: unknown): unknown => (typeof value === 'number' ? +value.toPrecision(3) : value);
  return `${type} ${JSON.stringify(rest, brief).replaceAll('"', '')}`;
}

/** What valveFetch did in each half second in which anything happened. A neighbour's counts are marked with `~`. */
export async function trace(world: World): Promise<string[]> {
  const events: ValveEvent[] = [];
  const stop = subscribe((event) => {
    if (!('id' in event) && event.type !== 'added' && event.type !== 'removed') events.push(event);
  });
  const { calls, requests } = await play(world, players.valveFetch).finally(stop);

  const steps: { counts: Record<string, number>; events: string[] }[] = [];
  const stepAt = (atS: number): (typeof steps)[number] =>
    (steps[Math.floor(atS / STEP_S)] ??= { counts: {}, events: [] });
  const count = (atS: number | undefined, { stream }: Call, what: string): void => {
    if (atS === undefined) return;
    const { counts } = stepAt(atS);
    const name = stream === world.streams[0] ? what : `~${what}`;
    counts[name] = (counts[name] ?? 0) + 1;
  };
  for (const call of calls) count(call.madeS, call, 'made');
  for (const { atS, call } of requests) count(atS, call, 'sent');
  for (const { atS, call, status } of requests) count(atS, call, `[${status}]`);
  for (const call of calls) if (!call.ok) count(call.endS, call, 'FAILED');
  for (const event of events) stepAt(event.atS).events.push(describeEvent(event));

  return steps.flatMap((step, index) => {
    const counts = Object.entries(step.counts).map(([name, amount]) => `${name} ${amount}`);
    const leftOut = step.events.length - MOST_EVENTS_A_STEP;
    if (leftOut > 0) step.events.splice(1, leftOut, `(${leftOut} more)`);
    return [`${(index * STEP_S).toFixed(1).padStart(6)}  ${counts.join('  ')}`, ...step.events].join(' | ');
  });
}
