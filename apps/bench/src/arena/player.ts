import { type ClientName, clients } from '../clients.ts';
import { type Arrival, play, type Run } from './load.ts';
import { realClock } from './real-clock.ts';
import { AS_STATED, scenarios } from './scenarios.ts';

/** Loads and compiles the HTTP stack, which would otherwise be charged to the first calls. */
export async function warmUp(origin: string): Promise<void> {
  for (let call = 0; call < 300; call++) await (await fetch(origin)).arrayBuffer();
}

export async function run(name: ClientName, index: number, origin: string, epochMs: number): Promise<Run> {
  const scenario = scenarios(AS_STATED)[index]!;
  const clock = realClock(epochMs);
  const requests: Arrival[] = [];
  const counted: typeof fetch = (input, init) => {
    requests.push({ atS: clock.now(), path: (input instanceof Request ? input.url : `${input}`).slice(origin.length) });
    return fetch(input, init);
  };
  const client = clients[name](counted, scenario);
  const get = async (path: string): Promise<boolean> => {
    const response = await client(origin + path);
    await response.arrayBuffer();
    return response.ok;
  };
  return { calls: await play(clock, 0, scenario.load, get), requests };
}
