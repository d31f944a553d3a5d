import { type Fetch, type Layer, reportLayer, type ValveRequestInit } from '@valve-fetch/core';
import { copyBody, prepareResend, pulledStream } from '../shared/bodies.ts';
import {
  AMOUNT,
  checkOptions,
  checkOrigin,
  FUNCTION,
  POSITIVE,
  type Rules,
  TEXT,
  TEXTS,
} from '../shared/check-options.ts';
import { type AuthLink, defineLayer, signedOut } from '../shared/define-layer.ts';
import { Outgoing } from '../shared/outgoing.ts';
import { discard, hasStream, withBody } from '../shared/responses.ts';
import { ignore, throwIfAborted, unlessAborted, within } from '../shared/waiting.ts';
import { Session } from './session.ts';
import type { GetToken } from './token.ts';

export interface AuthOptions {
  /** The only origins that get the token. @example ['https://api.example.com'] */
  origins: readonly string[];
  /** Gets a new token, which is then kept for all callers. */
  getToken: GetToken;
  /** Spots a refused token in an answer other than 401. It gets a copy, whose body it may read. */
  isRefused?: ((response: Response) => boolean | PromiseLike<boolean>) | undefined;
  /** The word before the token in the `Authorization` header. `''` sends the token alone. @default 'Bearer' */
  scheme?: string | undefined;
  /** How long before its expiry a token is refreshed, up to half its life. @default 30 */
  refreshBeforeS?: number | undefined;
  /** The longest wait for `getToken`. @default 30 */
  timeoutS?: number | undefined;
  /** Tabs that give the same name share one token, one refresh and one sign-out. @default each tab is alone */
  acrossTabs?: string | undefined;
  /** The longest wait for another tab's refresh. After that this tab makes its own. @default 10 */
  lockTimeoutS?: number | undefined;
}

export interface AuthLayer extends Layer {
  /** Forgets the token at once, and drops a refresh in progress. Resolves when an outbox has dropped its writes. */
  signOut(): Promise<void>;
}

const RULES: Rules<AuthOptions> = {
  origins: ['a list of one or more origins', (value) => TEXTS[1](value) && (value as string[]).length],
  getToken: FUNCTION,
  isRefused: FUNCTION,
  scheme: ['one word, or an empty string', (value) => typeof value === 'string' && /^[!-~]*$/.test(value)],
  refreshBeforeS: AMOUNT,
  timeoutS: POSITIVE,
  acrossTabs: TEXT,
  lockTimeoutS: AMOUNT,
};

/** How long after a sign-out in one tab the others may still act for the old user. */
const SIGN_OUT_SPREAD_MS = 1000;

/** A refusal is short and prompt. `isRefused` cannot read a longer or slower body, so streams stay live. */
const MAX_REFUSAL_BYTES = 65_536;
const MAX_REFUSAL_WAIT_S = 1;

/** Asks `isRefused` about a copy. Gives its verdict, and the response to use in place of the original. */
async function inspect(
  original: Response,
  { signal }: Outgoing,
  isRefused: AuthOptions['isRefused'],
): Promise<[refused: boolean, response: Response]> {
  if (original.status === 401 || !isRefused || original.status < 200) return [original.status === 401, original];
  const hasBody = hasStream(original) || original.body === undefined;
  const { response, copy } = copyBody(original, MAX_REFUSAL_BYTES, signal);
  let reads = 0;
  const read = async (): Promise<Uint8Array<ArrayBuffer> | undefined> =>
    reads++ ? undefined : within(MAX_REFUSAL_WAIT_S, copy);
  try {
    const body = !hasBody ? null : hasStream(original) ? pulledStream(read) : ((await read()) ?? null);
    return [await isRefused(withBody(response, body)), response];
  } catch {
    // Such as `json()` on a page of HTML.
    return [false, response];
  }
}

/**
 * Adds a token to the requests for some origins, and keeps it fresh.
 * @example createValveFetch({ use: [auth({ origins: ['https://api.example.com'], getToken })] })
 */
export function auth(options: AuthOptions): AuthLayer {
  checkOptions('auth()', options, RULES, ['origins', 'getToken']);
  const { getToken, isRefused, acrossTabs } = options;
  const { scheme = 'Bearer', refreshBeforeS = 30, timeoutS = 30, lockTimeoutS = 10 } = options;
  const origins = options.origins.map((origin) => checkOrigin('auth()', origin));
  const link: AuthLink = { signOutListeners: new Set() };
  const announceSignOut = (untilMs: number): Promise<unknown> =>
    Promise.all([...link.signOutListeners].map((tell) => tell(origins, untilMs)));
  // A frozen tab hears of it late, when the next user may have stored writes already.
  const onSignOut = (atMs: number): void => void announceSignOut(atMs + SIGN_OUT_SPREAD_MS).catch(ignore);
  const session = new Session({ getToken, refreshBeforeS, timeoutS, acrossTabs, lockTimeoutS, onSignOut });

  function wantsToken({ url, headers, options, signal }: Outgoing): boolean {
    const isNamed = !!url && origins.includes(url.origin);
    return isNamed && options.auth !== false && !headers.has('authorization') && !session.isOwnRequest(signal);
  }

  /** After a redirect, the refusal may come from a stranger, and a write has been handled already. */
  function mayReplay(outgoing: Outgoing, { redirected, url }: Response): boolean {
    return !redirected || (outgoing.isRead && new URL(url).origin === outgoing.url!.origin);
  }

  async function authorize(next: Fetch, outgoing: Outgoing): Promise<Response> {
    const { era } = session;
    const { signal } = outgoing;
    const send = async (token: string | undefined, resend?: ValveRequestInit): ReturnType<typeof inspect> => {
      const headers = new Headers(outgoing.headers);
      if (token) headers.set('authorization', `${scheme} ${token}`.trim());
      const response = await next(outgoing.input, outgoing.initWith({ ...resend, headers }));
      return token ? inspect(response, outgoing, isRefused) : [false, response];
    };

    throwIfAborted(signal);
    outgoing.freezeBody();
    const held = session.current(next);
    const token = held ?? (await unlessAborted(signal, session.obtain(next)));
    if (token !== held) reportLayer(outgoing.init, 'auth', 'refreshed');
    if (session.era !== era) throw signedOut();
    const prepared = prepareResend(outgoing);
    const [refused, response] = await send(token);
    if (!refused || session.era !== era || !mayReplay(outgoing, response)) return response;

    let renewed: string | undefined;
    try {
      renewed = await unlessAborted(signal, session.replace(token!, next));
    } catch (error) {
      if (session.era !== era && !signal?.aborted) return response;
      discard(response);
      throw error;
    }
    const resend = renewed && (await prepared());
    if (!resend || session.era !== era) return response;

    discard(response);
    reportLayer(outgoing.init, 'auth', 'refreshed');
    const [refusedAgain, replayed] = await send(renewed, resend);
    if (refusedAgain && session.era === era) session.rest();
    return replayed;
  }

  const layer = defineLayer({ name: 'auth', auth: link }, (next) => (input, init) => {
    const outgoing = new Outgoing(input, init);
    return wantsToken(outgoing) ? authorize(next, outgoing) : next(input, init);
  });

  return Object.assign(layer, {
    async signOut() {
      session.signOut();
      await announceSignOut(Infinity);
    },
  });
}
