import { type Fetch, reportLayer, type ValveRequestInit } from '@valve-fetch/core';
import { copyBody } from '../shared/bodies.ts';
import { inBrowser } from '../shared/browser.ts';
import type { Outgoing } from '../shared/outgoing.ts';
import { discard, hasFailed, isFailure, label, outcomeOf, sourceOf, unwrap, wasAborted } from '../shared/responses.ts';
import { ignore, type Signal, throwIfAborted, unlessAborted, within } from '../shared/waiting.ts';
import { type Head, Policy, type StoredResponse, type Terms } from './policy.ts';
import type { Claim, Shelf } from './shelf.ts';

export type CacheAction = 'hit' | 'stale' | 'revalidated' | 'miss';

/** What the reads of one cache have in common. */
export interface Common {
  shelf: Shelf;
  maxEntryBytes: number;
  skipsHeader(name: string): boolean;
  counts: Record<CacheAction, number>;
  /** By key, the responses whose bodies are on their way into the store. */
  arriving: Map<string, Promise<unknown>>;
  /** The keys that are being revalidated in the background. */
  refreshing: Set<string>;
}

interface Found {
  stored: StoredResponse;
  policy: Policy;
}

/** A body is usually just behind its headers, and worth this wait. A stalled one must not hold up other reads. */
const ARRIVAL_WAIT_S = 0.05;

const NEVER_STORED = /^(set-cookie|connection|keep-alive|transfer-encoding|(proxy-)?auth(orization|entication-info))$/;

function headOf({ status, statusText, headers }: Response): Head {
  return { status, statusText, headers: Object.fromEntries([...headers].filter(([name]) => !NEVER_STORED.test(name))) };
}

/** One GET on its way through the cache. */
export class Read {
  readonly #common: Common;
  readonly #next: Fetch;
  readonly #outgoing: Outgoing;
  readonly #key: string;
  readonly #terms: Terms;

  constructor(common: Common, next: Fetch, outgoing: Outgoing, key: string, terms: Terms) {
    this.#common = common;
    this.#next = next;
    this.#outgoing = outgoing;
    this.#key = key;
    this.#terms = terms;
  }

  async run(): Promise<Response> {
    const { signal } = this.#outgoing;
    const mode = this.#outgoing.field('cache') ?? 'default';
    const found = mode === 'reload' ? undefined : await unlessAborted(signal, this.#find());

    if (found && mode !== 'no-cache') {
      if (found.policy.isFresh()) return this.#serve(found, 'hit');
      if (mode !== 'default') return this.#serve(found, 'stale');
      if (found.policy.servesWhileRevalidating()) {
        this.#refreshInBackground(found).catch(ignore);
        return this.#serve(found, 'stale');
      }
    }
    if (mode === 'only-if-cached') {
      this.#note('miss');
      throw new TypeError('valve-fetch: the request is "only-if-cached", and the cache has no answer to it');
    }

    const claim = this.#common.shelf.claim(this.#key);
    const outcome = await outcomeOf(() => this.#ask(found, signal));
    const failed = hasFailed(outcome) || sourceOf(outcome.response!) === 'fallback';
    if (!failed) return this.#accept(claim, outcome.response!, found, signal, true);

    this.#common.shelf.release(claim);
    if (found && mode === 'default' && !claim.revoked && !wasAborted(outcome, signal) && found.policy.servesOnError()) {
      discard(outcome.response);
      return this.#serve(found, 'stale');
    }
    this.#note('miss');
    return unwrap(outcome);
  }

  async #find(): Promise<Found | undefined> {
    const { shelf, arriving } = this.#common;
    if (arriving.has(this.#key)) await within(ARRIVAL_WAIT_S, arriving.get(this.#key)!);
    const entry = await shelf.get(this.#key);
    if (!entry) return undefined;
    return shelf.tolerate(() => {
      const stored = entry.value as StoredResponse;
      if (!ArrayBuffer.isView(stored?.body)) {
        throw new TypeError('valve-fetch: the cache store gave back a body that is not a Uint8Array');
      }
      return { stored, policy: new Policy(stored, entry.storedAtMs, this.#terms) };
    });
  }

  #ask(found: Found | undefined, signal: Signal): Promise<Response> {
    const outgoing = this.#outgoing;
    const changes: ValveRequestInit = signal === outgoing.signal ? {} : { signal };
    // This mode has been dealt with, and some runtimes refuse it.
    if (outgoing.field('cache') === 'force-cache' && !inBrowser()) changes.cache = undefined;

    const { etag, 'last-modified': lastModified } = found?.stored.headers ?? {};
    if (found && inBrowser() && outgoing.url!.origin !== location.origin) {
      // A validator set by script needs the server's consent through CORS. One set by the browser does not.
      changes.cache = 'no-cache';
    } else if (etag || lastModified) {
      const headers = (changes.headers = new Headers(outgoing.headers));
      headers.set(etag ? 'if-none-match' : 'if-modified-since', etag || lastModified!);
      // Fetch would add `no-cache` to a conditional request, to which Express never answers 304.
      if (!headers.has('cache-control')) headers.set('cache-control', 'max-age=0');
    }
    return this.#next(outgoing.input, outgoing.initWith(changes));
  }

  async #refreshInBackground(found: Found): Promise<void> {
    const { shelf, refreshing, arriving } = this.#common;
    if (refreshing.has(this.#key)) return;
    refreshing.add(this.#key);
    const claim = shelf.claim(this.#key);
    try {
      const response = await this.#ask(found, null);
      const failed = isFailure(response) || sourceOf(response) === 'fallback';
      const unread = failed ? response : await this.#accept(claim, response, found, null, false);
      await arriving.get(this.#key);
      discard(unread);
    } finally {
      shelf.release(claim);
      refreshing.delete(this.#key);
    }
  }

  /** Brings the store up to date with an answer that is no failure, and gives the response for the caller. */
  async #accept(
    claim: Claim,
    response: Response,
    found: Found | undefined,
    signal: Signal,
    counts: boolean,
  ): Promise<Response> {
    const { shelf, maxEntryBytes } = this.#common;
    const confirmed = response.status === 304 ? found?.stored : undefined;
    const head = confirmed ? confirm(confirmed, response) : headOf(response);
    const policy = new Policy(head, Date.now(), this.#terms);
    const forced = this.#outgoing.field('cache') === 'force-cache';
    const keepS = this.#mayStore(head, response, policy) ? policy.keepS() || (forced ? Infinity : 0) : 0;

    const copying = keepS && !confirmed ? copyBody(response, maxEntryBytes, signal) : undefined;
    const replacesOld = found || this.#outgoing.field('cache') === 'reload';
    this.#track(claim, async () => {
      const body = keepS ? (confirmed?.body ?? (await copying!.copy)) : undefined;
      if (body) await shelf.put(claim, { ...head, body }, keepS);
      else if (replacesOld && !claim.revoked) await shelf.delete(this.#key);
    });

    if (counts) this.#note(confirmed ? 'revalidated' : 'miss');
    if (!confirmed) return copying?.response ?? response;
    discard(response);
    return this.#respond({ stored: { ...head, body: confirmed.body }, policy }, 'cache');
  }

  /** Runs an update of the store, which the caller does not wait for but the next read of this key may. */
  #track(claim: Claim, update: () => Promise<void>): void {
    const { shelf, arriving } = this.#common;
    const done = shelf.tolerate(update).then(() => {
      shelf.release(claim);
      if (arriving.get(this.#key) === done) arriving.delete(this.#key);
    });
    arriving.set(this.#key, done);
  }

  #mayStore({ status, headers }: Head, response: Response, policy: Policy): boolean {
    // The key cannot vouch for a header that it leaves out, or for a credential that is added further on.
    const isUnseen = (name: string): boolean =>
      name === '*' ||
      this.#common.skipsHeader(name) ||
      (/^(cookie|authorization)$/.test(name) && !this.#outgoing.headers.has(name));
    const varies = headers.vary?.toLowerCase().match(/[^\s,]+/g) ?? [];
    const opensSession =
      this.#terms.shared && response.headers.has('set-cookie') && !/public/i.test(headers['cache-control'] ?? '');
    return (
      [200, 203, 204].includes(status) &&
      !response.redirected &&
      !opensSession &&
      !varies.some(isUnseen) &&
      policy.storable()
    );
  }

  #serve(found: Found, action: 'hit' | 'stale'): Response {
    throwIfAborted(this.#outgoing.signal);
    this.#note(action);
    return this.#respond(found, action === 'hit' ? 'cache' : 'stale');
  }

  #respond({ stored: { status, statusText, headers, body }, policy }: Found, source: 'cache' | 'stale'): Response {
    const init = { status, statusText, headers: { ...headers, age: `${Math.floor(policy.age())}` } };
    return label(new Response(status === 204 ? null : body, init), source, { url: this.#outgoing.url!.href });
  }

  #note(action: CacheAction): void {
    this.#common.counts[action]++;
    reportLayer(this.#outgoing.init, 'cache', action);
  }
}

/** A 304 renews the stored headers, apart from those that describe the stored body. */
function confirm({ status, statusText, headers }: Head, notModified: Response): Head {
  const renewed = Object.entries(headOf(notModified).headers).filter(
    ([name]) => !/^content-(length|encoding|range|type)$/.test(name),
  );
  return { status, statusText, headers: { ...headers, age: '0', ...Object.fromEntries(renewed) } };
}
