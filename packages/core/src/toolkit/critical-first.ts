import { RateLimitedException } from '../errors.ts';
import { reportLayer } from '../fetch/layer-report.ts';
import type { Layer } from '../fetch/options.ts';
import { priorityOf, signalOf } from '../fetch/request.ts';
import { snapshot } from '../fetch/snapshot.ts';
import { abortReason, onAbort } from '../loop/abort.ts';
import { type Clock, systemClock } from '../loop/clock.ts';
import { checkOptions } from '../valve/check-options.ts';
import type { RunOptions } from '../valve/valve.ts';

/** The options of `criticalFirst`. */
export interface CriticalFirstOptions {
  /** Calls of this priority or more are critical. For fetch, `priority: 'high'` is 1. @default 1 */
  priority?: number | undefined;
  /** A call that has been held this long goes ahead, so that none starves or deadlocks. @default 10 */
  maxHoldS?: number | undefined;
  /** Most calls held at once. Further ones are refused with `RateLimitedException`. @default 100,000 */
  maxQueueSize?: number | undefined;
  /** Time and timers. @default the system's */
  clock?: Clock | undefined;
}

/** Holds lower calls back while a critical one is under way. */
export interface CriticalFirst {
  /** Runs `work` at once if it is critical, or else when no critical call is under way. */
  run<Result>(work: () => Result, options?: Pick<RunOptions, 'priority' | 'signal'>): Promise<Awaited<Result>>;
  /** The same for requests: put it in `use`. */
  readonly layer: Layer;
}

const DEFAULTS = { priority: 1, maxHoldS: 10, maxQueueSize: 100_000, clock: systemClock };

/**
 * While a critical call is under way, its retries included, lower calls wait. Those that have started go on. The calls
 * that waited are let go by priority.
 * @example const api = createValveFetch({ use: [criticalFirst().layer] });
 */
export function criticalFirst(options: CriticalFirstOptions = {}): CriticalFirst {
  const settings = { ...DEFAULTS, ...(checkOptions(options, DEFAULTS) as typeof DEFAULTS) };
  const held = new Set<{ priority: number; release(): void }>();
  let underWay = 0;

  const mustWait = (priority: number): boolean => underWay > 0 && priority < settings.priority;

  const hold = (priority: number, signal: RunOptions['signal']): Promise<void> =>
    new Promise((resolve, reject) => {
      if (signal?.aborted) return reject(abortReason(signal));
      if (held.size >= settings.maxQueueSize) return reject(new RateLimitedException('criticalFirst', 'queueFull', 0));
      const leave = (settle: (reason?: never) => void, reason?: unknown): void => {
        held.delete(waiter);
        stopTimer?.();
        stopWatching?.();
        settle(reason as never);
      };
      const waiter = { priority, release: () => leave(resolve) };
      const { clock, maxHoldS } = settings;
      const stopTimer = maxHoldS < Infinity ? clock.timer(waiter.release, maxHoldS) : undefined;
      const stopWatching = signal ? onAbort(signal, (reason) => leave(reject, reason)) : undefined;
      held.add(waiter);
    });

  const run: CriticalFirst['run'] = async (work, { priority = 0, signal } = {}): Promise<never> => {
    if (mustWait(priority)) await hold(priority, signal);
    if (priority < settings.priority) return work() as never;
    underWay++;
    try {
      return (await work()) as never;
    } finally {
      if (!--underWay) for (const waiter of [...held].sort((a, b) => b.priority - a.priority)) waiter.release();
    }
  };

  const layer: Layer = (next) => async (input, init) => {
    const priority = (init?.valve || undefined)?.priority ?? priorityOf(init);
    if (mustWait(priority)) {
      reportLayer(init, 'criticalFirst', 'held');
      // Fetch reads its arguments when it is called, so the caller may go on to change them.
      if (input instanceof URL) input = new URL(input);
      init &&= snapshot(init);
    }
    return run(() => next(input, init), { priority, signal: signalOf(input, init) });
  };

  return { run, layer };
}
