/**
 * One step around a function. `next` runs the later steps and the function: call it once, several times, or not at all.
 * @example async (next, id) => { console.time(id); try { return await next(); } finally { console.timeEnd(id); } }
 */
export type Step<Args extends unknown[] = unknown[], Result = unknown> = (
  next: () => Promise<Result>,
  ...args: Args
) => Result | PromiseLike<Result>;

/**
 * Puts steps around a function, outermost first. It keeps its parameters and its `this`, and always returns a promise.
 * @example const save = withSteps(saveOrder, [checkStock, (next) => retry(next), (next) => valve.run(next)]);
 */
export function withSteps<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
  steps: readonly NoInfer<Step<Args, Awaited<Result>>>[],
): (this: This, ...args: Args) => Promise<Awaited<Result>> {
  if (!Array.isArray(steps) || [fn, ...steps].some((each) => typeof each !== 'function')) {
    throw new TypeError('valve-fetch: withSteps takes a function and a list of functions');
  }
  return function (...args) {
    const runFrom = async (index: number): Promise<Awaited<Result>> => {
      const step = steps[index];
      return await (step ? step(() => runFrom(index + 1), ...args) : fn.apply(this, args));
    };
    return runFrom(0);
  };
}
