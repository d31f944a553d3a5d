import { subscribe, TimeoutException } from '@valve-fetch/core';
import { type Identity, signedOut } from '../shared/identity.ts';
import { discard, type Outcome, outcomeOf } from '../shared/responses.ts';
import { ignore, timer, unlessAborted } from '../shared/waiting.ts';
import type { OutboxEntry } from './entry.ts';

/**
 * A valve may hold a write in its queue, or retry it, after the user has left. The browser would then give it the next
 * user's cookies. So this listens for each attempt, and stops the write just before it. Returns a function that cancels.
 */
function stopAtDeparture({ method, url }: OutboxEntry, identity: Identity, controller: AbortController): () => void {
  const { origin, pathname } = new URL(url);
  const calls = new Set<number>();
  return subscribe((event) => {
    if (event.type === 'call' && event.label === `${method} ${origin}${pathname}`) calls.add(event.id);
    if (event.type === 'attempt' && calls.has(event.id) && identity.hasLeft) controller.abort(signedOut());
  });
}

export type SendRequest = (signal: AbortSignal, body: BodyInit | null) => Promise<Response>;

/** Node 20's fetch cannot follow a 307 or a 308 with bytes for a body, though it can with a Blob of them. */
async function withBodyOf({ body }: OutboxEntry, request: SendRequest, signal: AbortSignal): Promise<Response> {
  try {
    return await request(signal, body);
  } catch (error) {
    if (!body || !/detached ArrayBuffer/.test(`${(error as Error | undefined)?.cause}`)) throw error;
    return request(signal, new Blob([body]));
  }
}

/** One send of a write, first or replayed: as its own user, and for no longer than `timeoutS`. */
export async function send(
  entry: OutboxEntry,
  identity: Identity,
  request: SendRequest,
  timeoutS = 60,
  controller = new AbortController(),
): Promise<Outcome> {
  const { signal } = controller;
  if (entry.user != null) identity.users.set(new URL(entry.url).origin, entry.user);
  const stopTimer = timer(() => controller.abort(new TimeoutException('outbox', 'write', timeoutS)), timeoutS);
  const stopListening = stopAtDeparture(entry, identity, controller);
  const answer = withBodyOf(entry, request, signal);
  // The wrapped fetch may be deaf to its signal.
  const outcome = await outcomeOf(() => unlessAborted(signal, answer));
  if (!outcome.response) answer.then(discard, ignore);
  stopTimer();
  stopListening();
  return outcome;
}
