import type { Fetch, ValveRequestInit } from './options.ts';
import type { Input } from './request.ts';

/**
 * A client may be installed as the global fetch, and be wrapped by others that it then calls. To neither recurse nor
 * multiply retries, a request carries the fetches that it has been through.
 */
export type Trail = (fetch: unknown) => boolean;

export const TRAIL = /* @__PURE__ */ Symbol.for('valve-fetch.trail');

export type TrailedInit = ValveRequestInit & { [TRAIL]?: Trail };

/** Hands a request to the wrapped fetch. */
export type Dispatch = (input: Input, init: TrailedInit | undefined) => Promise<Response>;

const globalFetch = (): Fetch => globalThis.fetch;
const platformFetch = /* @__PURE__ */ globalFetch();

/** Set while a wrapped fetch runs synchronously, which covers wrappers that rebuild their arguments. */
let activeTrail: Trail | undefined;

export function trailOf(init: TrailedInit | undefined): Trail | undefined {
  return init?.[TRAIL] ?? activeTrail;
}

export function createDispatch(client: Fetch, wrapped: Fetch | undefined): Dispatch {
  const replaced = globalFetch();
  return (input, init) => {
    const outer = init?.[TRAIL];
    const global = globalFetch();
    const target = wrapped ?? (global === client || outer?.(global) ? replaced : global);
    const trail: Trail = (fetch) => fetch === client || fetch === target || !!outer?.(fetch);
    // Marked only when the request could come back, so that the platform's fetch and test mocks see it untouched.
    if (outer || (target !== platformFetch && (!wrapped || global === client) && !('mock' in target))) {
      init = { ...init, [TRAIL]: trail };
    }
    const before = activeTrail;
    activeTrail = trail;
    try {
      return init ? target(input, init) : target(input);
    } finally {
      activeTrail = before;
    }
  };
}
