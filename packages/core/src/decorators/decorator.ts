import { isClass } from '../retry/is-class.ts';
import type { AnyFunction } from '../valve/function-work.ts';

type AsyncMethod = (...args: never[]) => PromiseLike<unknown>;

/**
 * A standard or legacy decorator for a method or a class, which also wraps a plain function. Another library's
 * decorator between two of these keeps them in their written order.
 */
export interface AsyncDecorator {
  /**
   * On a class: each of its own `async` methods. Static ones count too. It leaves alone inherited, `#private` and
   * synchronous methods, fields, and methods that have the same decorator themselves. A method that returns a promise
   * without being `async` needs a decorator of its own. With nothing to wrap, the decorator throws.
   */
  <Class extends abstract new (...args: never[]) => unknown>(target: Class, context?: ClassDecoratorContext): Class;
  /** On a method, as a standard decorator. */
  <Method extends AsyncMethod>(method: Method, context: { kind: 'method' }): Method;
  /** On a method, as a legacy decorator. */
  <Method extends AsyncMethod>(
    target: object,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
  /**
   * On a function. It keeps its parameters and its `this`, and always returns a promise. Such calls nest in the order
   * written.
   */
  <This, Args extends unknown[], Result>(
    fn: (this: This, ...args: Args) => Result,
  ): (this: This, ...args: Args) => Promise<Awaited<Result>>;
}

/** Innermost first, however they are written: the valve counts each attempt, and a fallback hides none from it. */
const ORDER = ['ValveGuard', 'Retryable', 'Fallback'] as const;

interface Wrapper {
  name: (typeof ORDER)[number];
  wrap(fn: AnyFunction, key: string | symbol): AnyFunction;
  /** Whether the wrapper has anything to offer this method. @default true */
  covers?(key: string | symbol): boolean;
}

/** What each decorated method was made from, so that a further decorator can take its place among the others. */
const origins = /* @__PURE__ */ new WeakMap<AnyFunction, { method: AnyFunction; wrappers: Wrapper[] }>();

function wrapFunction(fn: AnyFunction, key: string | symbol, wrapper: Wrapper): AnyFunction {
  if (wrapper.covers?.(key) === false) {
    throw new TypeError(`valve-fetch: @${wrapper.name} has nothing to offer the method "${String(key)}"`);
  }
  const wrapped = wrapper.wrap(fn, key);
  // Frameworks read these: a route's name, a handler's number of parameters.
  return Object.defineProperties(wrapped, { name: { value: fn.name }, length: { value: fn.length } });
}

function wrapMethod(current: AnyFunction, key: string | symbol, wrapper: Wrapper): AnyFunction {
  const { method, wrappers: earlier } = origins.get(current) ?? { method: current, wrappers: [] };
  const wrappers = [...earlier, wrapper].sort((a, b) => ORDER.indexOf(a.name) - ORDER.indexOf(b.name));
  const wrapped = wrappers.reduce((fn, each) => wrapFunction(fn, key, each), method);
  origins.set(wrapped, { method, wrappers });
  return wrapped;
}

/** Only `async` methods are known to return a promise. Wrapping any other would change what its callers get. */
function isAsync(value: unknown): value is AnyFunction {
  return origins.has(value as AnyFunction) || Object.prototype.toString.call(value) === '[object AsyncFunction]';
}

function wrapClass(target: AnyFunction, wrapper: Wrapper): AnyFunction {
  let found = false;
  for (const owner of [target.prototype, target]) {
    for (const key of Reflect.ownKeys(owner)) {
      const { value } = Object.getOwnPropertyDescriptor(owner, key)!;
      if (!isAsync(value) || wrapper.covers?.(key) === false) continue;
      found = true;
      // A method's own decorator wins over the same one on its class.
      if (origins.get(value)?.wrappers.some(({ name }) => name === wrapper.name)) continue;
      Object.defineProperty(owner, key, { value: wrapMethod(value, key, wrapper) });
    }
  }
  if (!found) throw new TypeError(`valve-fetch: @${wrapper.name} found no async method to wrap in ${target.name}`);
  return target;
}

/** Tells apart the ways in which a decorator is called, and applies the wrapper in each. */
export function createDecorator(wrapper: Wrapper): AsyncDecorator {
  return ((target: AnyFunction, context?: DecoratorContext | string | symbol, descriptor?: PropertyDescriptor) => {
    if (typeof descriptor?.value === 'function') {
      return { ...descriptor, value: wrapMethod(descriptor.value, context as string | symbol, wrapper) };
    }
    if (typeof context === 'object') {
      if (context.kind === 'method') return wrapMethod(target, context.name, wrapper);
      if (context.kind === 'class') return wrapClass(target, wrapper);
    } else if (typeof target === 'function' && typeof context !== 'string' && typeof context !== 'symbol') {
      return isClass(target) ? wrapClass(target, wrapper) : wrapFunction(target, target.name, wrapper);
    }
    throw new TypeError(`valve-fetch: @${wrapper.name} goes on a method, a class or a function`);
  }) as AsyncDecorator;
}
