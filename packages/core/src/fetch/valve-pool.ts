import { Engine } from '../valve/engine.ts';
import type { Optional, ValveSettings } from '../valve/options.ts';
import { publishValve } from '../valve/publish-valve.ts';
import { registry } from '../valve/registry.ts';

/** Most automatic valves, over all clients. Beyond it the least recently used are dropped, once idle. */
const MOST_VALVES = 500;

/** Every automatic valve, least recently used first, with a function that drops it. */
const drops = new Map<Engine, () => void>();

function touch(engine: Engine): void {
  const drop = drops.get(engine)!;
  drops.delete(engine);
  drops.set(engine, drop);
}

/** Called as each call ends, with its valve. */
export function trimValves(used: Engine): void {
  if (drops.size <= MOST_VALVES) return;
  for (const engine of [drops.keys().next().value!, used]) {
    if (!engine.gate.inFlight && !engine.liveCalls.after.item) return drops.get(engine)?.();
    if (drops.has(engine)) touch(engine);
  }
}

/** Returns a function that finds one client's valve for a key, and makes it on first use. */
export function createValvePool(options: Optional<ValveSettings>, defaults: ValveSettings): (key: string) => Engine {
  const engines = new Map<string, Engine>();
  let lastUsed: Engine | undefined;
  let number: number | undefined;

  const create = (key: string): Engine => {
    const { entries } = registry();
    let name = `${options.name ?? 'fetch'}:${key}`;
    // A named client takes its entries over, as on a hot reload. Unnamed ones are strangers to each other.
    if (!options.name && entries.has(name)) name = `fetch-${(number ??= ++registry().lastId)}:${key}`;
    const engine = new Engine({ ...options, name }, defaults);
    const valve = publishValve(engine);
    engines.set(key, engine);
    drops.set(engine, () => {
      drops.delete(engine);
      engines.delete(key);
      if (entries.get(name)?.valve === valve) entries.get(name)!.retire(true);
    });
    return engine;
  };

  return (key) => {
    let engine = engines.get(key);
    if (engine?.removed) drops.get(engine)!();
    if (!engine || engine.removed) engine = create(key);
    else if (engine !== lastUsed || drops.size >= MOST_VALVES) touch(engine);
    return (lastUsed = engine);
  };
}
