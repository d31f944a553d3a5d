// No runtime's error tells a refused request from one that was handled, redirected and then refused.
// Node's fetch does tell, through diagnostics channels: it reports each hop as a request of its own,
// and creates the first before it returns.
import { sortRejection } from './rejections.ts';

interface Diagnostics {
  subscribe(channel: string, listener: (event: { request: object; error?: unknown }) => void): void;
}

interface Host {
  process?: { getBuiltinModule?(name: string): Diagnostics | undefined };
}

interface Hop {
  /** What ended the hop, if that came before any of it was written. */
  error?: unknown;
}

/** The hops that the call being watched has begun. */
let begun: Hop[] | undefined;
/** Watched hops, by the runtime's request, until they are written or fail. */
let unwritten: WeakMap<object, Hop> | undefined;

function listen(hops: WeakMap<object, Hop>): void {
  try {
    const diagnostics = (globalThis as Host).process?.getBuiltinModule?.('node:diagnostics_channel');
    diagnostics?.subscribe('undici:request:create', ({ request }) => {
      if (!begun) return;
      const hop = {};
      begun.push(hop);
      hops.set(request, hop);
    });
    diagnostics?.subscribe('undici:client:sendHeaders', ({ request }) => hops.delete(request));
    diagnostics?.subscribe('undici:request:error', ({ request, error }) => {
      const hop = hops.get(request);
      if (hop) hop.error = error;
    });
  } catch {
    // The edge runtime of Next.js has a `process` whose functions throw.
  }
}

/**
 * Calls `send`, which calls fetch. Returns what it returns, and a test of whether its rejection proves that the
 * request never left. Without proof the test says no: outside Node, and if the fetch waits before it sends.
 */
export function watchFirstHop<Sent>(send: () => Sent): [sent: Sent, neverLeft: (error: unknown) => boolean] {
  if (!unwritten) listen((unwritten = new WeakMap()));
  const outer = begun;
  const hops: Hop[] = (begun = []);
  const neverLeft = (error: unknown): boolean => {
    const { cause } = Object(error);
    return !!cause && hops.length === 1 && hops[0]!.error === cause && sortRejection(error) === 'unsent';
  };
  try {
    return [send(), neverLeft];
  } finally {
    // One client may wrap another.
    outer?.push(...hops);
    begun = outer;
  }
}
