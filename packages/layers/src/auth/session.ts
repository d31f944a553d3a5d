import { type Fetch, TimeoutException } from '@valve-fetch/core';
import { signedOut } from '../shared/define-layer.ts';
import { ignore, isJoinable, throwIfAborted, timer, unlessAborted } from '../shared/waiting.ts';
import { Tabs } from './tabs.ts';
import { type GetToken, type Grant, type TokenContext, toGrant } from './token.ts';

export interface SessionSettings {
  getToken: GetToken;
  refreshBeforeS: number;
  timeoutS: number;
  acrossTabs: string | undefined;
  lockTimeoutS: number;
  /** Called when another tab signs out. */
  onSignOut(atMs: number): void;
}

/** The pause after a refresh that did no good, so that a broken endpoint does not cause one for each request. */
const REST_MS = 1000;

/** Holds the token, and sees to it that one refresh serves every caller. */
export class Session {
  /** Goes up at each sign-out. A request from one era is never sent with a token from another. */
  era = 0;
  readonly #settings: SessionSettings;
  #grant: Grant | undefined;
  #refusedToken: string | undefined;
  #refresh: { done: Promise<void>; controller: AbortController } | undefined;
  #insideGetToken = false;
  #restUntilMs = 0;
  #signedOutAtMs = 0;
  #tabs: Tabs | undefined;

  constructor(settings: SessionSettings) {
    this.#settings = settings;
  }

  /** Whether a request comes from `getToken`, and so must not wait for it. */
  isOwnRequest(signal: unknown): boolean {
    return this.#insideGetToken || (!!signal && signal === this.#refresh?.controller.signal);
  }

  /** The token if it is good to use now. One that will soon expire is refreshed in the background. */
  current(fetch: Fetch): string | undefined {
    const grant = this.#usableGrant();
    if (grant && this.#isDue(grant) && Date.now() >= this.#restUntilMs) {
      this.#renew('expiring', fetch).catch(() => this.rest());
    }
    return grant?.token;
  }

  /** Waits for a new token. */
  async obtain(fetch: Fetch): Promise<string | undefined> {
    const grant = this.#grant;
    await this.#renew(!grant ? 'missing' : grant.token === this.#refusedToken ? 'refused' : 'expiring', fetch);
    return this.#grant?.token;
  }

  /** The token to try in place of one that the server has refused, if there is any. */
  async replace(refused: string, fetch: Fetch): Promise<string | undefined> {
    if (this.#grant?.token === refused) {
      if (Date.now() < this.#restUntilMs && !this.#refresh) return undefined;
      this.#refusedToken = refused;
    }
    const token = this.#usableGrant()?.token ?? (await this.obtain(fetch));
    if (token !== refused) return token;
    this.rest();
    return undefined;
  }

  rest(): void {
    this.#restUntilMs = Date.now() + REST_MS;
  }

  signOut(): void {
    this.#forget(Date.now());
    this.#joinTabs()?.signOut();
  }

  #forget(atMs: number): void {
    this.era++;
    this.#signedOutAtMs = atMs;
    if (this.#refresh && isJoinable(this.#refresh.controller)) this.#refresh.controller.abort(signedOut());
    this.#grant = this.#refresh = this.#refusedToken = undefined;
    this.#restUntilMs = 0;
  }

  #usableGrant(): Grant | undefined {
    const grant = this.#grant;
    return grant && grant.token !== this.#refusedToken && Date.now() < grant.expiresAtMs ? grant : undefined;
  }

  /** A short-lived token still gets half its life. */
  #isDue({ askedAtMs, expiresAtMs }: Grant): boolean {
    return expiresAtMs - Date.now() <= Math.min(this.#settings.refreshBeforeS * 1000, (expiresAtMs - askedAtMs) / 2);
  }

  #renew(reason: TokenContext['reason'], fetch: Fetch): Promise<void> {
    if (this.#refresh && isJoinable(this.#refresh.controller)) return this.#refresh.done;
    const { era } = this;
    const controller = new AbortController();
    const tabs = this.#joinTabs();
    const refresh = async (): Promise<void> => {
      throwIfAborted(controller.signal);
      const fromAnotherTab = this.#usableGrant();
      if (fromAnotherTab && !this.#isDue(fromAnotherTab)) return;
      const grant = await this.#ask(reason, fetch, controller);
      if (this.era !== era) throw signedOut();
      this.#grant = grant;
      this.#refusedToken = undefined;
      if (grant) await tabs?.share(grant);
    };
    // Begun in a later microtask, so that `#refresh` is set by the time `getToken` runs.
    const work = Promise.resolve().then(() => tabs?.takeTurn(this.#settings.lockTimeoutS, refresh) ?? refresh());
    const done = unlessAborted(controller.signal, work).finally(() => {
      if (this.#refresh?.done === done) this.#refresh = undefined;
    });
    done.catch(ignore);
    this.#refresh = { done, controller };
    return done;
  }

  async #ask(reason: TokenContext['reason'], fetch: Fetch, controller: AbortController): Promise<Grant | undefined> {
    const { getToken, timeoutS } = this.#settings;
    const { signal } = controller;
    const askedAtMs = Date.now();
    const stop = timer(() => controller.abort(tooSlow(timeoutS)), timeoutS);
    this.#insideGetToken = true;
    const given = (async () => getToken({ reason, fetch, signal }))();
    this.#insideGetToken = false;
    return toGrant(await unlessAborted(signal, given).finally(stop), askedAtMs);
  }

  #joinTabs(): Tabs | undefined {
    const { acrossTabs, onSignOut } = this.#settings;
    if (!acrossTabs || typeof BroadcastChannel === 'undefined') return undefined;
    return (this.#tabs ??= new Tabs(acrossTabs, {
      grant: () => this.#grant,
      onGrant: (grant) => {
        if (grant.askedAtMs > Math.max(this.#signedOutAtMs, this.#grant?.askedAtMs ?? 0)) this.#grant = grant;
      },
      onSignOut: (atMs) => {
        this.#forget(atMs);
        onSignOut(atMs);
      },
    }));
  }
}

function tooSlow(timeoutS: number): Error {
  const error = new TimeoutException('auth', 'getToken call', timeoutS);
  error.message += '. If it calls this same client, use the fetch that it is given instead';
  return error;
}
