import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { FUNCTION, POSITIVE, type Rules, withMethods } from '../shared/check-options.ts';
import { within } from '../shared/waiting.ts';
import { type CacheEntry, type CacheStore, memoryStore } from './store.ts';

export interface StoreOptions {
  /** @default memoryStore() */
  store?: CacheStore | undefined;
  /** A store that takes longer counts as failed. @default 1 */
  storeTimeoutS?: number | undefined;
  /** Hears of each failure of the store. The call itself goes on as a miss. */
  onStoreError?: ((error: unknown) => void) | undefined;
}

export const STORE_RULES: Rules<StoreOptions> = {
  store: /* @__PURE__ */ withMethods('get', 'set', 'delete', 'keys'),
  storeTimeoutS: POSITIVE,
  onStoreError: FUNCTION,
};

/** Keeps credentials and arguments out of keys. */
export function digest(text: string): string {
  return bytesToHex(sha256(text));
}

/** The right to store one value, taken before the value is asked for. An invalidation in between revokes it. */
export interface Claim {
  readonly key: string;
  revoked: boolean;
  /** The store's write, once it has begun. */
  writing?: Promise<unknown>;
}

/** Stands before a store, so that its failures fail no call, and a slow read cannot undo an invalidation. */
export class Shelf {
  readonly store: CacheStore;
  errors = 0;
  readonly #options: StoreOptions;
  /** One for each read in flight. */
  readonly #claims = new Set<Claim>();

  constructor(options: StoreOptions) {
    this.#options = options;
    this.store = options.store ?? memoryStore();
  }

  /** Entries of another version are misses, so that old and new code can share a store. */
  async get(key: string): Promise<CacheEntry | undefined> {
    const entry = await this.tolerate(() => this.#inTime(this.store.get(key)));
    return entry?.version === 1 && typeof entry.storedAtMs === 'number' ? entry : undefined;
  }

  claim(key: string): Claim {
    const claim = { key, revoked: false };
    this.#claims.add(claim);
    return claim;
  }

  release(claim: Claim): void {
    this.#claims.delete(claim);
  }

  async put(claim: Claim, value: unknown, keepS: number): Promise<void> {
    if (claim.revoked) return;
    const entry: CacheEntry = { version: 1, storedAtMs: Date.now(), value };
    await (claim.writing = this.tolerate(() => this.#inTime(this.store.set(claim.key, entry, keepS))));
  }

  async delete(key: string): Promise<void> {
    await this.#inTime(this.store.delete(key));
  }

  /** Removes the entries under `prefix` that pass the test, and revokes the claims to them. Returns their number. */
  async invalidate(prefix: string, test: (key: string) => boolean = () => true): Promise<number> {
    const matches = (key: string): boolean => key.startsWith(prefix) && test(key);
    const claims = [...this.#claims].filter((claim) => matches(claim.key));
    for (const claim of claims) claim.revoked = true;
    const writes = claims.flatMap((claim) => claim.writing ?? []);
    if (writes.length) await this.tolerate(() => this.#inTime(Promise.all(writes)));
    const keys = [...(await this.#inTime(this.store.keys(prefix)))].filter(matches);
    await Promise.all(keys.map((key) => this.delete(key)));
    return keys.length;
  }

  /** Reports a failure, in place of passing it on. */
  async tolerate<Result>(work: () => Result | PromiseLike<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      this.errors++;
      try {
        this.#options.onStoreError?.(error);
      } catch {}
      return undefined;
    }
  }

  #inTime<Result>(result: Result | PromiseLike<Result>): Result | Promise<Result> {
    if (!Object(result).then) return result as Result;
    const { storeTimeoutS = 1 } = this.#options;
    return within(storeTimeoutS, result as PromiseLike<Result>, () => {
      throw new Error(`valve-fetch: the cache store took more than ${storeTimeoutS} s`);
    });
  }
}
