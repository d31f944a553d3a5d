import { type Call, ID_HEADER, ORIGIN } from '../worlds/calls.ts';
import { Dice } from '../worlds/dice.ts';
import { type Played, type Player, playOn } from '../worlds/play.ts';
import { VirtualClock } from '../worlds/virtual-clock.ts';
import { type Kind, kinds } from './kinds.ts';
import type { Flow, Scene } from './scene.ts';

export const sceneOf = (kind: Kind, seed: number): Scene => kinds[kind](new Dice(seed, kind));

function callOf(flow: Flow, nth: number, id: number): Call {
  const user = flow.token?.(nth);
  const headers = { [ID_HEADER]: `${id}`, ...(user && { authorization: `Bearer ${user}` }) };
  const init = flow.writes ? { method: 'POST', headers, body: `{"value":${id}}` } : { headers };
  const url = `${ORIGIN}/v1/${flow.route}${flow.writes ? '' : `/${id}`}`;
  return { id, stream: flow, user, url, init, unsafe: !!flow.writes, ok: false, requests: 0, admitted: 0, handled: 0 };
}

/** Plays a scene on virtual time, until its scored calls have ended. */
export function play(kind: Kind, seed: number, player: Player): Promise<Played> {
  const { flows, answer } = sceneOf(kind, seed);
  const clock = new VirtualClock(seed);
  let id = 0;
  const byFlow = flows.map((flow) => Array.from({ length: flow.calls }, (_, nth) => callOf(flow, nth, id++)));
  return playOn(clock, { answer: (call) => answer(call, clock.now()), waitS: () => 0 }, flows, byFlow, player);
}
