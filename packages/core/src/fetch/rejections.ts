/**
 * - `mistake`: the caller's mistake, or a framework's signal.
 * - `permanent`: another try would end the same way. The request may have been sent.
 * - `unsent`: the last hop got no connection. After a redirect, the request was sent all the same.
 * - `unknown`: anything else, and whatever the runtime does not let us tell.
 */
export type Rejection = 'mistake' | 'permanent' | 'unsent' | 'unknown';

/** Next.js and React throw from fetch to leave static rendering, and Next.js for caching options that conflict. */
const FRAMEWORK_MARK = /^(DYNAMIC_SERVER|HANGING_PROMISE|BAILOUT_TO|NEXT)_|^react\.postpone/;
const FRAMEWORK_MESSAGE = /^Invalid revalidate|^cache: .* used on fetch/;

/** What the runtimes and node-fetch reject with. An error of any other name is an injected fetch's own. */
const FETCH_ERROR = /^(TypeError|FetchError|NotCapable)$/;
/** How a runtime objects to an argument, in an error with no cause. Browsers begin with the function's name. */
const BAD_ARGUMENT = /^Failed to execute 'fetch'|^\w+\.fetch: |header.* (name|value)|\bmethod\b/i;

/** Matched, in this order, against an error's code, or its message where it has none. */
const SIGNS: [Rejection, RegExp][] = [
  ['mistake', /ERR_(INVALID_(URL|ARG|CHAR|HTTP_TOKEN)|NOT_SUPPORTED|REQ_CONTENT)|^Invalid URL/],
  ['permanent', /CERT(_|$)|LEAF_SIGNATURE|INVALID_(CA|PURPOSE)|WRONG_VERSION|peer certificate|InvalidContentType/],
  [
    'permanent',
    /redirect|integrity|scheme|bad port|are blocked|^cross origin|^protocol must|net access|HEADERS_OVERFLOW/i,
  ],
  ['unsent', /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$|client error \(Connect\)/],
];

/** The first of these that is text, without its URLs: a word in a path is no sign. */
function clue(...values: unknown[]): string {
  return values.find((value) => typeof value === 'string')?.replace(/https?:\S+/g, '') ?? '';
}

function sortReason(reason: unknown): Rejection {
  const { code, message, syscall, erroredSysCall } = Object(reason);
  // A timeout or an unreachable host can also end a connection that was made, so their codes prove nothing.
  if ((syscall ?? erroredSysCall) === 'connect') return 'unsent';
  const text = clue(code, message);
  return SIGNS.find(([, sign]) => sign.test(text))?.[0] ?? 'unknown';
}

/** Says what a rejection of fetch means. */
export function sortRejection(error: unknown): Rejection {
  const { name, message, code, digest, $$typeof, cause } = Object(error);
  const text = clue(message);
  if (FRAMEWORK_MARK.test(clue($$typeof?.description, digest, code)) || FRAMEWORK_MESSAGE.test(text)) {
    return 'mistake';
  }
  if (!FETCH_ERROR.test(clue(name))) return 'unknown';
  if (!cause && !code && BAD_ARGUMENT.test(text)) return 'mistake';

  // A host with several addresses fails once for each.
  const [kind = 'unknown', ...others] = [cause?.errors ?? cause ?? error].flat().map(sortReason);
  return others.every((other) => other === kind) ? kind : 'unknown';
}
