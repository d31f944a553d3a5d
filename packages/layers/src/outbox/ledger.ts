import { Recent } from '../shared/recent.ts';
import { ignore, inTime } from '../shared/waiting.ts';
import { type History, type OutboxEntry, wantsToken } from './entry.ts';
import type { OutboxStore } from './store.ts';

/** What this page knows of a stored write, beyond what the store holds. */
export interface Memo {
  owner: string | undefined;
  /** Its caller still waits, and is the one to send it and to hear what became of it. */
  hasCaller: boolean;
  /** Only the page that made the write has these. */
  secrets?: [string, string][];
  /** For a store that cannot keep it. */
  history?: History;
  /** The write itself, while no token has said whose it is. Only the page that made it has this. */
  unnamed?: OutboxEntry | undefined;
  wasReported?: boolean;
}

const MOST_UNREMOVED = 10_000;

/** Stands before a store, so that no call to it takes for ever, and a write that is over stays so whatever it does. */
export class Ledger {
  /** Goes up with each call that the store leaves unanswered. */
  timeouts = 0;
  readonly #store: OutboxStore;
  readonly #timeoutS: number;
  /** At most one for each stored write. */
  readonly #memos = new Map<string, Memo>();
  /** Writes that are over, and that the store may still hold. */
  readonly #unremoved = new Recent<true>(MOST_UNREMOVED);
  /** By id, the adds that the store has yet to answer. An update or a removal must come after its add. */
  readonly #adding = new Map<string, Promise<unknown>>();
  /** Settles when the adds that ran out of time have ended. */
  #lateAdds: Promise<unknown> | undefined;
  /** For each reading of the store in progress, the writes that have been removed since it began. */
  readonly #readings = new Set<Set<string>>();

  constructor(store: OutboxStore, timeoutS: number) {
    this.#store = store;
    this.#timeoutS = timeoutS;
  }

  memoOf(id: string): Memo | undefined {
    return this.#memos.get(id);
  }

  /** Whether this page knows of a write that awaits a replay. It does not ask the store. */
  knowsOfWaiting(owner: string | undefined): boolean {
    for (const memo of this.#memos.values()) if (!memo.hasCaller && memo.owner === owner) return true;
    return false;
  }

  /** This page's writes that wait for a token to say whose they are. */
  unnamed(): OutboxEntry[] {
    return [...this.#memos.values()].flatMap(({ unnamed }) => unnamed ?? []);
  }

  /** Gives false if the store is full. */
  async add(entry: OutboxEntry, secrets: [string, string][], maxEntries: number): Promise<boolean> {
    const adding = (async () => this.#store.add(entry, maxEntries))();
    const ended = adding.catch(ignore).then(() => void this.#adding.delete(entry.id));
    this.#adding.set(entry.id, ended);
    const unnamed = entry.user === undefined && wantsToken(entry) ? entry : undefined;
    this.#memos.set(entry.id, { owner: entry.owner, hasCaller: true, secrets, unnamed });
    try {
      const added = await this.#inTime(adding);
      if (!added) this.#memos.delete(entry.id);
      return added;
    } catch (error) {
      // It may land all the same, when its caller has been told otherwise.
      this.remove(entry.id).catch(ignore);
      this.#lateAdds = Promise.all([this.#lateAdds, ended]).then(ignore);
      throw error;
    }
  }

  async record(entry: OutboxEntry, history: History): Promise<void> {
    const memo = this.#memos.get(entry.id);
    if (!memo) return;
    memo.history = { ...memo.history, ...history };
    if (history.user !== undefined) memo.unnamed = undefined;
    const adding = this.#adding.get(entry.id);
    const update = (): Promise<void> | undefined => this.#store.update?.({ ...entry, ...memo.history });
    await this.#inTime(adding ? adding.then(update) : update());
  }

  /** For this page the write is gone at once. If the store fails, each later reading tries again. */
  async remove(id: string): Promise<void> {
    const adding = this.#adding.get(id);
    this.#memos.delete(id);
    this.#unremoved.set(id, true);
    const removeIt = (): Promise<void> => this.#store.remove(id);
    await this.#inTime(adding ? adding.then(removeIt) : removeIt());
    // A reading that began before this moment may hold a copy.
    for (const removed of this.#readings) removed.add(id);
    this.#unremoved.delete(id);
  }

  /** The writes that are not over, oldest first. With `isThorough`, it throws unless those that are over have left. */
  async *entries(isThorough = false): AsyncGenerator<OutboxEntry> {
    if (isThorough) await this.#outwaitLateAdds();
    const removed = new Set<string>();
    const unseen = new Set([...this.#memos].flatMap(([id, { hasCaller }]) => (hasCaller ? [] : id)));
    this.#readings.add(removed);
    try {
      for await (const entry of this.#read()) {
        unseen.delete(entry.id);
        if (this.#unremoved.get(entry.id)) {
          const removal = this.remove(entry.id);
          if (isThorough) await removal;
          else removal.catch(ignore);
        } else if (!removed.has(entry.id)) yield entry.version === 1 ? this.#recall(entry) : entry;
      }
      // Another tab has dealt with these.
      for (const id of unseen) this.#memos.delete(id);
    } finally {
      this.#readings.delete(removed);
    }
  }

  /** Only once, since an add may never end. */
  async #outwaitLateAdds(): Promise<void> {
    const late = this.#lateAdds;
    this.#lateAdds = undefined;
    await this.#inTime(late);
  }

  async *#read(): AsyncGenerator<OutboxEntry> {
    const store = this.#store;
    const iterator = (async function* () {
      yield* store.entries();
    })();
    try {
      for (;;) {
        const { done, value } = await this.#inTime(iterator.next());
        if (done) return;
        yield value;
      }
    } finally {
      iterator.return().catch(ignore);
    }
  }

  #recall(entry: OutboxEntry): OutboxEntry {
    const memo = this.#memos.get(entry.id) ?? { owner: entry.owner ?? undefined, hasCaller: false };
    this.#memos.set(entry.id, memo);
    // Another tab may have made more attempts since.
    return memo.history && (memo.history.attempts ?? 0) >= (entry.attempts ?? 0)
      ? { ...entry, ...memo.history }
      : entry;
  }

  #inTime<Result>(result: Result | PromiseLike<Result>): Result | Promise<Result> {
    return inTime('the outbox store', this.#timeoutS, result, () => this.timeouts++);
  }
}
