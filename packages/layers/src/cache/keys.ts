import { secretParameters } from '../shared/credentials.ts';
import { fingerprint } from '../shared/fingerprint.ts';
import type { Outgoing } from '../shared/outgoing.ts';
import { digest } from './shelf.ts';

export const PREFIX = 'http:';

/** The URL in clear, for invalidation, and a hash of all that could make the answer differ. */
export function keyOf(outgoing: Outgoing, skipsHeader: (name: string) => boolean): string {
  const url = new URL(outgoing.url!);
  for (const name of secretParameters(url)) url.searchParams.set(name, '');
  const identity = fingerprint(outgoing, skipsHeader, ['cache', 'keepalive', 'layers', 'valve']);
  return `${PREFIX}${url.origin}${url.pathname}${url.search}#${digest(identity)}`;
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
