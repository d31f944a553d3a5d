import type { AttemptContext } from '../loop/attempt.ts';
import { type Clock, systemClock } from '../loop/clock.ts';
import { type Controller, createController } from './adaptive/controller.ts';
import { createQuota, type Quota } from './adaptive/quota.ts';
import type { Call } from './call.ts';
import { checkOptions } from './check-options.ts';
import { ADAPTIVE_COOLDOWN } from './defaults.ts';
import type { CallEvent, CircuitState, Limits, StateEvent, ValveEvent, ValveListener } from './events.ts';
import { createGate, type Gate } from './gate.ts';
import { type Circuit, createCircuit } from './mechanisms/circuit.ts';
import { createList, type Link } from './mechanisms/list.ts';
import { createRateLimiter, type RateLimiter } from './mechanisms/rate-limiter.ts';
import { createRetryBudget, type RetryBudget } from './mechanisms/retry-budget.ts';
import { createRingBuffer, type RingBuffer } from './mechanisms/ring-buffer.ts';
import { createSoftBreaker, type SoftBreaker } from './mechanisms/soft-breaker.ts';
import type { Optional, ValveSettings } from './options.ts';
import { registry } from './registry.ts';
import type { ValveEventReporter } from './reporter.ts';
import type { ShareSeat } from './share.ts';
import { noTotals, type ValveTotals } from './stats.ts';

/** Wraps an attempt, below the valve: what it returns or throws is taken as the attempt's outcome. */
export type Interceptor = (next: () => unknown, context: AttemptContext) => unknown;

/** Runs an observer. Whatever it throws or rejects with is dropped, since observers must change no outcome. */
async function quietly(observe: () => unknown): Promise<void> {
  try {
    await observe();
  } catch {}
}

/** One valve's state: its settings and mechanisms, wired together. The gate and the feedback act on it. */
export class Engine {
  readonly registry = registry();
  readonly listeners = new Set<ValveListener>();
  readonly interceptors = new Set<Interceptor>();
  /** Every call that has not ended. */
  readonly liveCalls: Link<Call> = createList();
  /** For each call in the express lane, a function that makes a full call of it. */
  readonly expressCalls: Link<() => void> = createList();
  readonly rate: RateLimiter = createRateLimiter();
  /** Changed in place, so that the mechanisms and each function's overrides follow `configure`. */
  readonly settings: ValveSettings;
  /** The options that the user set. */
  given: Optional<ValveSettings> = {};
  readonly clock: Clock;
  readonly createdAtS: number;
  readonly ring: RingBuffer;
  readonly circuit: Circuit;
  readonly soft: SoftBreaker;
  readonly gate: Gate;
  // Set by `forget`.
  declare budget: RetryBudget;
  declare controller: Controller;
  declare quota: Quota;
  declare failuresInARow: number;
  /** The routes that have failed and not succeeded since. */
  declare failingRoutes: string[];
  successesElsewhere = 0;
  /** The routes that an open circuit covers. */
  openRoutes = [''];
  totals: ValveTotals = noTotals();
  seat: ShareSeat | undefined;
  /** No longer in the registry. */
  removed = false;

  readonly #defaults: ValveSettings;
  #announced: Limits;

  constructor(options: Optional<ValveSettings>, defaults: ValveSettings) {
    this.#defaults = defaults;
    this.settings = { ...defaults };
    this.applyOptions(options);
    this.clock = this.settings.clock ?? systemClock;
    this.createdAtS = this.now();
    this.ring = createRingBuffer(this.settings);
    this.circuit = createCircuit(this.settings, (reason, nowS, from) => this.#onCircuitChange(reason, nowS, from));
    this.soft = createSoftBreaker(this.settings, this.createdAtS);
    this.gate = createGate(this);
    this.forget();
    this.#announced = this.limits();
  }

  now(): number {
    const { nowFn } = this.settings;
    return nowFn ? nowFn() : this.clock.now();
  }

  applyOptions(options: Optional<ValveSettings>): void {
    const given = (this.given = checkOptions({ ...this.given, ...options }, this.#defaults));
    const findsCooldown = (given.adaptive ?? this.#defaults.adaptive) && given.fullCloseDurationS === undefined;
    Object.assign(this.settings, this.#defaults, findsCooldown && ADAPTIVE_COOLDOWN, given);
  }

  /** Drops all that was learned from outcomes. */
  forget(): void {
    const servedSince = (sinceS: number): number =>
      this.ring
        .list(this.now())
        .filter((entry) => entry.outcome === 'success' && entry.atS - entry.durationS >= sinceS - 1e-6).length;
    this.budget = createRetryBudget();
    this.controller = createController();
    this.quota = createQuota(
      servedSince,
      () => this.gate.inFlight,
      () => this.announceLimits('server quota'),
    );
    this.#forgetFailures();
  }

  limits(): Limits {
    return {
      reqPerS: Math.min(this.soft.reqPerS, this.quota.perSecond),
      simultaneous: Math.min(this.soft.simultaneous, this.controller.limit),
    };
  }

  /** Emits an event if the limits have changed since the last one. */
  announceLimits(reason: string): void {
    const { reqPerS, simultaneous } = this.#announced;
    const limits = (this.#announced = this.limits());
    if (limits.reqPerS !== reqPerS || limits.simultaneous !== simultaneous) {
      this.emit({ type: 'limit', limits: { ...limits }, reason });
    }
  }

  openCircuit(durationS: number | undefined, reason: string, routes = ['']): void {
    this.openRoutes = routes;
    this.circuit.open(this.now(), reason, durationS);
  }

  pause(durationS: number, reason: string, routes: string[], startedAtS = this.now()): void {
    if (routes.filter((route) => this.quota.pause(this.now(), route, durationS, startedAtS)).length) {
      this.emit({ type: 'pause', durationS, reason, routes: [...this.quota.routes] });
    }
  }

  /** Whether a success would teach the valve nothing that depends on the call. */
  isCalm(): boolean {
    return !(this.failingRoutes.length || this.quota.routes.length || this.controller.limit < Infinity);
  }

  /** Check this before building an event on a hot path. */
  observed(): boolean {
    return this.listeners.size + this.registry.listeners.size > 0;
  }

  emit(details: StateEvent | CallEvent, id?: number): void {
    if (!this.observed()) return;
    const event = { valve: this.settings.name, atS: this.now(), ...(id && { id }), ...details } as ValveEvent;
    for (const listener of [...this.listeners, ...this.registry.listeners]) quietly(() => listener(event));
  }

  report(method: keyof ValveEventReporter, ...args: unknown[]): void {
    const { settings } = this;
    const reporter = settings.eventReporter as Record<string, (...args: unknown[]) => unknown> | undefined;
    if (reporter) quietly(() => reporter[method]?.(...args, settings, settings.name));
  }

  #forgetFailures(): void {
    this.ring.clear();
    this.failuresInARow = 0;
    this.failingRoutes = [];
    this.controller.restart();
  }

  #onCircuitChange(reason: string, nowS: number, from: CircuitState): void {
    const { settings } = this;
    const { state, untilS } = this.circuit;
    const cooldownS = state === 'open' ? untilS - nowS : 0;
    if (state === 'closed') this.#forgetFailures();
    if (state !== 'open' && from === 'open') {
      const simultaneous = Math.min(settings.reopenWithSimultaneousRequests, settings.reopenWithSimultanousRequests);
      this.soft.moveTo(nowS, settings.reopenWithReqPerS, simultaneous);
    }
    this.emit({ type: 'circuit', state, reason, cooldownS, routes: [...this.openRoutes] });
    this.announceLimits('soft start');
    if (state === 'closed') this.report('onCircuitClose');
    if (state === 'open') {
      this.report('onCircuitOpen', cooldownS);
      this.gate.flush();
    }
  }
}
