import type { AnyFunction } from '../valve/function-work.ts';
import { getValve } from '../valve/registry.ts';
import type { RunOptions, Valve } from '../valve/valve.ts';
import { type AsyncDecorator, createDecorator } from './decorator.ts';

/**
 * Runs a method, a class's async methods or a function through a valve. A name is looked up at each call, so the valve
 * may be made later. With no name it is the valve named `default`. A call rejects if there is no such valve.
 * @example class Users { @ValveGuard('db') async find(id: string) {} }
 */
export function ValveGuard(valve: string | Valve = 'default', overrides?: RunOptions): AsyncDecorator {
  if (typeof valve !== 'string' && typeof valve?.add !== 'function') {
    throw new TypeError('valve-fetch: ValveGuard takes a valve or its name, as in @ValveGuard("db") or @ValveGuard()');
  }
  const wrap = (fn: AnyFunction): AnyFunction => {
    let guardedBy: Valve | undefined;
    let guarded: AnyFunction;
    return async function (...args) {
      const current = typeof valve === 'string' ? getValve(valve) : valve;
      if (!current) throw new Error(`valve-fetch: no valve is named ${JSON.stringify(valve)}`);
      if (current !== guardedBy) guarded = current.add(fn, overrides);
      guardedBy = current;
      return guarded.apply(this, args);
    };
  };
  return createDecorator({ name: 'ValveGuard', wrap });
}
