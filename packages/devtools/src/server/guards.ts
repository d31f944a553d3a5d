import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, so that a tunnel may use another. A page that rebinds its own name to this machine still fails. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** What lets a page of one of these origins read the answer. Any other gets nothing. */
export function corsHeaders(
  { headers: { origin } }: IncomingMessage,
  origins: readonly string[],
): Record<string, string> {
  if (origin === undefined || !origins.includes(origin)) return {};
  return { 'access-control-allow-origin': origin, 'access-control-allow-headers': 'content-type' };
}

/** Why a request must get nothing, if it must not. */
export function objection(
  { headers }: IncomingMessage,
  givenToken: string,
  token: string,
  origins: readonly string[],
): string | undefined {
  const { host = '', origin } = headers;
  if (!LOOPBACK_HOST.test(host)) return 'The Host header must name loopback.';
  if (origin !== undefined && origin !== `http://${host}` && !origins.includes(origin))
    return 'Requests from other origins are refused.';
  if (!timingSafeEqual(digest(givenToken), digest(token))) return 'The token is wrong. Use the latest address.';
  return undefined;
}
