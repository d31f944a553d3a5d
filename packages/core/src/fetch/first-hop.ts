// No runtime's error tells a refused request from one that was handled, redirected and then refused.
// Node's fetch does tell, through diagnostics channels: it reports each hop as a request of its own,
// and creates the first before it returns.
import { sortRejection } from './rejections.ts';

interface Diagnostics {
  subscribe(channel: string, listener: (event: { request: Hop; error?: unknown }) => void): void;
}

interface Host {
  process?: { getBuiltinModule?(name: string): Diagnostics | undefined };
}

interface Hop {
  method?: string;
}

/** The hops that the call being watched has begun. */
let begun: Hop[] | undefined;
/** Goes up whenever Node's fetch is seen to have sent a write, for anyone in this process. */
let writes = 0;
const sent = new WeakSet<Hop>();
/** For each hop that failed before it was sent, and for its error: the count of writes at that moment. */
const failedAt = new WeakMap<object, number>();
let isListening: boolean | undefined;

function noteSent({ request }: { request: Hop }): void {
  sent.add(request);
  if (request.method !== 'GET') writes++;
}

function listen(): boolean {
  try {
    const diagnostics = (globalThis as Host).process!.getBuiltinModule!('node:diagnostics_channel')!;
    diagnostics.subscribe('undici:request:create', ({ request }) => begun?.push(request));
    diagnostics.subscribe('undici:client:sendHeaders', noteSent);
    // Over HTTP/2, some versions report only the answer.
    diagnostics.subscribe('undici:request:headers', noteSent);
    diagnostics.subscribe('undici:request:error', ({ request, error }) => {
      if (!sent.has(request)) failedAt.set(request, writes).set(Object(error), writes);
    });
    return true;
  } catch {
    return false;
  }
}

/**
 * Calls `send`, which calls fetch. Returns what it returns, and a test of whether its rejection proves that the
 * request never left: Node's fetch got no connection, and has sent no write that could be this one. If a wrapper waits
 * first, as Next.js does, that could be any write since the call. An error's own word is never enough.
 */
export function watchFirstHop<Sent>(send: () => Sent): [sent: Sent, neverLeft: (error: unknown) => boolean] {
  isListening ??= listen();
  const outer = begun;
  const hops: Hop[] = (begun = []);
  const writesAtCall = writes;
  const neverLeft = (error: unknown): boolean =>
    failedAt.has(Object(error).cause) &&
    sortRejection(error) === 'unsent' &&
    hops.length < 2 &&
    writes === (hops[0] ? failedAt.get(hops[0]) : writesAtCall);
  try {
    return [send(), neverLeft];
  } finally {
    // One client may wrap another.
    outer?.push(...hops);
    begun = outer;
  }
}
