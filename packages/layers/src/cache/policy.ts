import { type Directives, directivesOf } from '../shared/directives.ts';
import { parseHttpDate } from '../shared/http-date.ts';
import type { Lifetimes } from '../shared/request-options.ts';
import type { Head } from './response.ts';

/** How one request wants a response judged. */
export interface Terms extends Lifetimes {
  /** Whether the entry could be served to more than one user. */
  shared: boolean;
  /** The request's own `Cache-Control` and `Pragma`. */
  asked: Directives;
}

/** How long a stale response is worth keeping for the sake of a 304. */
const REVALIDATABLE_S = 86_400;
/** The lifetime of an `immutable` response that gives none. */
const IMMUTABLE_S = 86_400;
/** A `Date` that is less far behind says more about the two clocks than about the response. */
const CLOCK_ERROR_S = 15;

const SUCCESSES = [200, 203, 204];
/** Parts of a response, and verdicts on one request rather than on its URL. RFC 6585 forbids the last four. */
const NEVER_STORED = [206, 304, 401, 407, 408, 412, 416, 421, 425, 428, 429, 431, 511];

/** `undefined` if the directive is absent. One that is not a number allows no time at all. */
function secondsOf(directives: Directives, name: string): number | undefined {
  const value = directives.get(name);
  return value === undefined ? undefined : Number(/^\d*/.exec(value)![0]);
}

/** The rules of RFC 9111 for one response and one request, with the user's lifetimes laid over them. */
export class Policy {
  /** Any other answer is used only for as long as the server says, and never stale. */
  readonly isSuccess: boolean;
  readonly #head: Head;
  readonly #terms: Terms;
  readonly #storedAtMs: number;
  readonly #control: Directives;

  constructor(head: Head, storedAtMs: number, terms: Terms) {
    this.isSuccess = SUCCESSES.includes(head.status);
    this.#head = head;
    this.#terms = terms;
    this.#storedAtMs = storedAtMs;
    this.#control = directivesOf(head.headers['cache-control'] ?? head.headers.pragma?.match(/no-cache/i)?.[0]);
  }

  get isPublic(): boolean {
    return this.#control.has('public');
  }

  isStorable(): boolean {
    const { status } = this.#head;
    if (this.#control.has('no-store') || (this.#terms.shared && this.#control.has('private'))) return false;
    if (this.isSuccess) return true;
    if (this.#control.has('must-understand')) return false;
    // A `ttlS` sets aside the server's lifetimes, and is itself meant for successes.
    const isAllowed = status >= 200 && status < 600 && !NEVER_STORED.includes(status) && this.#terms.ttlS === undefined;
    return isAllowed && this.#freshForS() > 0;
  }

  ageS(): number {
    const heldS = (Date.now() - this.#storedAtMs) / 1000;
    // After the clock is set back, the age is unknown.
    if (heldS < -1) return Number.MAX_SAFE_INTEGER;
    return Math.max(heldS, 0) + (this.#terms.ttlS === undefined ? this.#ageOnArrivalS() : 0);
  }

  /** Whether it may be served without a word with the server. */
  isFresh(): boolean {
    const { asked } = this.#terms;
    if (asked.has('no-cache') || this.ageS() >= (secondsOf(asked, 'max-age') ?? Infinity)) return false;
    const staleS = asked.get('max-stale') === '' ? Infinity : (secondsOf(asked, 'max-stale') ?? 0);
    return this.#freshForS() + (this.#forbidsStale() ? 0 : staleS) > (secondsOf(asked, 'min-fresh') ?? 0);
  }

  servesWhileRevalidating(): boolean {
    return this.#lasts(this.#whileRevalidatingS());
  }

  servesOnError(): boolean {
    return this.#lasts(this.#onErrorS());
  }

  /** Seconds for which the response could be of use. */
  keepS(): number {
    const { etag, 'last-modified': lastModified } = this.#head.headers;
    const staleS = Math.max(this.#whileRevalidatingS(), this.#onErrorS(), etag || lastModified ? REVALIDATABLE_S : 0);
    return Math.max(0, this.#freshForS() + (this.isSuccess ? staleS : 0));
  }

  #freshForS(): number {
    return (this.#terms.ttlS ?? this.#lifetimeS()) - this.ageS();
  }

  /** None is guessed from `Last-Modified`, which suits pages and not APIs. */
  #lifetimeS(): number {
    const control = this.#control;
    const { expires } = this.#head.headers;
    if (control.has('no-cache')) return 0;
    const maxAgeS = (this.#terms.shared ? secondsOf(control, 's-maxage') : undefined) ?? secondsOf(control, 'max-age');
    if (maxAgeS !== undefined) return maxAgeS;
    if (expires !== undefined) return Math.max(0, (parseHttpDate(expires) - this.#dateMs()) / 1000 || 0);
    return this.isSuccess && control.has('immutable') ? IMMUTABLE_S : 0;
  }

  #ageOnArrivalS(): number {
    const statedS = Number(/^(\d+)\s*(,|$)/.exec(this.#head.headers.age ?? '')?.[1] ?? 0);
    const apparentS = (this.#storedAtMs - this.#dateMs()) / 1000;
    return Math.max(Math.min(statedS, 2 ** 31), apparentS < CLOCK_ERROR_S ? 0 : apparentS);
  }

  #dateMs(): number {
    const dateMs = parseHttpDate(this.#head.headers.date);
    return Number.isNaN(dateMs) ? this.#storedAtMs : dateMs;
  }

  #lasts(staleS: number): boolean {
    const wantsFresh = ['no-cache', 'max-age', 'min-fresh'].some((name) => this.#terms.asked.has(name));
    return this.isSuccess && !wantsFresh && this.#freshForS() + staleS > 0;
  }

  #whileRevalidatingS(): number {
    return this.#terms.staleWhileRevalidateS ?? this.#allowanceS('stale-while-revalidate');
  }

  #onErrorS(): number {
    return this.#terms.staleIfErrorS ?? this.#allowanceS('stale-if-error');
  }

  #allowanceS(directive: string): number {
    return this.#forbidsStale() ? 0 : (secondsOf(this.#control, directive) ?? 0);
  }

  #forbidsStale(): boolean {
    const control = this.#control;
    return (
      control.has('no-cache') ||
      control.has('must-revalidate') ||
      (this.#terms.shared && control.has('proxy-revalidate'))
    );
  }
}
