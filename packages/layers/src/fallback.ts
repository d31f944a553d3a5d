import {
  CircuitBreakerException,
  type Fetch,
  HttpStatusException,
  type Layer,
  RateLimitedException,
  reportLayer,
  type ValveRequestInit,
} from '@valve-fetch/core';
import { prepareResend } from './shared/bodies.ts';
import { checkOptions, checkOrigin, OBJECT } from './shared/check-options.ts';
import { splitSecrets } from './shared/credentials.ts';
import { hasIdempotencyKey } from './shared/idempotency.ts';
import { defineLayer } from './shared/define-layer.ts';
import { Outgoing } from './shared/outgoing.ts';
import { PASSAGE } from './shared/passage.ts';
import { withoutPatience } from './shared/patience.ts';
import { discard, hasFailed, label, type Outcome, outcomeOf, unwrap, wasAborted } from './shared/responses.ts';
import { throwIfAborted, unlessAborted } from './shared/waiting.ts';

/** Makes a response for a failed call, or gives `undefined` to let the failure stand. */
export type FallbackFunction = (
  /** What the call threw, or an `HttpStatusException` that holds its failed response. */
  error: unknown,
  input: string | URL | Request,
  init: ValveRequestInit,
) => Response | undefined | PromiseLike<Response | undefined>;

/** Backup origins. A request goes to one only if it is safe to repeat, and its body can be sent again. */
interface FallbackOrigins {
  /**
   * For each origin, the one to try when it fails. Required.
   * @example { 'https://eu.example.com': 'https://us.example.com' }
   */
  origins: Readonly<Record<string, string>>;
}

type Rescue = (failure: Outcome) => Promise<Response | undefined>;

/** Looks at a request before it is sent, and says how it could be rescued. */
type Plan = (outgoing: Outgoing, next: Fetch) => Rescue | undefined;

/** Only for reads: a fixed answer to a write would pass off its loss as a success. */
function fixedPlan(template: Response): Plan {
  if (template.bodyUsed) throw new TypeError('valve-fetch: fallback() needs a Response whose body has not been read');
  let body: Promise<ArrayBuffer> | undefined;
  return ({ isRead, method }) => {
    if (!isRead) return undefined;
    return async () => {
      const bytes = await (body ??= template.clone().arrayBuffer());
      return label(new Response(bytes.byteLength && method !== 'HEAD' ? bytes : null, template), 'fallback');
    };
  };
}

function functionPlan(make: FallbackFunction): Plan {
  return ({ input, init: { [PASSAGE]: _ours, ...init }, signal }) =>
    async ({ response, error }) => {
      const cause = response ? new HttpStatusException('fallback', response) : error;
      const made = await unlessAborted(signal, Promise.resolve(make(cause, input, init)));
      if (made === undefined || made === response) return undefined;
      if (typeof made?.clone !== 'function') {
        throw new TypeError('valve-fetch: the function of fallback() must give a Response or undefined', { cause });
      }
      return label(made, 'fallback');
    };
}

/** A backup that does not know the caller refuses it, denies that the thing exists, or sends it to sign in. */
function speaksToStranger({ status, redirected }: Response, lostCredential: boolean): boolean {
  return [401, 403, 407].includes(status) || (lostCredential && (redirected || (status >= 300 && status !== 304)));
}

function originPlan(options: FallbackOrigins): Plan {
  checkOptions('fallback()', options, { origins: OBJECT }, ['origins']);
  const pairs = Object.entries(options.origins).map((pair) => pair.map((text) => checkOrigin('fallback()', text)));
  const backups = new Map(pairs as [string, string][]);

  return (outgoing, next) => {
    const { url, method, headers } = outgoing;
    const backup = url && backups.get(url.origin);
    if (!backup || outgoing.hasStreamBody) return undefined;
    outgoing.freezeBody();
    const prepared = prepareResend(outgoing);
    return async ({ error }) => {
      const neverSent = error instanceof CircuitBreakerException || error instanceof RateLimitedException;
      const mayRepeat = outgoing.isRead || /^(PUT|DELETE)$/.test(method) || hasIdempotencyKey(headers);
      const resend = (neverSent || mayRepeat) && (await prepared());
      if (!resend || !outgoing.identity.isSameUser) return undefined;
      // Credentials were meant for the first origin, as on a redirect.
      const { open, secret } = splitSecrets(headers);
      const init = outgoing.standaloneInit({ ...resend, headers: open });
      const outcome = await outcomeOf(() => next(backup + url.pathname + url.search, init));
      if (!hasFailed(outcome) && !speaksToStranger(outcome.response!, secret.length > 0)) return outcome.response;
      discard(outcome.response);
      return undefined;
    };
  };
}

/**
 * Answers a call that has finally failed: with a fixed response, with what a function makes, or from another origin.
 * The devtools show such a call as `replaced`.
 * @example createValveFetch({ use: [fallback(Response.json([]))] })
 */
export function fallback(substitute: Response | FallbackFunction | FallbackOrigins): Layer {
  const plan =
    typeof substitute === 'function'
      ? functionPlan(substitute)
      : 'arrayBuffer' in Object(substitute)
        ? fixedPlan(substitute as Response)
        : originPlan(substitute as FallbackOrigins);

  return defineLayer({ name: 'fallback' }, (next) => async (input, init) => {
    const outgoing = new Outgoing(input, init);
    const rescue = outgoing.options.fallback !== false && plan(outgoing, next);
    if (!rescue) return next(input, init);
    const outcome = await outcomeOf(() => next(input, outgoing.initWith(withoutPatience(outgoing.init))));
    if (!hasFailed(outcome) || wasAborted(outcome, outgoing.signal)) return unwrap(outcome);

    const rescued = await rescue(outcome);
    throwIfAborted(outgoing.signal);
    if (!rescued) return unwrap(outcome);
    // A function may have built its response around the failed one's body.
    if (rescued.body !== outcome.response?.body) discard(outcome.response);
    reportLayer(init, 'fallback', 'replaced');
    return rescued;
  });
}
