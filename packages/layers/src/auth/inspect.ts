import { copyBody, pulledStream } from '../shared/bodies.ts';
import type { Outgoing } from '../shared/outgoing.ts';
import { hasStream, withBody } from '../shared/responses.ts';
import { throwIfAborted, unlessAborted, within } from '../shared/waiting.ts';

/** A refusal is short and prompt. `isRefused` cannot read a longer or slower body, so streams stay live. */
const MAX_REFUSAL_BYTES = 65_536;
const MAX_REFUSAL_WAIT_S = 1;

/** Asks `isRefused` about a copy. Gives its verdict, and the response to use in place of the original. */
export async function inspect(
  original: Response,
  { signal }: Outgoing,
  isRefused: ((response: Response) => boolean | PromiseLike<boolean>) | undefined,
): Promise<[refused: boolean, response: Response]> {
  if (original.status === 401 || !isRefused || original.status < 200) return [original.status === 401, original];
  const hasBody = hasStream(original) || original.body === undefined;
  const { response, copy } = copyBody(original, MAX_REFUSAL_BYTES, signal);
  let reads = 0;
  const read = async (): Promise<Uint8Array<ArrayBuffer> | undefined> =>
    reads++ ? undefined : within(MAX_REFUSAL_WAIT_S, copy);
  try {
    const body = !hasBody ? null : hasStream(original) ? pulledStream(read) : ((await read()) ?? null);
    const verdict = Promise.resolve(isRefused(withBody(response, body)));
    return [await unlessAborted(signal, verdict), response];
  } catch {
    throwIfAborted(signal);
    // Such as `json()` on a page of HTML.
    return [false, response];
  }
}
