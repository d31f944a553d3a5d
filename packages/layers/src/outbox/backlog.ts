import { areDifferentUsers, Witness } from '../shared/identity.ts';
import type { AuthLink } from '../shared/passage.ts';
import { discard, type Outcome } from '../shared/responses.ts';
import { createQueue } from '../shared/waiting.ts';
import type { History, Obstacle, OutboxEntry } from './entry.ts';
import { Ledger } from './ledger.ts';
import type { OutboxOptions } from './options.ts';
import { memoryOutboxStore, type OutboxStore } from './store.ts';
import { Turns } from './turns.ts';

export type Authorship = Pick<OutboxEntry, 'owner' | 'user' | 'url'>;

interface SignOut {
  origins: readonly string[];
  untilMs: number;
}

function warnOfRefusal({ method, url }: OutboxEntry, response: Response | undefined): void {
  const why = response ? `was refused with status ${response.status}` : 'was dropped, at sign-out or as unsendable';
  console.warn(`valve-fetch: a stored ${method} to ${url.split('?')[0]} ${why}`);
}

/** The stored writes: whose they are, and how they end. */
export class Backlog {
  readonly options: OutboxOptions;
  readonly ledger: Ledger;
  readonly witness: Witness = new Witness();
  readonly turns: Turns = new Turns();
  readonly lock: OutboxStore['exclusive'];
  /** Writes are stored one at a time, and a sign-out takes its place among them. */
  readonly inOrder: ReturnType<typeof createQueue> = createQueue();
  readonly #auths = new Set<AuthLink>();
  /** Sign-outs whose writes are still to be removed. Nothing is stored or sent until they have been. */
  readonly #signOuts = new Set<SignOut>();
  readonly #sweepInTurn = createQueue();

  constructor(options: OutboxOptions) {
    const { store = memoryOutboxStore(), storeTimeoutS = 5 } = options;
    this.options = options;
    this.ledger = new Ledger(store, storeTimeoutS);
    this.lock = (task) => store.exclusive(task);
    if (options.owner) this.witness.owner = () => this.owner;
  }

  /** Every request asks, and none but a write should fail because `() => user.id` throws while there is no user. */
  get owner(): string | undefined {
    try {
      return this.options.owner?.() ?? undefined;
    } catch {
      return undefined;
    }
  }

  meet(auth: AuthLink): void {
    if (this.#auths.has(auth)) return;
    this.#auths.add(auth);
    auth.witness.owner = this.witness.owner ?? auth.witness.owner;
    // At once, since a reload or the next refresh may bring somebody else before these writes have had their turn.
    auth.userListeners.add((user) => {
      for (const entry of this.ledger.unnamed()) {
        if (this.authFor(entry.url) === auth && this.isOwn(entry)) this.record(entry, { user });
      }
    });
    auth.signOutListeners.add((origins, untilMs) => {
      const signOut = { origins, untilMs };
      this.#signOuts.add(signOut);
      return this.inOrder(() => {
        // Again, for a write that was on its way into the store during an earlier sweep.
        this.#signOuts.add(signOut);
        return this.sweep();
      });
    });
  }

  authFor(url: string): AuthLink | undefined {
    const { origin } = new URL(url);
    return [...this.#auths].find(({ origins }) => origins.includes(origin));
  }

  /** Whether a write is by whoever is here now. */
  isOwn({ owner, user, url }: Authorship): boolean {
    return (owner ?? undefined) === this.owner && !areDifferentUsers(user, this.authFor(url)?.user());
  }

  /** The names of the secret headers that a write had, and that this page does not have. */
  lostSecrets({ id, withheld }: OutboxEntry): string[] {
    return this.ledger.memoOf(id)?.secrets ? [] : (withheld ?? []);
  }

  /** Without its `Authorization`, a write would go as whoever is signed in. */
  isStranded(entry: OutboxEntry): boolean {
    return this.lostSecrets(entry).includes('authorization');
  }

  /** Tells the app, once for each page, of a write that may never go without its help. */
  reportStuck({ id, method, url }: OutboxEntry, why: string): void {
    const memo = this.ledger.memoOf(id);
    if (!memo || memo.wasReported) return;
    memo.wasReported = true;
    this.reportError(new Error(`valve-fetch: a stored ${method} to ${url.split('?')[0]} is not replayed: ${why}`));
  }

  /** Everyone's writes, oldest first. */
  async *entries(): AsyncGenerator<OutboxEntry> {
    await this.sweep();
    for await (const entry of this.ledger.entries()) {
      if (entry.version !== 1) {
        throw new Error(
          `valve-fetch: the outbox holds an entry of version ${entry.version}; this code reads version 1`,
        );
      }
      yield entry;
    }
  }

  /** The write that must be sent before any other. */
  async first(): Promise<OutboxEntry | undefined> {
    await this.sweep();
    for await (const entry of this.ledger.entries()) {
      if (entry.version === 1 && this.isOwn(entry) && !this.isStranded(entry)) return entry;
    }
    return undefined;
  }

  /** Notes a send that proved nothing. */
  async keep(entry: OutboxEntry, obstacle: Obstacle, { response }: Outcome, user: string | undefined): Promise<void> {
    const atMs = Date.now();
    const sinceMs = entry.lastOutcome?.obstacle === obstacle ? entry.lastOutcome.sinceMs : atMs;
    const lastOutcome = { obstacle, status: response?.status, atMs, sinceMs };
    await this.record(entry, { attempts: (entry.attempts ?? 0) + 1, lastOutcome, ...(user !== undefined && { user }) });
  }

  async record(entry: OutboxEntry, history: History): Promise<void> {
    await this.ledger.record(entry, history).catch((error) => this.reportError(error));
  }

  async accept(entry: OutboxEntry, response: Response): Promise<void> {
    await this.ledger.remove(entry.id).finally(() => void this.#tell(this.options.onSent, entry, response));
  }

  /** The app is told as the removal begins, so that a reload cannot come between the two and hide the loss. */
  async refuse(entry: OutboxEntry, response: Response | undefined): Promise<void> {
    const memo = this.ledger.memoOf(entry.id);
    const removal = this.ledger.remove(entry.id);
    if (memo && !memo.hasCaller) this.#tell(this.options.onRefused ?? warnOfRefusal, entry, response);
    else discard(response);
    await removal;
  }

  /** Removes the writes that have no owner and whose user has signed out, so that they are not sent as the next. */
  async sweep(): Promise<void> {
    if (!this.#signOuts.size) return;
    await this.#sweepInTurn(async () => {
      for (const signOut of this.#signOuts) {
        for await (const entry of this.ledger.entries(true)) {
          const isOrphan = entry.version === 1 && entry.owner == null && entry.createdAtMs <= signOut.untilMs;
          if (isOrphan && signOut.origins.includes(new URL(entry.url).origin)) await this.refuse(entry, undefined);
        }
        this.#signOuts.delete(signOut);
      }
    });
  }

  reportError(error: unknown): void {
    try {
      (this.options.onError ?? console.warn)(error);
    } catch {}
  }

  /** Never awaited: a callback may write through this outbox, or ask it to replay. */
  async #tell<Answer extends Response | undefined>(
    callback: ((entry: OutboxEntry, response: Answer) => unknown) | undefined,
    entry: OutboxEntry,
    response: Answer,
  ): Promise<void> {
    try {
      await callback?.(entry, response);
    } catch (error) {
      this.reportError(error);
    }
    discard(response);
  }
}
