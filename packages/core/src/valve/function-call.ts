import type { Attempt } from '../loop/attempt.ts';
import { Call } from './call.ts';
import type { Engine } from './engine.ts';
import type { CallSettings } from './options.ts';

export type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

/** A call of a user's function: with its own `this` and arguments for `add`, or with the attempt for `run`. */
export class FunctionCall extends Call {
  readonly #fn: AnyFunction;
  readonly #self: unknown;
  readonly #args: unknown[] | undefined;
  readonly #label: string | undefined;

  constructor(
    engine: Engine,
    settings: CallSettings,
    fn: AnyFunction,
    self: unknown,
    args?: unknown[],
    label?: string,
  ) {
    super(engine, settings);
    this.#fn = fn;
    this.#self = self;
    this.#args = args;
    this.#label = label;
  }

  protected perform(attempt: Attempt): unknown {
    return this.#fn.apply(this.#self, this.#args ?? [attempt]);
  }

  protected label(): string {
    return this.#label ?? this.#fn.name;
  }

  protected fallBack(fallback: AnyFunction): unknown {
    return fallback.call(this.#self, this.lastValue, ...(this.#args ?? []));
  }
}
