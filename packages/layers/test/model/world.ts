import { after, never } from './virtual-time.ts';

export const ORIGIN = 'https://api.test';

/** The server, the disk and the person at the keyboard: all that outlives a page. */
export class World {
  user = 'alice';
  isHealed = false;
  violations = [];
  /** What the app was told of each write, and what the server did with it. */
  writes = [];
  stored = [];
  #tokens = new Map();
  #issued = 0;
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b1) | 1;
    this.serverFaults = this.pick([0.1, 0.4, 0.8]);
    this.storeFaults = this.pick([0, 0.03, 0.2]);
  }

  /** Xorshift. */
  random() {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  pick(choices) {
    return choices[Math.floor(this.random() * choices.length)];
  }

  check(holds, violation) {
    if (!holds) this.violations.push(violation);
  }

  revokeTokens() {
    this.#tokens.clear();
  }

  #fault(share, faults) {
    return !this.isHealed && this.random() < share ? this.pick(faults) : undefined;
  }

  /** A request has the cookie of whoever is signed in as it leaves. `traceparent`, which no key holds, says whose it is. */
  async fetch(url, init, { usesCookies, issuesJwts }, page) {
    const { signal, body } = init;
    signal?.throwIfAborted();
    const headers = new Headers(init.headers);
    const { pathname } = new URL(url);
    const user = usesCookies || pathname === '/token' ? this.user : this.#tokens.get(headers.get('authorization'));
    const by = headers.get('traceparent');
    this.check(!user || !by || user === by, `${by}'s request for ${pathname} was sent as ${user}`);

    const fault = this.#fault(this.serverFaults, [
      'down',
      'down',
      'busy',
      'slow',
      'stall',
      'lost',
      'lostSlowly',
      'portal',
    ]);
    const wait = (promise) =>
      new Promise((resolve, reject) => {
        signal?.addEventListener('abort', () => reject(signal.reason));
        promise.then(resolve);
      });
    if (fault === 'down') throw new TypeError('fetch failed');
    if (fault === 'stall') return wait(never());
    if (fault === 'busy') return new Response(null, { status: 503 });

    const write = body && this.writes[new TextDecoder().decode(body)];
    this.check(write?.endedIn !== page, `write ${write?.number} was sent after its caller had an answer or an error`);
    const response = !user
      ? new Response(null, { status: 401 })
      : write
        ? this.#write(write, headers.get('idempotency-key'), fault)
        : this.#read(pathname, user, issuesJwts);
    await wait(after(fault === 'slow' ? this.pick([0.5, 4]) : 0.01));
    if (fault?.startsWith('lost')) throw new TypeError('fetch failed');
    return response;
  }

  #read(pathname, user, issuesJwts) {
    if (pathname !== '/token') {
      return new Response(user, {
        headers: { 'cache-control': 'max-age=5, stale-while-revalidate=5, stale-if-error=600' },
      });
    }
    const token = `secret${++this.#issued}${issuesJwts ? `.${btoa(JSON.stringify({ sub: user }))}.` : ''}`;
    this.#tokens.set(`Bearer ${token}`, user);
    return new Response(token, { headers: { 'cache-control': 'max-age=60' } });
  }

  #write(write, key, fault) {
    this.check((write.key ??= key) === key, `write ${write.number} had two keys`);
    if (fault === 'portal') {
      return Object.defineProperties(new Response(null), {
        redirected: { value: true },
        url: { value: `${ORIGIN}/login` },
      });
    }
    if (Date.now() < write.inProgressUntilMs) return new Response(null, { status: 409 });
    if (fault === 'lostSlowly' && !write.wasHandled) {
      // The server will give up on it, so that a client that took the 409 for an answer would lose it.
      write.inProgressUntilMs = Date.now() + 12_000;
      return undefined;
    }
    if (write.isInvalid) return new Response(null, { status: 422 });
    if (!write.wasHandled) {
      const overtaken = this.writes
        .slice(write.number + 1)
        .find((later) => later.by === write.by && later.wasHandled && later.gotReceipt);
      this.check(!write.gotReceipt || !overtaken, `write ${overtaken?.number} overtook write ${write.number}`);
    }
    write.wasHandled = true;
    return new Response(null, { status: 201 });
  }

  /** One call to a store. It may fail before or after it acts, act late, or hang. It never acts for a page that is gone. */
  async storeCall(page, act) {
    const fault = this.#fault(this.storeFaults, ['before', 'after', 'slow', 'late', 'hang']);
    if (fault === 'before') throw new Error('the store failed');
    if (fault === 'slow' || fault === 'late') await after(fault === 'slow' ? 0.3 : 7);
    if (fault === 'hang' || page.isGone) return never();
    const result = act();
    if (fault === 'after') throw new Error('the store failed');
    return result;
  }

  outboxStore(page) {
    const call = (act) => this.storeCall(page, act);
    const stored = () => this.stored;
    return {
      add: (entry) =>
        call(() => {
          this.check(!JSON.stringify(entry).includes('secret'), 'a secret was stored');
          return !!this.stored.push(entry);
        }),
      async *entries() {
        yield* await call(() => [...stored()]);
      },
      update: (entry) => call(() => (this.stored = this.stored.map((old) => (old.id === entry.id ? entry : old)))),
      remove: (id) => call(() => (this.stored = this.stored.filter((entry) => entry.id !== id))),
      exclusive: (task) => call(task),
    };
  }

  cacheStore(page, entries) {
    const call = (act) => this.storeCall(page, act);
    return {
      get: (key) => call(() => entries.get(key)),
      set: (key, entry) => call(() => entries.set(key, entry)),
      delete: (key) => call(() => entries.delete(key)),
      keys: () => call(() => [...entries.keys()]),
    };
  }
}
