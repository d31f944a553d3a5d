import { createQueue } from '../shared/waiting.ts';
import type { OutboxEntry } from './entry.ts';

/** Where an outbox keeps its writes. Unlike a cache's store, it may never drop one. */
export interface OutboxStore {
  /** Appends an entry, and resolves once it is safe. Gives false, and adds nothing, if it holds `maxEntries`. */
  add(entry: OutboxEntry, maxEntries: number): Promise<boolean>;
  /** The entries, oldest first, read as they are asked for. Entries may be added and removed meanwhile. */
  entries(): AsyncIterable<OutboxEntry>;
  /**
   * Replaces the entry with this id, in its place, if it is still there. Without it, attempts are kept in memory. So is
   * a `user` that was learned after the write was stored.
   */
  update?(entry: OutboxEntry): Promise<void>;
  /** Removes the entry with this id, if it is still there. */
  remove(id: string): Promise<void>;
  /** Runs `task` while nobody else who shares this store runs one. */
  exclusive<Result>(task: () => Promise<Result>): Promise<Result>;
}

export function memoryOutboxStore(): OutboxStore {
  const entries = new Map<string, OutboxEntry>();
  return {
    add: async (entry, maxEntries) => entries.size < maxEntries && !!entries.set(entry.id, entry),
    async *entries() {
      yield* entries.values();
    },
    update: async (entry) => void (entries.has(entry.id) && entries.set(entry.id, entry)),
    remove: async (id) => void entries.delete(id),
    exclusive: createQueue(),
  };
}
