import { secretParameters } from '../shared/credentials.ts';
import { fingerprint } from '../shared/fingerprint.ts';
import type { Outgoing } from '../shared/outgoing.ts';
import { digest } from './shelf.ts';

export const PREFIX = 'http:';

/** Where a request's answer is stored. */
export interface Address {
  /** The URL in clear, for invalidation, and a hash of all that could make the answer differ. */
  key: string;
  /** A hash of the token, if the key names its user instead, so that the entry outlasts it. */
  token?: string | undefined;
  /** Where a cache that knew nothing of users would have put it, if that place too is this user's alone. */
  formerKey?: string | undefined;
}

export function addressOf(outgoing: Outgoing, skipsHeader: (name: string) => boolean, isShared: boolean): Address {
  const url = new URL(outgoing.url!);
  for (const name of secretParameters(url)) url.searchParams.set(name, '');
  const keyOf = (skips: typeof skipsHeader, holder = ''): string => {
    const request = fingerprint(outgoing, skips, ['cache', 'keepalive', 'layers', 'valve']);
    return `${PREFIX}${url.origin}${url.pathname}${url.search}#${digest(request + holder)}`;
  };

  const { identity, headers } = outgoing;
  const { owner } = identity;
  const authorization = skipsHeader('authorization') ? null : headers.get('authorization');
  const user = identity.users.get(url.origin);
  if (authorization && authorization === identity.authorization && (user ?? owner) !== undefined) {
    const key = keyOf((name) => name === 'authorization' || skipsHeader(name), JSON.stringify({ owner, user }));
    return { key, token: digest(authorization), formerKey: keyOf(skipsHeader) };
  }
  // A sign-out empties a cache that has one user. In a shared one, the client moves on to new keys.
  const tenure = (isShared && !authorization && identity.tenure) || undefined;
  if (owner === undefined && !tenure) return { key: keyOf(skipsHeader) };
  const key = keyOf(skipsHeader, JSON.stringify({ owner, tenure }));
  return { key, formerKey: authorization ? keyOf(skipsHeader) : undefined };
}

/** The start of a URL or of its path, a regular expression for the whole URL, or a test. */
export type UrlPattern = string | RegExp | ((url: URL) => boolean);

export function keysMatching(pattern: UrlPattern): (key: string) => boolean {
  const hrefOf = (key: string): string => key.slice(PREFIX.length, key.lastIndexOf('#'));
  if (typeof pattern === 'function') return (key) => pattern(new URL(hrefOf(key)));
  // Unlike `test`, `search` keeps no position between calls.
  if (pattern instanceof RegExp) return (key) => hrefOf(key).search(pattern) >= 0;
  if (typeof pattern !== 'string' || !/^(\/|https?:\/\/.)/.test(pattern)) {
    throw new TypeError('valve-fetch: invalidate() needs a URL, a path that starts with "/", a RegExp or a function');
  }
  return (key) => hrefOf(key).startsWith(new URL(pattern, hrefOf(key)).href);
}

/** A write outdates its own path, the collection above it and the places that its answer names, for every user. */
export function keysOutdatedBy(url: URL, response: Response | undefined): (key: string) => boolean {
  const pathOf = (href: string): string => href.replace(/\/?(?:[?#].*)?$/, '');
  const own = pathOf(url.origin + url.pathname);
  const paths = [own, own.slice(0, own.lastIndexOf('/'))];
  for (const name of ['location', 'content-location']) {
    try {
      paths.push(pathOf(new URL(response?.headers.get(name) ?? '', url).href));
    } catch {}
  }
  return (key) =>
    paths.some((path) => key.startsWith(path, PREFIX.length)) && paths.includes(pathOf(key.slice(PREFIX.length)));
}
