import { isClass } from './is-class.ts';

/** A class, a status, a name, code or part of a message, a pattern, a predicate, or a list of which any may match. */
export type ErrorMatcher =
  | (abstract new (
      ...args: never[]
    ) => unknown)
  | number
  | string
  | RegExp
  | ((error: unknown) => boolean)
  | readonly ErrorMatcher[];

interface ErrorLike {
  name?: unknown;
  message?: unknown;
  code?: unknown;
  status?: unknown;
  statusCode?: unknown;
  response?: { status?: unknown } | null;
  cause?: { code?: unknown } | null;
}

/**
 * Says whether an error, or any other thrown value, fits the matcher. A number matches the error's `status`,
 * `statusCode`, `response.status` or `code`. A string matches its `name`, `code` or `cause.code`, or part of its
 * message, and a pattern is looked for in those four. A list matches if any entry does; to require all, join two calls
 * with `&&`. It also suits a valve's `retryIf` and `isFailure`.
 * @example shouldRetry: ({ error }) => matchError(error, [503, 'ECONNRESET', /deadlock/i, TimeoutException])
 */
export function matchError(error: unknown, matcher: ErrorMatcher): boolean {
  if (Array.isArray(matcher)) return matcher.some((one) => matchError(error, one));
  if (typeof matcher === 'function') {
    const byClass = matcher.prototype instanceof Error || isClass(matcher);
    return byClass ? error instanceof matcher : !!(matcher as (error: unknown) => boolean)(error);
  }

  const { name, message, code, status, statusCode, response, cause } = (error ?? {}) as ErrorLike;
  if (typeof matcher === 'number') return [status, statusCode, response?.status, code].includes(matcher);
  const text = typeof error === 'string' ? error : typeof message === 'string' ? message : '';
  const labels = [name, code, cause?.code].filter((label) => typeof label === 'string');
  if (typeof matcher === 'string') return labels.includes(matcher) || text.includes(matcher);
  // Unlike `test`, `search` keeps no position in a global pattern.
  if (matcher instanceof RegExp) return [text, ...labels].some((part) => part.search(matcher) >= 0);
  throw new TypeError(`matchError: expected a class, number, string, pattern, function or list; got ${typeof matcher}`);
}
