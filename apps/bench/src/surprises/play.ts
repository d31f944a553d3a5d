import { type Call, ID_HEADER, ORIGIN } from '../worlds/calls.ts';
import { Dice } from '../worlds/dice.ts';
import type { Played, Player } from '../worlds/play.ts';
import type { Reply } from '../worlds/server.ts';
import { drive } from '../worlds/traffic.ts';
import { VirtualClock } from '../worlds/virtual-clock.ts';
import { type Kind, kinds } from './kinds.ts';
import type { Flow, Scene } from './scene.ts';

/** A call that has not ended by now has failed. */
const HORIZON_S = 3600;

export const sceneOf = (kind: Kind, seed: number): Scene => kinds[kind](new Dice(seed, kind));

function callOf(flow: Flow, nth: number, id: number): Call {
  const user = flow.token?.(nth);
  const headers = { [ID_HEADER]: `${id}`, ...(user && { authorization: `Bearer ${user}` }) };
  const init = flow.writes ? { method: 'POST', headers, body: `{"value":${id}}` } : { headers };
  const url = `${ORIGIN}/v1/${flow.route}${flow.writes ? '' : `/${id}`}`;
  return { id, stream: flow, user, url, init, unsafe: !!flow.writes, ok: false, requests: 0, admitted: 0, handled: 0 };
}

/** Plays a scene on virtual time, until its scored calls have ended. */
export async function play(kind: Kind, seed: number, player: Player): Promise<Played> {
  const { flows, answer } = sceneOf(kind, seed);
  const clock = new VirtualClock(seed);
  let id = 0;
  const byFlow = flows.map((flow) => Array.from({ length: flow.calls }, (_, nth) => callOf(flow, nth, id++)));
  const calls = byFlow.flat();
  const requests: Played['requests'] = [];
  const request = async (call: Call): Promise<Reply> => {
    const reply = answer(call, clock.now());
    call.requests++;
    if (reply.status !== 429 && reply.status !== 'refused') call.handled++;
    requests.push({ atS: clock.now(), call, status: reply.status });
    await clock.sleep(reply.afterS);
    return reply;
  };
  const client = player({ clock, calls, request, waitS: () => 0 });
  let over = false;
  const make = async (call: Call): Promise<void> => {
    if (over) return;
    call.madeS = clock.now();
    const ok = await client.make(call).catch(() => false);
    if (!over) Object.assign(call, { ok, endS: clock.now() });
  };
  try {
    const [scoredDone] = flows.map((flow, at) => drive(flow, byFlow[at]!, clock, make));
    await clock.run(scoredDone!, HORIZON_S);
  } finally {
    over = true;
    client.leave?.();
  }
  await new Promise(setImmediate);
  return { calls, scored: byFlow[0]!, requests, endS: clock.now() };
}
