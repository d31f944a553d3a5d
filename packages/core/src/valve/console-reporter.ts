import { systemClock } from '../loop/clock.ts';
import { describeError } from './describe-error.ts';
import type { ValveEventReporter, ValveSettings } from './valve.ts';

const QUIET_S = 10;

/** Warns on the console: at most one line of each kind for each valve in 10 s, with a count of those left out. */
export class ConsoleValveEventReporter implements ValveEventReporter {
  readonly #lines = new WeakMap<ValveSettings, Record<string, { atS: number; skipped: number }>>();

  /** Warns that attempts are failing. */
  onHighFailureRate(percentage: number, options: ValveSettings, name: string): void {
    this.#warn('failures', options, name, `${Math.round(percentage)}% of attempts are failing`);
  }

  /** Warns that an attempt will be retried. */
  onRetry(attempt: number, error: unknown, options: ValveSettings, name: string): void {
    this.#warn('retry', options, name, `retrying after attempt ${attempt}: ${describeError(error)}`);
  }

  /** Warns that the circuit has opened. */
  onCircuitOpen(durationS: number, options: ValveSettings, name: string): void {
    const span = durationS < Infinity ? `for ${+durationS.toFixed(1)} s` : 'until closed by hand';
    this.#warn('open', options, name, `circuit open ${span}`);
  }

  /** Says that the circuit has closed. */
  onCircuitClose(options: ValveSettings, name: string): void {
    this.#warn('close', options, name, 'circuit closed');
  }

  /** Warns that a call has met a limit. */
  onRateLimit(
    kind: 'reqPerS' | 'simultaneous',
    current: number,
    limit: number,
    options: ValveSettings,
    name: string,
  ): void {
    this.#warn(kind, options, name, `at the ${kind} limit: ${+current.toFixed(1)} of ${+limit.toFixed(1)}`);
  }

  #warn(kind: string, options: ValveSettings, name: string, message: string): void {
    const atS = options.nowFn?.() ?? (options.clock ?? systemClock).now();
    const lines = this.#lines.get(options) ?? {};
    const last = lines[kind];
    if (last && atS - last.atS < QUIET_S) {
      last.skipped++;
      return;
    }
    this.#lines.set(options, { ...lines, [kind]: { atS, skipped: 0 } });
    // Quoted, so that a line break in the name cannot forge a log line.
    console.warn(
      `[valve ${JSON.stringify(name)}] ${message}${last?.skipped ? ` (${last.skipped} more since the last line)` : ''}`,
    );
  }
}
