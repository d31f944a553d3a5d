import type { Fetch } from '@valve-fetch/core';

/** A token, and when it expires. */
export interface Token {
  /** The token itself, without its scheme. */
  token: string;
  /** Counted from when `getToken` was called. @default until the server refuses it */
  expiresInS?: number | undefined;
  /** Whose token it is, so that a new token for the same user is told from another user's. @default a JWT's subject */
  userId?: string | number | undefined;
}

/** What `getToken` is given. */
export interface TokenContext {
  /** Why a token is needed: there is none, it is about to expire or has, or the server has refused it. */
  reason: 'missing' | 'expiring' | 'refused';
  /** The rest of the client after `auth()`, which adds no token and shares no answer. Use it to reach the token endpoint. */
  fetch: Fetch;
  /** Aborts on sign-out and after `timeoutS`. */
  signal: AbortSignal;
}

type Given = string | Token | null | undefined;

/** Gets a new token. With `null` or `undefined`, requests go without one. */
export type GetToken = (context: TokenContext) => Given | PromiseLike<Given>;

/** A token as it is held. Times are on the wall clock, which runs on while a device sleeps and is common to all tabs. */
export interface Grant {
  token: string;
  askedAtMs: number;
  expiresAtMs: number;
  /** Whose token it is, if it or `getToken` says. */
  user: string | undefined;
  /** Whom the outbox's `owner` named when the token arrived. */
  owner: string | undefined;
}

/** One person in two tenants has two sets of data, and so counts as two users. */
const NAMING_CLAIM =
  /(^|[/:])(iss|sub|[otu]id|o)$|(^|[-_/:])(tenant|org|organization|workspace)$|(tenant|org|organization|account|workspace|user)[-_]?id$/i;

/** Providers also put such claims under a URL, or inside an object. An `id` stands for its object, whose roles may change. */
function namingClaims(claims: object, path = ''): [string, unknown][] {
  return Object.entries(claims).flatMap(([name, value]) => {
    if (NAMING_CLAIM.test(name)) return [[path + name, value?.id ?? value]];
    // A list is of memberships, which come and go.
    return value && typeof value === 'object' && !Array.isArray(value) ? namingClaims(value, `${path}${name}.`) : [];
  });
}

/** The user that a JWT names. The token comes from the app itself, so its signature needs no check. */
function userNamedBy(token: string): string | undefined {
  try {
    const claims = JSON.parse(atob(token.split('.')[1]!.replaceAll('-', '+').replaceAll('_', '/')));
    const naming = namingClaims(claims).sort(([one], [other]) => (one < other ? -1 : 1));
    return (claims.sub ?? '') === '' ? undefined : JSON.stringify(Object.fromEntries(naming));
  } catch {
    return undefined;
  }
}

export function toGrant(given: Given, askedAtMs: number, owner: string | undefined): Grant | undefined {
  if (given == null) return undefined;
  const { token, expiresInS, userId }: Token = typeof given === 'string' ? { token: given } : given;
  // Checked here because the error that Headers throws would quote the token.
  if (typeof token !== 'string' || !/^[!-~]([ -~]*[!-~])?$/.test(token)) {
    throw new TypeError('valve-fetch: getToken must give a string of printable ASCII, or { token, expiresInS }');
  }
  const expiresAtMs = askedAtMs + (expiresInS ?? Infinity) * 1000;
  if (Number.isNaN(expiresAtMs)) {
    throw new TypeError('valve-fetch: the "expiresInS" of a token must be a number');
  }
  return { token, askedAtMs, expiresAtMs, user: userId == null ? userNamedBy(token) : `${userId}`, owner };
}
