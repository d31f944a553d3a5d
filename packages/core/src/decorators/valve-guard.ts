import type { AnyFunction } from '../valve/function-call.ts';
import { getValve } from '../valve/registry.ts';
import type { RunOptions, Valve } from '../valve/valve.ts';

export interface ValveGuardDecorator {
  /** As a legacy decorator. */
  <Method extends (...args: never[]) => PromiseLike<unknown>>(
    target: object,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
  /** On a function, or as a standard decorator. */
  <This, Args extends unknown[], Result>(
    fn: (this: This, ...args: Args) => Result,
    context?: ClassMethodDecoratorContext<This>,
  ): (this: This, ...args: Args) => Promise<Awaited<Result>>;
}

/**
 * Runs a method or a function through the valve of that name. The valve is looked up at each call, so it may be made later.
 * @example class Users { @ValveGuard('db') async find(id: string) {} }
 */
export function ValveGuard(name: string, overrides?: RunOptions): ValveGuardDecorator {
  const guard = (fn: AnyFunction): AnyFunction => {
    let valve: Valve | undefined;
    let guarded: AnyFunction;
    return function (this: unknown, ...args) {
      const current = getValve(name);
      if (!current) return Promise.reject(new Error(`valve-fetch: no valve is named ${JSON.stringify(name)}`));
      if (current !== valve) guarded = (valve = current).add(fn, overrides);
      return guarded.apply(this, args);
    };
  };
  return ((target: AnyFunction, _key?: unknown, descriptor?: PropertyDescriptor) =>
    descriptor ? { ...descriptor, value: guard(descriptor.value) } : guard(target)) as ValveGuardDecorator;
}
