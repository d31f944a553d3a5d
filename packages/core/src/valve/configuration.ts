import { type Clock, createSystemClock } from '../loop/clock.ts';
import { checkOptions } from './check-options.ts';
import { ADAPTIVE_COOLDOWN } from './defaults.ts';
import type { CallSettings, Optional } from './options.ts';
import type { ValveSettings } from './valve.ts';

/** A valve's settings, which of them the user chose, and its time. */
export class Configuration {
  /** Changed in place, so that the mechanisms and each function's overrides follow `configure`. */
  readonly settings: ValveSettings;
  readonly clock: Clock;
  readonly #defaults: ValveSettings;
  #given: Optional<ValveSettings> = {};

  constructor(options: Optional<ValveSettings>, defaults: ValveSettings) {
    this.#defaults = defaults;
    this.settings = { ...defaults };
    this.apply(options);
    this.clock = this.settings.clock ?? createSystemClock();
  }

  now(): number {
    const { nowFn } = this.settings;
    return nowFn ? nowFn() : this.clock.now();
  }

  apply(options: Optional<ValveSettings>): void {
    const given = (this.#given = checkOptions({ ...this.#given, ...options }, this.#defaults));
    const findsCooldown = (given.adaptive ?? this.#defaults.adaptive) && given.fullCloseDurationS === undefined;
    Object.assign(this.settings, this.#defaults, findsCooldown && ADAPTIVE_COOLDOWN, given);
  }

  /** Whether the user chose this option: for the valve, or for the call that has these settings. */
  isChosen(name: keyof CallSettings, settings: CallSettings = this.settings): boolean {
    return name in this.#given || this.isOverridden(name, settings);
  }

  isOverridden(name: keyof CallSettings, settings: CallSettings): boolean {
    return settings !== this.settings && Object.hasOwn(settings, name);
  }

  /** An adaptive valve has better means, so its soft breaker acts only for a user who has set it up. */
  usesSoftBreaker(): boolean {
    return !this.settings.adaptive || Object.keys(this.#given).some((name) => /^(softBreak|min|reopenWith)/.test(name));
  }
}

/** Settings for one function or call. They inherit from the valve's, and so follow `configure`. */
export function override<Settings extends CallSettings>(
  settings: Settings,
  overrides: object,
  allowed: object,
): Settings {
  const names = Object.keys(overrides);
  if (!names.length) return settings;
  const misplaced = names.find((name) => !(name in allowed) && name in settings);
  if (misplaced) throw new TypeError(`valve-fetch: unknown call option "${misplaced}"; set it on the valve or client`);
  return Object.assign(Object.create(settings), checkOptions(overrides, allowed, 'call option'));
}
