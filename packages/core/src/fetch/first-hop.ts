// No runtime's error tells a refused request from one that was handled, redirected and then refused.
// Node's fetch does tell, through diagnostics channels: it reports each hop as a request of its own,
// and creates the first before it returns.
import { sortRejection } from './rejections.ts';
import { parseUrl } from './request.ts';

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
const unwritten = new WeakMap<object, Hop>();
/** Every error that Node's fetch has met, on any hop. */
const raised = new WeakSet<object>();
let isListening: boolean | undefined;

function listen(): boolean {
  try {
    const diagnostics = (globalThis as Host).process!.getBuiltinModule!('node:diagnostics_channel')!;
    diagnostics.subscribe('undici:request:create', ({ request }) => {
      if (!begun) return;
      const hop = {};
      begun.push(hop);
      unwritten.set(request, hop);
    });
    diagnostics.subscribe('undici:client:sendHeaders', ({ request }) => unwritten.delete(request));
    diagnostics.subscribe('undici:request:error', ({ request, error }) => {
      const hop = unwritten.get(request);
      if (hop) hop.error = error;
      raised.add(Object(error));
    });
    return true;
  } catch {
    return false;
  }
}

/** An injected fetch that words its own rejection as Node does is taken at its word, unless it names another port. */
function saysItWasRefused(cause: { code?: unknown; port?: unknown }, url: string): boolean {
  const { port, protocol } = parseUrl(url);
  const isOurPort = cause.port === undefined || cause.port === (+port || (protocol === 'https:' ? 443 : 80));
  return !('Deno' in globalThis || 'Bun' in globalThis) && !raised.has(cause) && !!cause.code && isOurPort;
}

/**
 * Calls `send`, which calls fetch. Returns what it returns, and a test of whether its rejection proves that the
 * request never left. Without proof the test says no: outside Node, and if a wrapper waits before Node's fetch sends.
 */
export function watchFirstHop<Sent>(
  send: () => Sent,
  url: string,
): [sent: Sent, neverLeft: (error: unknown) => boolean] {
  isListening ??= listen();
  const outer = begun;
  const hops: Hop[] = (begun = []);
  const neverLeft = (error: unknown): boolean => {
    const { cause } = Object(error);
    if (!isListening || !cause || sortRejection(error) !== 'unsent') return false;
    return hops.length ? hops.length === 1 && hops[0]!.error === cause : saysItWasRefused(cause, url);
  };
  try {
    return [send(), neverLeft];
  } finally {
    // One client may wrap another.
    outer?.push(...hops);
    begun = outer;
  }
}
