import type { ValveListener } from './events.ts';
import type { Valve } from './valve.ts';

export interface Entry {
  valve: Valve;
  /** `retire(true)` is a removal; `retire(false)` is a takeover by a newer valve, which leaves calls alone. */
  retire(removed: boolean): void;
  /** Has the client that made this valve make another. Only a client's valves have it. */
  onRemoved?: () => void;
}

/** What the `testing` entry point needs to know, and its switch. */
export interface Testing {
  isBypassed: boolean;
  watch(call: Promise<unknown>): void;
}

export interface Registry {
  entries: Map<string, Entry>;
  listeners: Set<ValveListener>;
  lastId: number;
  /** Only where the `testing` entry point has been imported. */
  testing?: Testing;
}

const KEY = /* @__PURE__ */ Symbol.for('valve-fetch.registry');

/** On `globalThis`, so that every copy of this package sees the same valves. Its shape is shared between versions. */
export function registry(): Registry {
  const holder = globalThis as Record<symbol, Registry | undefined>;
  return (holder[KEY] ??= { entries: new Map(), listeners: new Set(), lastId: 0 });
}

/** For each promise that a caller is given, so that `resetValves` can reject it quietly. */
export function watched<Result>(call: Promise<Result>): Promise<Result> {
  registry().testing?.watch(call);
  return call;
}

/** The valve of this name, if there is one. A fetch client's is named `<name>:<origin>`. */
export function getValve(name: string): Valve | undefined {
  return registry().entries.get(name)?.valve;
}

/** Every valve in this process or page, from any copy of the package. */
export function listValves(): Valve[] {
  return Array.from(registry().entries.values(), (entry) => entry.valve);
}

/**
 * Takes a valve out of the registry, and aborts its calls that are waiting. Returns whether there was one. Calls in
 * flight run on.
 */
export function removeValve(name: string): boolean {
  const entry = registry().entries.get(name);
  entry?.retire(true);
  return !!entry;
}

/** Listens to the events of every valve, later ones too. Returns a function that stops listening. */
export function subscribe(listener: ValveListener): () => void {
  return enlist(registry().listeners, listener);
}

/** Adds to a set, and returns a function that undoes it. */
export function enlist<T>(members: Set<T>, member: T): () => void {
  members.add(member);
  return () => void members.delete(member);
}
