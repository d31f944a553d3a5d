// The `testing` entry point. It works through the registry alone, and so reaches every copy of the package.
import { type Entry, getValve, registry, removeValve, type Testing } from './valve/registry.ts';
import type { Valve } from './valve/valve.ts';

/** Kept in the registry, so that each copy of this module has the same. */
interface State extends Testing {
  /** Also those that have left the registry, since their owners may go on using them. */
  known: Set<Entry>;
  /** The valves that the switch has turned off. */
  disabled: Set<Valve>;
  /** The calls since the last reset. Weak, so that a test can still see an unread response collected. */
  calls: WeakRef<Promise<unknown>>[];
}

function start(): State {
  const { entries } = registry();
  const known = new Set(entries.values());
  const calls: State['calls'] = [];
  // A listener would hear of new valves too, but would have every call make events.
  entries.set = (name, entry) => {
    known.add(entry);
    if (state.isBypassed) disable(entry.valve);
    return Map.prototype.set.call(entries, name, entry);
  };
  // A bypassed client returns whatever a mock does.
  const watch: State['watch'] = (call) => void (typeof call?.catch === 'function' && calls.push(new WeakRef(call)));
  return { isBypassed: false, known, disabled: new Set(), calls, watch };
}

const state = (registry().testing ??= start()) as State;

function disable(valve: Valve): void {
  if (!valve.options().enabled) return;
  valve.configure({ enabled: false });
  state.disabled.add(valve);
}

/**
 * Makes every client and valve forget what it has seen: circuits, pauses, learned limits and totals. Calls that are
 * queued, in backoff or in flight reject with an `AbortError`. Options stay, and so does what layers have stored. It
 * reaches every copy of the library, also one from before `jest.resetModules()`. A client's valves are removed and made
 * again at the next request, and one from `createValve` keeps its name and listeners. The promise that a client or a
 * valve gave you needs no `catch` for this, but one built on it does, as by `then`, an `async` function, `fetchRetry`
 * or a decorated method. Under fake timers, time in which no call waits counts only if the clock is faked too: `Date`
 * in `node:test`, and `performance` in Jest and Vitest.
 * @example afterEach(() => resetValves());
 */
export function resetValves(): void {
  const reason = Object.assign(new Error('valve-fetch: resetValves() ended the call'), { name: 'AbortError' });
  // A test need not wait for its calls. They are marked only now, so that until now a forgotten failure still shows.
  for (const call of state.calls.splice(0)) call.deref()?.catch(() => {});

  for (const entry of state.known) {
    const { valve, onRemoved } = entry;
    valve.cancelAll(reason);
    if (onRemoved) {
      state.known.delete(entry);
      if (getValve(valve.name) === valve) removeValve(valve.name);
      else onRemoved();
    } else valve.reset();
  }
}

/**
 * Makes every client a plain `fetch`, with no retry, limit, circuit, timeout or layer, and has every valve run its
 * function once. It lasts until `bypassValves(false)`; `resetValves` does not undo it.
 * @param bypass Whether calls go straight through. The default is true.
 * @example beforeAll(() => bypassValves());
 */
export function bypassValves(bypass: boolean = true): void {
  if (typeof bypass !== 'boolean') {
    throw new TypeError('valve-fetch: bypassValves takes a boolean or nothing, as in beforeAll(() => bypassValves())');
  }
  state.isBypassed = bypass;
  if (bypass) return state.known.forEach(({ valve }) => disable(valve));
  for (const valve of state.disabled) valve.configure({ enabled: true });
  state.disabled.clear();
}
