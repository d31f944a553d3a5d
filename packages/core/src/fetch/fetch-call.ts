import { HttpStatusException, TimeoutException } from '../errors.ts';
import type { Attempt } from '../loop/attempt.ts';
import { Call } from '../valve/call.ts';
import type { Engine } from '../valve/engine.ts';
import type { Outcome } from '../valve/events.ts';
import type { AnyFunction } from '../valve/function-call.ts';
import { type Dispatch, TRAIL, type TrailedInit } from './dispatch.ts';
import type { RequestSettings } from './options.ts';
import { readQuota, readRetryAfter } from './rate-limit-headers.ts';
import { keepBody, type Replay } from './replay.ts';
import { asRequest, type Input, isMistake, isStream, labelOf, methodOf, parseUrl, signalOf, urlOf } from './request.ts';
import { discardResponse, forwardAbort, isFailureStatus, watchBody } from './response.ts';
import { trimValves } from './valve-pool.ts';

const IDEMPOTENT = /^(GET|HEAD|OPTIONS|PUT|DELETE|TRACE|QUERY)$/;

/** What HTTP adds to a call: which answers are failures, which requests are safe to repeat, and what becomes of bodies. */
export class FetchCall extends Call<RequestSettings> {
  readonly #dispatch: Dispatch;
  readonly #input: Input;
  readonly #init: TrailedInit | undefined;
  #replay: Replay | undefined;
  #spent = false;
  #route: string | undefined;
  /** The latest attempt, if its request went out under the attempt's own signal. */
  #abortable: Attempt | undefined;
  #toldToStayAway = false;

  constructor(
    engine: Engine,
    settings: RequestSettings,
    dispatch: Dispatch,
    input: Input,
    init: TrailedInit | undefined,
  ) {
    super(engine, settings);
    this.#dispatch = dispatch;
    this.#input = input;
    this.#init = init;
  }

  override route(): string {
    return (this.#route ??= `${parseUrl(urlOf(this.#input)).pathname}/`);
  }

  protected label(): string {
    return labelOf(this.#input, this.#init);
  }

  protected perform(attempt: Attempt): unknown {
    const { settings } = this;
    const input = this.#input;
    const request = asRequest(input);
    let init = this.#init;

    if (this.#replay) init = this.#extend({ body: this.#replay.kept });
    else if (request && init?.body == null && request.body !== null && !/^(GET|HEAD)$/.test(request.method)) {
      this.#spent = request.bodyUsed;
      if (settings.maxRetryCount) this.#replay = keepBody(request, settings.maxReplayBytes);
    }

    // A signal is costly, so there is one only if we may have to abort. A retry has one so that Next.js does not memoize it.
    const timed = Math.min(settings.failureByTimeoutS, settings.deadlineS) < Infinity;
    this.#abortable = timed || this.attempts > 1 || this.engine.interceptor ? attempt : undefined;
    return this.#dispatch(input, this.#abortable ? this.#extend({ ...init, signal: attempt.signal }) : init);
  }

  /** An init that is not empty resets a Request's referrer, so ours carries it over. */
  #extend(extra: TrailedInit): TrailedInit {
    const request = !Object.keys(this.#init ?? {}).length && asRequest(this.#input);
    return {
      ...(request && { referrer: request.referrer, referrerPolicy: request.referrerPolicy }),
      ...this.#init,
      ...extra,
    };
  }

  #response(): Response | undefined {
    return this.lastThrew ? undefined : (this.lastValue as Response | undefined);
  }

  protected override status(): number | undefined {
    return this.#response()?.status;
  }

  protected override judge(): Outcome {
    this.#toldToStayAway = false;
    if (this.lastThrew) return this.#spent || isMistake(this.#input, this.#init) ? 'ignored' : 'failure';

    const status = this.status()!;
    const failed = isFailureStatus(status);
    const { maxRetryAfterS } = this.settings;
    // A mock may answer with less than a whole Response.
    const headers = this.#response()?.headers;
    if (typeof headers?.get === 'function') {
      const retryAfterS = failed || this.#listed(status) ? readRetryAfter(headers) : 0;
      const announcement = this.engine.settings.adaptive ? readQuota(headers) : undefined;
      this.#toldToStayAway = retryAfterS > maxRetryAfterS;
      if (!this.#toldToStayAway) this.retryAfterS = retryAfterS;
      if (announcement && announcement[1] <= maxRetryAfterS) this.announcement = announcement;
    }
    this.bug = status === 500;
    return failed ? 'failure' : 'success';
  }

  #listed(status: number): boolean | undefined {
    return this.settings.retryStatuses?.some((entry) =>
      typeof entry === 'number' ? status === entry : status >= entry[0] && status <= entry[1],
    );
  }

  protected override retriable(): boolean {
    return (this.lastThrew ? undefined : this.#listed(this.status()!)) ?? super.retriable();
  }

  protected override hazard(due: boolean): string | undefined {
    const init = this.#init;
    const response = this.#response();
    const method = methodOf(this.#input, init);
    const safeMethod =
      this.settings.retryMethods?.some((safe) => safe.toUpperCase() === method) ?? IDEMPOTENT.test(method);
    // A 429 was not handled, unless it came after a redirect: then the first request was.
    const unhandled = response?.status === 429 && !response.redirected;
    const hasKey = (): boolean =>
      !!new Headers(init?.headers ?? asRequest(this.#input)?.headers).get('idempotency-key');

    if (init?.[TRAIL]) return 'an outer valve retries';
    if (!(safeMethod || unhandled || hasKey())) return `${method} without Idempotency-Key`;
    if (isStream(init?.body) || (this.#replay && (due ? !this.#replay.kept : this.#replay.lost))) {
      return 'the body cannot be sent again';
    }
    return response && this.#toldToStayAway ? 'Retry-After is too long' : undefined;
  }

  protected override discard(response: unknown): void {
    discardResponse(response);
  }

  #streams(): boolean {
    const response = this.#response();
    return this.outcome === 'success' && !!response?.ok && !!response.body?.getReader && !response.body.locked;
  }

  protected override keepsSlot(): boolean {
    return this.settings.trackBody && this.#streams();
  }

  protected fallBack(fallback: AnyFunction): unknown {
    const response = this.#response();
    const error = response ? new HttpStatusException(this.engine.settings.name, response) : this.lastValue;
    return fallback(error, this.#input, this.#init);
  }

  protected override settle(threw: boolean, value: unknown): void {
    super.settle(threw, value);
    trimValves(this.engine);
  }

  /** The call is over, but its abort, its deadline and perhaps its slot go on with the body. */
  protected override handOver(): void {
    const { engine, settings } = this;
    const attempt = this.#abortable;
    const response = this.#response();
    if (attempt && response && response.body !== null) {
      const signal = signalOf(this.#input, this.#init);
      if (signal) forwardAbort(signal, attempt, response, this.#input);
      if (settings.deadlineS < Infinity) expireBody(engine, attempt, this.deadlineAtS, settings.deadlineS);
    }
    const idleS = settings.bodyIdleTimeoutS;
    if (!((settings.trackBody || idleS < Infinity) && this.#streams())) return super.handOver();
    const idleError = (): Error => this.timeoutError('body', idleS);
    this.settle(
      false,
      watchBody(response!, engine.clock, idleS, idleError, () => engine.gate.leave(this)),
    );
  }
}

/** Outside the class, so that the timer holds neither the call nor its response. */
function expireBody(engine: Engine, attempt: Attempt, atS: number, deadlineS: number): void {
  const expire = (): void => attempt.abort(new TimeoutException(engine.settings.name, 'call', deadlineS));
  engine.clock.timer(expire, atS - engine.now(), true);
}
