import type { Configuration } from './configuration.ts';
import type { CallEvent, StateEvent, ValveEvent, ValveListener } from './events.ts';
import { registry } from './registry.ts';
import type { ValveEventReporter } from './valve.ts';

/** Runs an observer. Whatever it throws or rejects with is dropped, since observers must change no outcome. */
function quietly(observe: () => unknown): void {
  try {
    (observe() as Promise<unknown> | undefined)?.catch?.(() => {});
  } catch {}
}

/**
 * Tells listeners and the reporter what a valve does. They may do anything to the valve, so news is only noted while
 * its state changes, and whoever began the change calls `deliver` when it is complete.
 */
export class Announcer {
  readonly listeners = new Set<ValveListener>();
  readonly #everywhere = registry().listeners;
  readonly #config: Configuration;
  /** Emptied in the tick in which it is filled. */
  readonly #undelivered: (() => void)[] = [];

  constructor(config: Configuration) {
    this.#config = config;
  }

  /** Check this before building an event on a hot path. */
  get observed(): boolean {
    return this.listeners.size + this.#everywhere.size > 0;
  }

  note(details: StateEvent | CallEvent, id?: number): void {
    if (!this.observed) return;
    const valve = this.#config.settings.name;
    const atS = this.#config.now();
    const event = Object.assign(id ? { valve, atS, id } : { valve, atS }, details) as ValveEvent;
    this.#undelivered.push(() => {
      for (const listener of [...this.listeners, ...this.#everywhere]) quietly(() => listener(event));
    });
  }

  report(method: keyof ValveEventReporter, ...args: unknown[]): void {
    const { settings } = this.#config;
    const reporter = settings.eventReporter as Record<string, (...args: unknown[]) => unknown> | undefined;
    if (reporter) this.#undelivered.push(() => quietly(() => reporter[method]?.(...args, settings, settings.name)));
  }

  deliver(): void {
    while (this.#undelivered.length) this.#undelivered.shift()!();
  }
}
