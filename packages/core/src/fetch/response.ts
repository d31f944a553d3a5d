import { onAbort } from '../loop/abort.ts';
import type { Attempt } from '../loop/attempt.ts';
import type { Clock } from '../loop/clock.ts';

let collected: FinalizationRegistry<[cleanUp: () => unknown, keptAlive?: unknown]> | undefined;

/** Cleans up after `target` is garbage-collected, where the runtime can tell. `cleanUp` must not refer to it. */
function onCollected(target: object, cleanUp: () => unknown, keptAlive?: unknown): void {
  if (globalThis.FinalizationRegistry) {
    (collected ??= new FinalizationRegistry(([run]) => run())).register(target, [cleanUp, keptAlive]);
  }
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

/**
 * The request went out under the attempt's signal, not the caller's. This passes a later abort on for as long as the
 * body can be read. `owner` is kept alive because a Request's signal stops working once the Request is collected.
 */
export function forwardAbort(
  signal: AbortSignal,
  attempt: Pick<Attempt, 'abort'>,
  response: Response,
  owner: unknown,
): void {
  const stop = onAbort(signal, attempt.abort.bind(attempt));
  onCollected(response.body ?? response, stop, owner);
}

/** Gives a new Response the parts of the original that its constructor cannot set. */
function disguise(response: Response, { url, redirected, type }: Response): Response {
  const clone = (): Response => disguise(Response.prototype.clone.call(response), response);
  for (const [key, value] of Object.entries({ url, redirected, type, clone }))
    Object.defineProperty(response, key, { value });
  return response;
}

function relay(
  reader: ReadableStreamDefaultReader,
  clock: Clock,
  idleS: number,
  idleError: () => Error,
): ReadableStream {
  return new ReadableStream({
    async pull(controller) {
      const stall = (): void => {
        const error = idleError();
        controller.error(error);
        reader.cancel(error).catch(() => {});
      };
      const stopTimer = clock.timer(stall, idleS, true);
      const { done, value } = await reader.read().finally(stopTimer);
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

/** A response whose body fails after `idleS` of silence, and calls `onEnd` when it ends, fails, is cancelled or is abandoned. */
export function watchBody(
  response: Response,
  clock: Clock,
  idleS: number,
  idleError: () => Error,
  onEnd: () => void,
): Response {
  const reader = response.body!.getReader();
  const body = relay(reader, clock, idleS, idleError);
  reader.closed.then(onEnd, onEnd);
  onCollected(body, () => reader.cancel().catch(() => {}));
  return disguise(new Response(body, response), response);
}
