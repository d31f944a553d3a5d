import { TimeoutException } from '../errors.ts';
import { onAbort } from '../loop/abort.ts';
import type { Attempt } from '../loop/attempt.ts';
import type { Clock } from '../loop/clock.ts';
import type { Outgoing } from './outgoing.ts';

// In this file, mind what closures capture: one that can reach a body keeps it from ever being collected.

let collected: FinalizationRegistry<() => unknown> | undefined;

/** Cleans up after `target` is garbage-collected, where the runtime can tell. */
function onCollected(target: object, cleanUp: () => unknown): void {
  if (globalThis.FinalizationRegistry)
    (collected ??= new FinalizationRegistry((run) => run())).register(target, cleanUp);
}

export function isFailureStatus(status: number): boolean {
  return status === 408 || status === 429 || (status > 499 && status < 600 && status !== 501 && status !== 505);
}

/** Frees the socket of a response that nobody will read. Never awaited: the cancel of a cloned body may hang. */
export async function discardResponse(response: unknown): Promise<void> {
  try {
    const body = (response as Response).body as ReadableStream & { destroy?(): void };
    await (body.destroy ? body.destroy() : body.cancel());
  } catch {}
}

/** What lives as long as a body: its attempt, and its Request, whose signal stops working once that is collected. */
const keptAlive = new WeakMap<object, unknown>();

/** The wrapped fetch's listeners lead from an attempt to its body, so it is held weakly where the runtime can. */
function weakAbort(attempt: Attempt): (reason: unknown) => void {
  if (!globalThis.WeakRef) return attempt.abort.bind(attempt);
  const ref = new WeakRef(attempt);
  return (reason) => ref.deref()?.abort(reason);
}

/**
 * Keeps aborts working for as long as the body can be read. If the request went out under an attempt's signal, not
 * the caller's, this passes on the caller's abort, and the deadline, which is `leftS` away.
 */
export function followBody(
  response: Response | undefined,
  attempt: Attempt | undefined,
  { signal, request }: Outgoing,
  deadline?: { clock: Clock; leftS: number; valve: string; deadlineS: number } | false,
): void {
  const body = (request || attempt) && response?.body;
  if (!body || typeof body !== 'object') return;
  keptAlive.set(body, [attempt, request]);
  if (!attempt) return;
  const abort = weakAbort(attempt);
  if (signal) onCollected(attempt, onAbort(signal, abort));
  if (deadline) {
    const expire = (): void => abort(new TimeoutException(deadline.valve, 'call', deadline.deadlineS));
    onCollected(attempt, deadline.clock.timer(expire, deadline.leftS, true));
  }
}

/** Gives a new Response the parts of the original that its constructor cannot set, or might refuse. */
function disguise(response: Response, { url, redirected, type, statusText }: Response): Response {
  const clone = (): Response => disguise(Response.prototype.clone.call(response), response);
  for (const [key, value] of Object.entries({ url, redirected, type, statusText, clone })) {
    Object.defineProperty(response, key, { value });
  }
  return response;
}

/** A body that ends within this much is over as soon as it has arrived, even if nobody reads it. */
const READ_AHEAD_BYTES = 65536;

/** A response whose body fails after `idleS` of silence, and calls `onEnd` when it ends, fails, is cancelled or is abandoned. */
export function watchBody(
  response: Response,
  clock: Clock,
  idleS: number,
  idleError: () => Error,
  onEnd: () => void,
): Response {
  const ahead = new TransformStream({}, {}, new ByteLengthQueuingStrategy({ highWaterMark: READ_AHEAD_BYTES }));
  const reader = ahead.readable.getReader();
  const cancel = (reason?: unknown): Promise<void> => reader.cancel(reason).catch(() => {});
  response.body!.pipeTo(ahead.writable).then(onEnd, onEnd);

  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    const stall = (): void => {
      const error = idleError();
      controller.error(error);
      cancel(error);
    };
    const { done, value } = await reader.read().finally(idleS < Infinity ? clock.timer(stall, idleS, true) : null);
    if (done) controller.close();
    else controller.enqueue(value);
  };
  // It pulls only for a waiting reader, so nothing of ours holds on to it once it is abandoned.
  const body = new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
  onCollected(body, cancel);
  return disguise(new Response(body, { status: response.status, headers: response.headers }), response);
}
