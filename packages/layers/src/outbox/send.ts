import { subscribe, TimeoutException, type ValveEvent } from '@valve-fetch/core';
import { type Identity, signedOut } from '../shared/identity.ts';
import { discard, type Outcome, outcomeOf } from '../shared/responses.ts';
import { ignore, timer, unlessAborted } from '../shared/waiting.ts';
import type { OutboxEntry } from './entry.ts';

export type Sent = Outcome & {
  /** A valve's attempt ended with no word from the server, which may have been handling it when the retry came. */
  hasLostAnswer: boolean;
};

/** No status at all, or a gateway's word that it had no answer. */
const LOST_ANSWER = [undefined, 502, 504];

/** Hears what a valve does with a write. Returns a function that cancels. */
function watch({ method, url }: OutboxEntry, listener: (event: ValveEvent) => void): () => void {
  const { origin, pathname } = new URL(url);
  const calls = new Set<number>();
  return subscribe((event) => {
    if (event.type === 'call' && event.label === `${method} ${origin}${pathname}`) calls.add(event.id);
    if ('id' in event && calls.has(event.id)) listener(event);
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
): Promise<Sent> {
  const { signal } = controller;
  if (entry.user != null) identity.users.set(new URL(entry.url).origin, entry.user);
  const stopTimer = timer(() => controller.abort(new TimeoutException('outbox', 'write', timeoutS)), timeoutS);
  let hasLostAnswer = false;
  const stopListening = watch(entry, (event) => {
    // A valve may queue or retry a write after its user has left, and the browser would add the next user's cookies.
    if (event.type === 'attempt' && identity.hasLeft) controller.abort(signedOut());
    if (event.type === 'outcome' && /failure|timeout/.test(event.outcome))
      hasLostAnswer ||= LOST_ANSWER.includes(event.status);
  });
  const answer = withBodyOf(entry, request, signal);
  // The wrapped fetch may be deaf to its signal.
  const outcome = await outcomeOf(() => unlessAborted(signal, answer));
  if (!outcome.response) answer.then(discard, ignore);
  stopTimer();
  stopListening();
  return { ...outcome, hasLostAnswer };
}
