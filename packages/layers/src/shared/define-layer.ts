import type { Fetch, Layer, ValveRequestInit } from '@valve-fetch/core';
import { plainInit } from './outgoing.ts';

/** What `auth()` shows to the layers before it. */
export interface AuthLink {
  /** What was made up to `untilMs`, on the wall clock, belongs to the user who has left. */
  signOutListeners: Set<(origins: readonly string[], untilMs: number) => Promise<void>>;
}

export function signedOut(): Error {
  return Object.assign(new Error('valve-fetch: signed out before the request was sent'), { name: 'AbortError' });
}

interface Traits {
  name: string;
  /** Set by `auth()` alone. */
  auth?: AuthLink;
  /** Called, perhaps many times, with each `auth()` that comes after this layer. It may refuse by throwing. */
  meetAuth?: (auth: AuthLink) => void;
}

/** On a fetch, the layers that it is made of. On an init, those that the request has passed and that watch for auth. */
const LAYERS = /* @__PURE__ */ Symbol.for('valve-fetch.layers');

const layersOf = (holder: object | undefined): Traits[] => (holder as { [LAYERS]?: Traits[] })?.[LAYERS] ?? [];

function wrongOrder(first: string, second: string, why: string): TypeError {
  return new TypeError(`valve-fetch: ${why}. Put ${first}() first: use: [${first}(…), ${second}(…)]`);
}

/** A `meetAuth` for layers that share answers between requests. */
export function refuseAuthInside(name: string): () => never {
  return () => {
    throw wrongOrder('auth', name, `${name}() outside auth() cannot see the token, and would mix up users' answers`);
  };
}

/**
 * Makes a layer that knows its place. Layers meet as they are composed. Outside a `use` list, another wrapper hides those
 * inside it, so they also meet through the init of each request, before it is sent.
 */
export function defineLayer(traits: Traits, wrap: Layer): Layer {
  const { auth, meetAuth } = traits;
  const announce = (init: ValveRequestInit | undefined): ValveRequestInit =>
    Object.assign(plainInit(init), { [LAYERS]: [...layersOf(init), traits] });

  return (next) => {
    if (typeof next !== 'function') throw new TypeError(`valve-fetch: ${traits.name}() must be given a fetch to wrap`);
    const inside = layersOf(next);
    for (const layer of inside) {
      if (layer.auth) meetAuth?.(layer.auth);
      if (auth && layer.name === 'outbox') {
        throw wrongOrder('outbox', 'auth', 'outbox() inside auth() would replay writes without a token');
      }
    }
    const wrapped = wrap(meetAuth ? (input, init) => next(input, announce(init)) : next);
    const fetch: Fetch = async (input, init) => {
      if (auth) for (const outside of layersOf(init)) outside.meetAuth?.(auth);
      return wrapped(input, init);
    };
    return Object.assign(fetch, { [LAYERS]: [traits, ...inside] });
  };
}
