import type { ValveSettings } from './options.ts';

/** Told of a valve's troubles, with the raw errors that events leave out. A throw in here changes no outcome. */
export interface ValveEventReporter {
  /** The soft breaker found the failure percentage above `softBreakFailMinPercentage`. */
  onHighFailureRate?(percentage: number, options: ValveSettings, name: string): void;
  /** Attempt number `attempt` failed with `error`, or with a failed result, and will be retried. */
  onRetry?(attempt: number, error: unknown, options: ValveSettings, name: string): void;
  onCircuitOpen?(durationS: number, options: ValveSettings, name: string): void;
  onCircuitClose?(options: ValveSettings, name: string): void;
  /** A call met a limit, and was queued or refused. */
  onRateLimit?(
    kind: 'reqPerS' | 'simultaneous',
    current: number,
    limit: number,
    options: ValveSettings,
    name: string,
  ): void;
}
