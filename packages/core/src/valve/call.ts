import { TimeoutException } from '../errors.ts';
import type { Attempt } from '../loop/attempt.ts';
import { type Decision, type Interruption, RetryLoop } from '../loop/retry-loop.ts';
import { describeError } from './describe-error.ts';
import type { Engine, Interceptor } from './engine.ts';
import type { CallEvent, Outcome } from './events.ts';
import type { HeadStart } from './express.ts';
import { recordOutcome } from './feedback.ts';
import { append, type Link, unlink } from './mechanisms/list.ts';
import type { CallSettings, Judge } from './options.ts';
import { nextDelayS, objectionToRetry } from './retry-policy.ts';

/**
 * One call's path through a valve: gate → attempt → verdict → feedback → retry or settle.
 * Subclasses say what the work is, and may know more about its outcomes.
 */
export abstract class Call<Settings extends CallSettings = CallSettings> extends RetryLoop {
  declare readonly engine: Engine;
  declare readonly settings: Settings;
  declare readonly id: number;
  calledAtS = NaN;
  deadlineAtS = Infinity;

  // Kept by the gate.
  stage: 'idle' | 'queued' | 'admitted' | 'running' | 'answered' = 'idle';
  load = 0;
  epoch = 0;
  probe = false;
  isRetry = false;
  declare waited: boolean;
  declare waitUntilS: number;
  declare wake: (() => void) | undefined;
  declare dequeue: (() => void) | undefined;
  declare stopWaiting: (() => void) | undefined;

  // About the latest attempt.
  order = 0;
  successesBefore = 0;
  startedAtS = NaN;
  durationS = NaN;
  outcome: Outcome = 'ignored';
  /** The failure was no fault of the call. */
  excused = false;
  /** The failure is not one that load causes. */
  bug = false;
  /** The server said that it gets too many requests. */
  overQuota = false;
  /** Its route never succeeds, while others do. */
  declare onBrokenRoute: boolean | undefined;
  /** The pause that the server asked for, and what it said is left of its quota. */
  retryAfterS = 0;
  announcement: [remaining: number, resetS: number] | undefined;

  // Kept by the retry policy.
  excuses = 0;
  lastDelayS = 0;

  #link: Link<Call> | undefined;
  #timeout: Error | undefined;

  constructor(engine: Engine, settings: Settings) {
    super(engine.clock);
    this.engine = engine;
    this.settings = settings;
    this.id = ++engine.registry.lastId;
  }

  protected abstract perform(attempt: Attempt): unknown;
  protected abstract label(): string;
  protected abstract fallBack(fallback: NonNullable<CallSettings['fallback']>): unknown;

  /** The part of the service that this call uses. */
  route(): string {
    return '';
  }

  /** The verdict on the last outcome, before `isFailure` has its say. */
  protected judge(): Outcome {
    return this.lastThrew ? 'failure' : 'success';
  }

  /** Whether the last outcome calls for a retry, before `retryIf` has its say. */
  protected retriable(): boolean {
    return this.outcome !== 'success';
  }

  /** Why this call must not be repeated, if it must not. `due` is true once the backoff is over. */
  protected hazard(_due: boolean): string | undefined {
    return undefined;
  }

  protected status(): number | undefined {
    return undefined;
  }

  /** Whether a success goes on using its slot, until the subclass leaves the gate itself. */
  protected keepsSlot(): boolean {
    return false;
  }

  run(signal: AbortSignal | null | undefined, parent?: number): Promise<unknown> {
    const { engine, settings } = this;
    engine.totals.calls++;
    if (engine.observed()) this.emit({ type: 'call', label: this.label(), priority: settings.priority, parent });
    this.calledAtS = engine.now();
    this.deadlineAtS = this.calledAtS + settings.deadlineS;
    return this.begin(signal, settings.deadlineS);
  }

  /** In place of `run`, for a call whose first attempt began in the express lane. */
  takeOver(start: HeadStart): Promise<unknown> {
    Object.assign(this, start).stage = 'running';
    this.calledAtS = start.startedAtS;
    return this.begin(undefined, Infinity);
  }

  emit(event: CallEvent): void {
    this.engine.emit(event, this.id);
  }

  protected proceed(): void {
    const { engine } = this;
    if (!this.attempts) {
      this.#link = append<Call>(engine.liveCalls, this);
      return this.stage === 'running' ? this.launch(Infinity) : engine.gate.enter(this, this.calledAtS);
    }
    // Much may have changed during the backoff.
    const objection = this.hazard(true) ?? objectionToRetry(this, 0);
    if (!objection) return engine.gate.enter(this, engine.now());
    this.#giveUp(objection);
    if (!this.ended) this.conclude();
  }

  /** The gate lets an attempt start. */
  startAttempt(nowS: number): void {
    const { engine } = this;
    this.stage = 'running';
    this.startedAtS = nowS;
    this.order = ++engine.totals.attempts;
    this.successesBefore = engine.totals.successes;
    if (this.attempts) engine.totals.retries++;
    this.launch(this.settings.failureByTimeoutS);
  }

  /** The gate refuses an attempt. If it was a retry, the last real outcome says more than the refusal would. */
  refuse(reason: Extract<CallEvent, { type: 'rejected' }>['reason'], makeError: () => Error): void {
    if (this.ended) return;
    this.engine.totals.rejected++;
    this.emit({ type: 'rejected', reason });
    if (this.ended) return;
    if (this.attempts) this.conclude();
    else this.interrupt('rejected', makeError());
  }

  protected work(attempt: Attempt): unknown {
    const { engine } = this;
    if (this.attempts === 1 && 'answer' in this) return this.answer;
    if (engine.observed()) this.emit({ type: 'attempt', attempt: this.attempts });
    if (this.ended) return;
    if (!engine.interceptors.size) return this.perform(attempt);
    const wrap = (next: () => unknown, interceptor: Interceptor) => () => interceptor(next, attempt);
    return [...engine.interceptors].reduce(wrap, () => this.perform(attempt))();
  }

  protected timeoutError(what: string, afterS: number): Error {
    return (this.#timeout = new TimeoutException(this.engine.settings.name, what, afterS));
  }

  protected review(): Decision | Promise<Decision> {
    const { isFailure, failureByException } = this.settings;
    this.bug = this.overQuota = false;
    this.retryAfterS = 0;
    this.announcement = undefined;
    if (this.#timeout && this.lastValue === this.#timeout) return this.#decide('timeout');
    const outcome = this.lastThrew && !failureByException ? 'ignored' : this.judge();
    if (!isFailure || outcome === 'ignored') return this.#decide(outcome);
    return this.#ask(isFailure, outcome === 'failure', (failed) => this.#decide(failed ? 'failure' : 'success'));
  }

  async #ask(
    judge: Judge,
    byDefault: boolean,
    next: (answer: boolean) => Decision | Promise<Decision>,
  ): Promise<Decision> {
    const answer = await judge(this.lastValue, { threw: this.lastThrew, attempt: this.attempts });
    return this.ended ? undefined : next(answer ?? byDefault);
  }

  #decide(outcome: Outcome): Decision | Promise<Decision> {
    this.#record(outcome);
    const retriable = outcome !== 'ignored' && this.retriable();
    if (retriable || !this.keepsSlot()) this.engine.gate.leave(this);
    if (this.ended || !(retriable || outcome === 'failure')) return undefined;
    const { retryIf } = this.settings;
    return retryIf ? this.#ask(retryIf, retriable, (wanted) => this.#planRetry(wanted)) : this.#planRetry(retriable);
  }

  #record(outcome: Outcome): void {
    const { engine } = this;
    const nowS = engine.now();
    const durationS = (this.durationS = nowS - this.startedAtS);
    this.stage = 'answered';
    this.outcome = outcome;
    if (engine.observed()) {
      this.emit({
        type: 'outcome',
        attempt: this.attempts,
        outcome,
        durationS,
        reason: this.#describe(),
        status: this.status(),
      });
    }
    recordOutcome(engine, this, nowS);
  }

  #describe(): string {
    return `${this.status() ?? (this.lastThrew ? describeError(this.lastValue) : 'result')}`;
  }

  #planRetry(wanted: boolean): Decision {
    const delayS = wanted ? nextDelayS(this) : undefined;
    if (delayS === undefined) return this.#giveUp(wanted ? 'no retries left' : `${this.#describe()} is not retriable`);
    const objection = this.hazard(false) ?? objectionToRetry(this, delayS);
    if (objection) return this.#giveUp(objection);

    const reason = this.#describe() + (this.retryAfterS ? ' with Retry-After' : '');
    this.emit({ type: 'retry', attempt: this.attempts, delayS, reason });
    this.engine.report('onRetry', this.attempts, this.lastValue);
    return delayS;
  }

  #giveUp(reason: string): undefined {
    this.emit({ type: 'giveUp', reason: `not retried: ${reason}` });
  }

  protected override deliver(why?: Interruption): void {
    const { engine, attempts } = this;
    if (this.stage === 'running') {
      this.retryAfterS = 0;
      this.announcement = undefined;
      this.#record(why === 'timeout' ? why : 'ignored');
    }
    if (why || !this.keepsSlot()) engine.gate.leave(this);
    if (why === 'aborted') engine.totals.aborted++;
    if (this.#link) unlink(this.#link);

    const outcome = why ?? this.outcome;
    const failed = outcome === 'failure' || outcome === 'timeout' || outcome === 'rejected';
    const fallback = failed && this.settings.fallback;
    if (engine.observed()) {
      this.emit({
        type: 'settled',
        outcome,
        attempts,
        durationS: engine.now() - this.calledAtS,
        fallback: !!fallback,
      });
    }
    if (!fallback) return this.handOver();
    new Promise((resolve) => resolve(this.fallBack(fallback))).then(
      (result) => this.settle(false, result),
      (error) => this.settle(true, error),
    );
  }

  /** Gives the caller the last outcome. */
  protected handOver(): void {
    this.settle(this.lastThrew, this.lastValue);
  }
}
