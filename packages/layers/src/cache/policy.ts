import CachePolicy from 'http-cache-semantics';
import type { Bytes } from '../shared/bodies.ts';
import type { Lifetimes } from '../shared/request-options.ts';

/** The `value` of a response's entry. */
export interface StoredResponse {
  status: number;
  statusText: string;
  /** With names in lower case. */
  headers: Record<string, string>;
  body: Bytes;
}

export type Head = Omit<StoredResponse, 'body'>;

/** How one request wants a response judged. */
export interface Terms extends Lifetimes {
  /** Whether the entry could be served to more than one user. */
  shared: boolean;
  /** The request's own `Cache-Control` and `Pragma`. */
  directives: Record<string, string>;
}

/** How long a stale response is worth keeping for the sake of a 304. */
const REVALIDATABLE_S = 86_400;

/** The rules of HTTP caching for one response and one request, with the user's lifetimes laid over them. */
export class Policy extends CachePolicy {
  readonly #headers: Head['headers'];
  readonly #terms: Terms;
  readonly #storedAtMs: number;
  readonly #control: string;

  constructor({ status, headers }: Head, storedAtMs: number, terms: Terms) {
    const control = headers['cache-control']?.toLowerCase();
    // Keys already tell variants apart. And the library would revalidate `must-revalidate` even while it is fresh.
    const judged = { ...headers, vary: undefined, 'cache-control': control?.replace('must-revalidate', '') };
    // Guessing a lifetime from Last-Modified suits pages, not APIs.
    super({ headers: terms.directives }, { status, headers: judged }, { shared: terms.shared, cacheHeuristic: 0 });
    this.#headers = headers;
    this.#terms = terms;
    this.#storedAtMs = storedAtMs;
    this.#control = control ?? '';
  }

  override maxAge(): number {
    return this.#terms.ttlS ?? super.maxAge();
  }

  override age(): number {
    const heldS = (Date.now() - this.#storedAtMs) / 1000;
    // After the clock is set back, the age is unknown.
    if (heldS < -1) return Number.MAX_SAFE_INTEGER;
    const upstreamS = this.#terms.ttlS === undefined ? Number(this.#headers.age) : 0;
    return Math.max(heldS, 0) + (upstreamS > 0 ? upstreamS : 0);
  }

  isFresh(): boolean {
    const forbidsStale = this.stale() && this.#forbidsStale();
    return !forbidsStale && this.satisfiesWithoutRevalidation({ headers: this.#terms.directives });
  }

  servesWhileRevalidating(): boolean {
    return this.stale() && this.#lasts(this.#whileRevalidatingS());
  }

  servesOnError(): boolean {
    return this.#lasts(this.#onErrorS());
  }

  /** Seconds for which the response could be of use. */
  keepS(): number {
    const revalidatableS = this.#headers.etag || this.#headers['last-modified'] ? REVALIDATABLE_S : 0;
    const staleS = Math.max(this.#whileRevalidatingS(), this.#onErrorS(), revalidatableS);
    return Math.max(0, this.maxAge() - this.age() + staleS);
  }

  #lasts(staleS: number): boolean {
    const { 'cache-control': control, pragma } = this.#terms.directives;
    const wantsFresh = /no-cache|max-age|min-fresh/.test(`${control} ${pragma}`);
    return !wantsFresh && this.age() < this.maxAge() + staleS;
  }

  #whileRevalidatingS(): number {
    return this.#terms.staleWhileRevalidateS ?? this.#allowance(/stale-while-revalidate="?(\d+)/);
  }

  #onErrorS(): number {
    return this.#terms.staleIfErrorS ?? this.#allowance(/stale-if-error="?(\d+)/);
  }

  #allowance(directive: RegExp): number {
    return this.#forbidsStale() ? 0 : Number(directive.exec(this.#control)?.[1] ?? 0);
  }

  #forbidsStale(): boolean {
    return /no-cache|must-revalidate/.test(this.#control);
  }
}
