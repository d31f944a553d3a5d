import type { Clock } from '../loop/clock.ts';
import { define, onCollected } from './response.ts';

/**
 * Gives a new Response the parts of the original that its constructor cannot set, or might refuse. Chromium reports
 * any failure of such a body as a network error, so `failure` holds the real one, once there is one.
 */
function disguise(response: Response, { url, redirected, type, statusText }: Response, failure: unknown[]): Response {
  const { clone } = response;
  define(response, {
    url,
    redirected,
    type,
    statusText,
    clone: () => disguise(clone.call(response), response, failure),
  });
  for (const name of ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'] as 'text'[]) {
    const read = response[name];
    const explain = (error: unknown): Promise<never> => Promise.reject([...failure, error][0]);
    if (read) define(response, { [name]: () => read.call(response).catch(explain) });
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
  const failure: unknown[] = [];
  response.body!.pipeTo(ahead.writable).then(onEnd, onEnd);

  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    const fail = (error: unknown): void => {
      failure.push(error);
      controller.error(error);
      cancel(error);
    };
    const stopTimer = idleS < Infinity ? clock.timer(() => fail(idleError()), idleS, true) : null;
    await reader
      .read()
      .finally(stopTimer)
      .then(({ done, value }) => (done ? controller.close() : controller.enqueue(value)), fail);
  };
  // It pulls only for a waiting reader, so nothing of ours holds on to it once it is abandoned.
  const body = new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
  onCollected(body, cancel);
  return disguise(new Response(body, { status: response.status, headers: response.headers }), response, failure);
}
