import { CircuitValveException, type Fetch } from '@valve-fetch/core';
import { discard, hasFailed, type Outcome, outcomeOf, sourceOf } from '../shared/responses.ts';
import { createQueue, timer } from '../shared/waiting.ts';
import type { OutboxEntry } from './entry.ts';
import type { OutboxOptions } from './options.ts';
import { memoryOutboxStore, type OutboxStore } from './store.ts';

export interface ReplayResult {
  sent: number;
  refused: number;
  /** The current owner's writes that are still stored. */
  waiting: number;
}

/** Whether the server has had its say. A fallback's response is not the server's. */
export function isAnswered(outcome: Outcome): boolean {
  return !hasFailed(outcome) && sourceOf(outcome.response!) !== 'fallback';
}

/** A 401 may pass once the user signs in again. A 409 with Retry-After is the same key, still being handled. */
function isFinal({ status, headers }: Response): boolean {
  return status !== 401 && !(status === 409 && headers.has('retry-after'));
}

function warnOfRefusal({ method, url }: OutboxEntry, response: Response | undefined): void {
  const why = response ? `was refused with status ${response.status}` : 'was dropped at sign-out';
  console.warn(`valve-fetch: a stored ${method} to ${url.split('?')[0]} ${why}`);
}

/** The stored writes, and the sending of them. */
export class Backlog {
  readonly store: OutboxStore;
  /** How the last replay was stopped, if it was. */
  obstacle: Outcome | undefined;
  /** Goes up at each sign-out. */
  era = 0;
  readonly #options: OutboxOptions;
  /** Sign-outs whose writes are still to be removed. Nothing is replayed until they have been. */
  readonly #signOuts = new Set<{ origins: readonly string[]; untilMs: number }>();
  readonly #sweepInTurn = createQueue();

  constructor(options: OutboxOptions) {
    this.#options = options;
    this.store = options.store ?? memoryOutboxStore();
  }

  /** The current owner's writes. */
  async *own(): AsyncGenerator<OutboxEntry> {
    if (this.#signOuts.size) await this.#sweep();
    for await (const entry of this.store.entries()) {
      if (entry.version !== 1) {
        throw new Error(
          `valve-fetch: the outbox holds an entry of version ${entry.version}; this code reads version 1`,
        );
      }
      if ((entry.owner ?? undefined) === this.#options.owner?.()) yield entry;
    }
  }

  async isEmpty(): Promise<boolean> {
    for await (const _ of this.own()) return false;
    return true;
  }

  /** Sends the writes in order, up to the first that gets no final answer. */
  replay(next: Fetch): Promise<ReplayResult> {
    const { onSent, onRefused = warnOfRefusal } = this.#options;
    return this.store.exclusive(async () => {
      const { era } = this;
      const result = { sent: 0, refused: 0, waiting: 0 };
      this.obstacle = undefined;
      for await (const entry of this.own()) {
        const outcome: Outcome | undefined =
          this.obstacle || this.era !== era ? undefined : await this.#send(next, entry);
        if (!outcome || !isAnswered(outcome) || !isFinal(outcome.response!)) {
          discard(outcome?.response);
          this.obstacle ??= outcome;
          result.waiting++;
          continue;
        }
        const response = outcome.response!;
        const accepted = response.status < 400;
        await this.store.remove(entry.id);
        result[accepted ? 'sent' : 'refused']++;
        // Not awaited: a callback may write through this outbox, or ask it to replay.
        this.#tell(() => (accepted ? onSent : onRefused)?.(entry, response)).then(() => discard(response));
      }
      return result;
    });
  }

  #send(next: Fetch, { url, method, headers, body, init }: OutboxEntry): Promise<Outcome> {
    const { replayTimeoutS = 60 } = this.#options;
    const controller = new AbortController();
    const stop = timer(() => controller.abort(), replayTimeoutS);
    return outcomeOf(() => next(url, { ...init, method, headers, body, signal: controller.signal })).finally(stop);
  }

  /** Removes the writes to these origins that have no owner, so that they are not sent as the next user. */
  drop(origins: readonly string[], untilMs: number): Promise<void> {
    this.#signOuts.add({ origins, untilMs });
    return this.#sweep();
  }

  #sweep(): Promise<void> {
    const { onRefused = warnOfRefusal } = this.#options;
    return this.#sweepInTurn(async () => {
      for (const signOut of this.#signOuts) {
        for await (const entry of this.store.entries()) {
          const isOrphan = entry.version === 1 && entry.owner == null && entry.createdAtMs <= signOut.untilMs;
          if (!isOrphan || !signOut.origins.includes(new URL(entry.url).origin)) continue;
          await this.store.remove(entry.id);
          this.#tell(() => onRefused(entry, undefined));
        }
        this.#signOuts.delete(signOut);
      }
    });
  }

  async add(entry: OutboxEntry, cause: unknown): Promise<void> {
    const { maxEntries = 1000 } = this.#options;
    const fail = (why: string, cause: unknown): never => {
      throw new CircuitValveException('STORE_UNAVAILABLE', 'outbox', `the write was not stored: ${why}`, { cause });
    };
    const added = await this.store.add(entry, maxEntries).catch((error) => fail('the store failed', error));
    if (!added) fail(`the outbox is full (${maxEntries} entries)`, cause);
  }

  reportError(error: unknown): void {
    try {
      (this.#options.onError ?? console.warn)(error);
    } catch {}
  }

  async #tell(callback: () => unknown): Promise<void> {
    try {
      await callback();
    } catch (error) {
      this.reportError(error);
    }
  }
}
