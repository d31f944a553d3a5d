import type { AttemptContext } from '../loop/attempt.ts';
import type { Interceptor } from './engine.ts';
import type { ValveListener } from './events.ts';
import type { RingEntry } from './mechanisms/ring-buffer.ts';
import type { CallOptions, Optional, ValveSettings } from './options.ts';
import type { ValveStats } from './stats.ts';

export interface RunOptions extends CallOptions {
  signal?: AbortSignal | null | undefined;
  /** What events and devtools call this call. @default the function's name */
  label?: string | undefined;
}

/** A function that runs through a valve. */
export interface Guarded<This, Args extends unknown[], Result> {
  (this: This, ...args: Args): Promise<Awaited<Result>>;
  /** The same function on the same valve, with further options. */
  with(overrides: RunOptions): Guarded<This, Args, Result>;
}

export interface Valve {
  readonly name: string;
  /** The options in force, defaults included. */
  options(): ValveSettings;
  /** Wraps a function. It keeps its parameters and its `this`, and always returns a promise. */
  add<This, Args extends unknown[], Result>(
    fn: (this: This, ...args: Args) => Result,
    overrides?: RunOptions,
  ): Guarded<This, Args, Result>;
  /** Runs `work` once through the valve, retries included. */
  run<Result>(work: (context: AttemptContext) => Result, options?: RunOptions): Promise<Awaited<Result>>;
  stats(): ValveStats;
  /** The ring buffer, oldest first. */
  recent(): RingEntry[];
  /** Listens to this valve's events. Returns a function that stops listening. */
  on(listener: ValveListener): () => void;
  /** Changes options while calls run. `undefined` restores a default. */
  configure(options: Optional<Omit<ValveSettings, 'name' | 'clock' | 'share'>>): void;
  /** Opens the circuit, and holds it open until `close` or `reset`. */
  open(): void;
  close(): void;
  /** Closes the circuit, restores the limits, and clears the ring buffer and the totals. */
  reset(): void;
  /** Aborts one call, by the id in its events. */
  cancel(id: number, reason?: unknown): void;
  /** Aborts every call: queued, in backoff or in flight. */
  cancelAll(reason?: unknown): void;
  /** Puts a function around every attempt, outside any earlier one. Returns a function that takes it away. */
  intercept(interceptor: Interceptor): () => void;
}
