import { HttpStatusException } from '../errors.ts';
import type { Attempt } from '../loop/attempt.ts';
import { Call } from '../valve/call.ts';
import type { Outcome } from '../valve/events.ts';
import type { AnyFunction } from '../valve/function-call.ts';
import { type Dispatch, TRAIL } from './dispatch.ts';
import type { RequestSettings } from './options.ts';
import type { Outgoing } from './outgoing.ts';
import { readQuota, readRetryAfter } from './rate-limit-headers.ts';
import { labelOf, methodOf, parseUrl } from './request.ts';
import { discardResponse, followBody, isFailureStatus } from './response.ts';
import { markUsed, type PooledValve } from './valve-pool.ts';
import { watchBody } from './watch-body.ts';

const COPY_WAIT_S = 1;
const IDEMPOTENT = /^(GET|HEAD|OPTIONS|PUT|DELETE|TRACE|QUERY)$/;

/** Reading headers costs as much as the rest of a healthy call, so one that is plain does it only this often. */
const QUOTA_LOOK_S = 0.05;

/** What HTTP adds to a call: which answers are failures, which requests are safe to repeat, and what becomes of bodies. */
export class FetchCall extends Call<RequestSettings> {
  readonly #pooled: PooledValve;
  readonly #dispatch: Dispatch;
  readonly #outgoing: Outgoing;
  #route: string | undefined;
  /** The latest attempt, if its request went out under the attempt's own signal. */
  #abortable: Attempt | undefined;
  #toldToStayAway = false;

  constructor(pooled: PooledValve, settings: RequestSettings, dispatch: Dispatch, outgoing: Outgoing) {
    super(pooled.engine, settings);
    this.#pooled = pooled;
    this.#dispatch = dispatch;
    this.#outgoing = outgoing;
  }

  override route(): string {
    return (this.#route ??= `${parseUrl(this.#outgoing.url).pathname}/`);
  }

  protected label(): string {
    return labelOf(this.#outgoing.input, this.#outgoing.init);
  }

  /** A quick failure and a short backoff can outrun the copying of a Request's body. */
  protected override proceed(): void {
    const { replay } = this.#outgoing;
    if (!(this.attempts && replay) || replay.kept || replay.lost) return super.proceed();
    new Promise<void>((resolve) =>
      replay.known!.then(this.engine.clock.timer(resolve, COPY_WAIT_S)).then(resolve),
    ).then(() => this.ended || super.proceed());
  }

  protected perform(attempt: Attempt): unknown {
    const { failureByTimeoutS, deadlineS, maxRetryCount, maxReplayBytes } = this.settings;
    // A signal is costly, so there is one only if we may have to abort. A retry has one so that Next.js does not memoize it.
    const timed = Math.min(failureByTimeoutS, deadlineS) < Infinity;
    this.#abortable = timed || this.attempts > 1 || this.engine.interceptors.size ? attempt : undefined;
    return this.#outgoing.send(this.#dispatch, maxRetryCount && maxReplayBytes, this.#abortable?.signal);
  }

  #response(): Response | undefined {
    return this.lastThrew ? undefined : (this.lastValue as Response | undefined);
  }

  protected override status(): number | undefined {
    return this.#response()?.status;
  }

  protected override judge(): Outcome {
    this.#toldToStayAway = false;
    if (this.lastThrew) return this.#outgoing.isMistake(this.lastValue) ? 'ignored' : 'failure';

    const status = this.status()!;
    const failed = isFailureStatus(status);
    const { maxRetryAfterS } = this.settings;
    let announcement: Call['announcement'];
    // A mock may answer with less than a whole Response.
    const headers = this.#response()?.headers;
    if (typeof headers?.get === 'function') {
      const retryAfterS = failed || this.#listed(status) ? readRetryAfter(headers) : 0;
      if (this.engine.settings.adaptive) announcement = readQuota(headers);
      this.#toldToStayAway = retryAfterS > maxRetryAfterS;
      if (!this.#toldToStayAway) this.retryAfterS = retryAfterS;
      if (announcement && announcement[1] <= maxRetryAfterS) this.announcement = announcement;
    }
    this.#planNextLook(!!announcement);
    this.bug = status === 500;
    this.overQuota = status === 429;
    return failed ? 'failure' : 'success';
  }

  #planNextLook(announced: boolean): void {
    const pooled = this.#pooled;
    const nowS = this.engine.now();
    if (announced) pooled.lookForQuotaAtS = -Infinity;
    else if (pooled.lookForQuotaAtS > -Infinity && pooled.lookForQuotaAtS <= nowS)
      pooled.lookForQuotaAtS = nowS + QUOTA_LOOK_S;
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
    const { input, init, headers } = this.#outgoing;
    const response = this.#response();
    const method = methodOf(input, init);
    const safeMethod =
      this.settings.retryMethods?.some((safe) => safe.toUpperCase() === method) ?? IDEMPOTENT.test(method);
    // A 429 was not handled, unless it came after a redirect: then the first request was.
    const unhandled = response?.status === 429 && !response.redirected;

    if (init?.[TRAIL]) return 'an outer valve retries';
    if (!(safeMethod || unhandled || new Headers(headers).get('idempotency-key'))) {
      return `${method} without Idempotency-Key`;
    }
    if (this.#outgoing.bodyIsLost(due)) return 'the body cannot be sent again';
    return response && this.#toldToStayAway ? 'Retry-After is too long' : undefined;
  }

  protected override discard(response: unknown): void {
    discardResponse(response);
  }

  /** Whether there is a 2xx body to watch. Some engines give a 204 or a 205 an empty one, which no new Response may have. */
  #streams(): boolean {
    const { status, body } = this.#response() ?? {};
    return this.outcome === 'success' && /^2(?!0[45])/.test(`${status}`) && body?.locked === false;
  }

  protected override keepsSlot(): boolean {
    return this.settings.trackBody && this.#streams();
  }

  protected fallBack(fallback: AnyFunction): unknown {
    const response = this.#response();
    const error = response ? new HttpStatusException(this.engine.settings.name, response) : this.lastValue;
    return fallback(error, this.#outgoing.input, this.#outgoing.init);
  }

  protected override settle(threw: boolean, value: unknown): void {
    super.settle(threw, value);
    markUsed(this.#pooled);
  }

  /** The call is over, but its abort, its deadline and perhaps its slot go on with the body. */
  protected override handOver(): void {
    const { engine } = this;
    const { clock } = engine;
    const { deadlineS, trackBody, bodyIdleTimeoutS: idleS } = this.settings;
    const response = this.#response();
    const valve = engine.settings.name;
    const deadline = deadlineS < Infinity && { clock, valve, deadlineS, leftS: this.deadlineAtS - engine.now() };
    followBody(response, this.#abortable, this.#outgoing, deadline);
    if (!((trackBody || idleS < Infinity) && this.#streams())) return super.handOver();
    const onEnd = (): void => {
      engine.gate.leave(this);
      markUsed(this.#pooled);
    };
    const idleError = (): Error => this.timeoutError('body', idleS);
    this.settle(false, watchBody(response!, clock, idleS, idleError, onEnd));
  }
}
