import { isFailure, type Outcome, sourceOf } from '../shared/responses.ts';
import type { Obstacle, OutboxEntry } from './entry.ts';

/** What an outcome proves about a write. Anything short of proof is an obstacle, and the write stays. */
export type Verdict = 'accepted' | 'refused' | Obstacle;

export interface Circumstances {
  /** A secret header of the write did not outlive its page. */
  lostSecret: boolean;
  trustsRedirect: ((entry: OutboxEntry, location: URL) => boolean) | undefined;
}

/** No request is in progress for longer, so a 409 that lasts is a real conflict. */
const LONGEST_HANDLING_MS = 5 * 60_000;

/** What Node's fetch says of a request that it will not send. */
const UNSENDABLE_CODE = /^UND_ERR_(INVALID_ARG|NOT_SUPPORTED|REQ_CONTENT_LENGTH_MISMATCH)$/;

const SIGN_IN = /log[-_]?[io]n|sign[-_]?in|auth|sso|session/i;

/** Whether the server has had its say. A fallback's response is not the server's. */
export function isAnswered({ response }: Outcome): boolean {
  return !!response && !isFailure(response) && sourceOf(response) !== 'fallback';
}

/** Whether fetch refused the request itself, as it always will. */
export function isUnsendable({ error }: Outcome): boolean {
  const { code = '', message } = (error as { cause?: { code?: string; message?: string } } | undefined)?.cause ?? {};
  return UNSENDABLE_CODE.test(code) || message === 'bad port';
}

/** For a first send whose outcome is not passed on to its caller. */
export function obstacleOf(outcome: Outcome): Obstacle {
  if (!outcome.response) return 'noAnswer';
  if (!isAnswered(outcome)) return 'failure';
  return outcome.response.status === 409 ? 'conflict' : 'unauthorized';
}

/** From `POST /notes` to `/notes/7`, say. A sign-in page or a captive portal lies elsewhere. */
function leadsToResult({ url }: OutboxEntry, location: URL): boolean {
  const { hostname, origin, pathname } = new URL(url);
  const own = pathname.replace(/\/?$/, '/');
  const isWithin = location.hostname === hostname && own !== '/' && `${location.pathname}/`.startsWith(own);
  // In any language, a page that stands in the way is told where to go back to.
  const leadsBack = [...location.searchParams.values()].some((value) =>
    [pathname, origin + pathname].includes(value.split('?')[0]!),
  );
  return isWithin && !leadsBack && !SIGN_IN.test(location.pathname.slice(own.length) + location.search);
}

function judgeRedirect(entry: OutboxEntry, response: Response, { trustsRedirect }: Circumstances): Verdict | undefined {
  const { status, redirected, headers, type, url } = response;
  const isUnfollowed = type === 'opaqueredirect' || (status >= 300 && status < 400);
  if (!isUnfollowed && !redirected) return undefined;
  // No page that is merely shown says "created".
  if (status === 201) return 'accepted';
  // A 307 or a 308 asks for the same request elsewhere, so it has not been handled yet.
  const location = isUnfollowed ? [302, 303].includes(status) && headers.get('location') : url;
  if (!location || !(trustsRedirect ?? leadsToResult)(entry, new URL(location, entry.url))) return 'redirected';
  return undefined;
}

export function judge(entry: OutboxEntry, outcome: Outcome, circumstances: Circumstances): Verdict {
  const { response } = outcome;
  if (!response) return isUnsendable(outcome) ? 'refused' : 'noAnswer';
  if (!isAnswered(outcome)) return 'failure';
  const { status, headers } = response;
  const ofRedirect = judgeRedirect(entry, response, circumstances);
  if (ofRedirect) return ofRedirect;
  if (status < 400) return 'accepted';
  // 419 is Laravel's status for a missing CSRF token.
  if (status === 401 || status === 407 || (circumstances.lostSecret && [403, 419].includes(status)))
    return 'unauthorized';
  if (status !== 409) return 'refused';
  // The same key may still be in progress from a send whose answer was lost.
  const { obstacle, sinceMs = 0 } = entry.lastOutcome ?? {};
  const hasLasted = obstacle === 'conflict' && Date.now() - sinceMs > LONGEST_HANDLING_MS;
  return hasLasted && !headers.has('retry-after') ? 'refused' : 'conflict';
}
