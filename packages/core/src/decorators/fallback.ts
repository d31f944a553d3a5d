import { isClass } from '../retry/is-class.ts';
import type { AnyFunction } from '../valve/function-work.ts';
import type { Callback } from '../valve/options.ts';
import { type AsyncDecorator, createDecorator } from './decorator.ts';

type Methods = Record<string | symbol, unknown>;

/** A call that was called off wants no answer. A reason of the caller's own is known by a signal among the arguments. */
function isAbort(error: unknown, args: unknown[]): boolean {
  const isItsSignal = (value: unknown): boolean =>
    (value as AbortSignal | undefined)?.aborted === true && (value as AbortSignal).reason === error;
  return (
    (error as Error | undefined)?.name === 'AbortError' ||
    args.some((arg) => isItsSignal(arg) || isItsSignal((arg as { signal?: unknown } | undefined)?.signal))
  );
}

function callMethod(owner: unknown, key: string | symbol, args: unknown[]): unknown {
  const method = (owner as Methods | undefined)?.[key];
  if (typeof method === 'function') return method.apply(owner, args);
  throw new TypeError(`valve-fetch: @Fallback found no method named "${String(key)}"`, { cause: args[0] });
}

/**
 * Gives the result when a method fails or is refused. The fallback is given `(error, ...args)`, and is one of: the name
 * of another method; a function; a class or an object, whose methods are matched by name. A class is instantiated once,
 * at the first failure. A fallback does not answer an abort, and the compiler does not check its result against the
 * method's.
 * @example class Users { @Fallback('cached') @ValveGuard('db') async find(id: string) {} }
 */
export function Fallback(
  fallback: string | symbol | Callback<[error: unknown, ...args: unknown[]], unknown> | (new () => object) | object,
): AsyncDecorator {
  if (typeof fallback === 'string' || typeof fallback === 'symbol') {
    return fallBackOn(
      (self, _key, args) => callMethod(self, fallback, args),
      (key) => key !== fallback,
    );
  }
  if (Object(fallback) !== fallback) {
    throw new TypeError("valve-fetch: Fallback takes a method's name, a function, a class or an object");
  }
  if (typeof fallback === 'function' && !isClass(fallback)) {
    return fallBackOn((self, _key, args) => (fallback as AnyFunction).apply(self, args));
  }

  const methods = (typeof fallback === 'function' ? fallback.prototype : fallback) as Methods;
  // A class is instantiated once, at the first failure.
  let standIn = typeof fallback === 'function' ? undefined : fallback;
  return fallBackOn(
    (_self, key, args) => callMethod((standIn ??= new (fallback as new () => object)()), key, args),
    (key) => typeof methods[key] === 'function',
  );
}

function fallBackOn(
  answer: (self: unknown, key: string | symbol, args: unknown[]) => unknown,
  covers: (key: string | symbol) => boolean = () => true,
): AsyncDecorator {
  const wrap = (fn: AnyFunction, key: string | symbol): AnyFunction =>
    async function (...args) {
      try {
        return await fn.apply(this, args);
      } catch (error) {
        if (isAbort(error, args)) throw error;
        return answer(this, key, [error, ...args]);
      }
    };
  return createDecorator({ name: 'Fallback', wrap, covers });
}
