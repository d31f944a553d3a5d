import { Engine } from '../valve/engine.ts';
import type { Optional, ValveSettings } from '../valve/options.ts';
import { publishValve } from '../valve/publish-valve.ts';
import { getValve, registry, removeValve } from '../valve/registry.ts';

/** Most idle automatic valves, over all clients. Beyond it the least recently used are dropped. */
const MOST_IDLE = 500;

export interface PooledValve {
  engine: Engine;
  /** Until this time, the express lane reads no headers. -Infinity for good once the server has announced a quota. */
  lookForQuotaAtS: number;
  drop(): void;
}

/** Least recently used first. A busy valve that falls off the list comes back when one of its calls ends. */
const recent = new Set<PooledValve>();
let latest: PooledValve | undefined;

/** Called when a valve is made, and whenever it may have become idle. */
export function markUsed(pooled: PooledValve): void {
  if (pooled === latest) return;
  recent.delete(pooled);
  recent.add((latest = pooled));
  if (recent.size > MOST_IDLE) {
    const [oldest] = recent as unknown as [PooledValve];
    const { gate, liveCalls } = oldest.engine;
    recent.delete(oldest);
    if (!gate.inFlight && !liveCalls.after.item) oldest.drop();
  }
}

/** One client's valves, by key. */
export interface ValvePool {
  has(key: string): boolean;
  /** Makes the valve on first use, and again after it was dropped or removed. */
  obtain(key: string): PooledValve;
}

export function createValvePool(options: Optional<ValveSettings>, defaults: ValveSettings): ValvePool {
  const valves = new Map<string, PooledValve>();
  let number: number | undefined;

  return {
    has: (key) => valves.has(key),
    obtain(key) {
      const known = valves.get(key);
      if (known && !known.engine.removed) return known;
      const { entries } = registry();
      let name = `${options.name || 'fetch'}:${key}`;
      // A named client takes its entries over, as on a hot reload. Unnamed ones are strangers to each other.
      if (!options.name && entries.has(name)) name = `fetch-${(number ??= ++registry().lastId)}:${key}`;
      const engine = new Engine({ ...options, name }, defaults);
      const valve = publishValve(engine);
      const pooled: PooledValve = {
        engine,
        lookForQuotaAtS: engine.now(),
        drop() {
          if (valves.get(key) === pooled) valves.delete(key);
          if (getValve(name) === valve) removeValve(name);
          engine.removed = true;
        },
      };
      valves.set(key, pooled);
      markUsed(pooled);
      return pooled;
    },
  };
}
