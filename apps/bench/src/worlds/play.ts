import { type Call, callsOf } from './calls.ts';
import { createServer, type Reply, type Server } from './server.ts';
import { VirtualClock } from './virtual-clock.ts';
import type { Stream, World } from './world.ts';

/** A call that has not ended by now has failed. */
const HORIZON_S = 3600;

/** What a client is given to play with. */
export interface Stage {
  clock: VirtualClock;
  calls: Call[];
  /** Hands the server a request now, and gives its reply once that is due. */
  request(call: Call): Promise<Reply>;
  waitS: Server['waitS'];
}

/** `make` says whether the call ended in a 200. */
export type Player = (stage: Stage) => { make(call: Call): Promise<boolean>; leave?(): void };

export interface Played {
  /** Of all streams. */
  calls: Call[];
  scored: Call[];
  requests: { atS: number; call: Call; status: Reply['status'] }[];
  endS: number;
}

async function drive(
  stream: Stream,
  calls: Call[],
  clock: VirtualClock,
  make: (call: Call) => Promise<void>,
): Promise<void> {
  await clock.sleep(stream.startS);
  if (stream.shape === 'pool') {
    const waiting = calls.values();
    const work = async (): Promise<void> => {
      for (const call of waiting) await make(call);
    };
    await Promise.all(Array.from({ length: stream.workers }, work));
    return;
  }
  const together = stream.shape === 'steady' ? 1 : stream.shape === 'page' ? stream.handful : calls.length;
  const gapS = stream.shape === 'steady' ? 1 / stream.perS : stream.shape === 'page' ? stream.everyS : 0;
  const made: Promise<void>[] = [];
  for (const [index, call] of calls.entries()) {
    if (index && index % together === 0) await clock.sleep(gapS);
    made.push(make(call));
  }
  await Promise.all(made);
}

/** Plays a world on virtual time, until its scored calls have ended. */
export async function play(world: World, player: Player): Promise<Played> {
  const clock = new VirtualClock(world.seed);
  const server = createServer(world, clock);
  const byStream = callsOf(world);
  const calls = byStream.flat();
  const requests: Played['requests'] = [];

  const request = (call: Call): Promise<Reply> => {
    const reply = server.answer(call);
    call.requests++;
    if (reply.status !== 429 && reply.status !== 'refused') call.handled++;
    requests.push({ atS: clock.now(), call, status: reply.status });
    return new Promise((resolve) => clock.timer(() => resolve(reply), reply.afterS));
  };
  const client = player({ clock, calls, request, waitS: server.waitS });
  let over = false;
  const make = async (call: Call): Promise<void> => {
    if (over) return;
    call.madeS = clock.now();
    const ok = await client.make(call).catch(() => false);
    if (!over) Object.assign(call, { ok, endS: clock.now() });
  };

  try {
    const [scoredDone] = world.streams.map((stream, at) => drive(stream, byStream[at]!, clock, make));
    await clock.run(scoredDone!, HORIZON_S);
  } finally {
    over = true;
    client.leave?.();
  }
  // Lets the garbage go, and the process hear signals and messages.
  await new Promise(setImmediate);
  return { calls, scored: byStream[0]!, requests, endS: clock.now() };
}
