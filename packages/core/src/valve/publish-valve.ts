import { abortError } from '../loop/abort.ts';
import { Attempt } from '../loop/attempt.ts';
import type { Call } from './call.ts';
import { checkOptions } from './check-options.ts';
import { CALL_DEFAULTS } from './defaults.ts';
import type { Engine } from './engine.ts';
import { type Errand, express } from './express.ts';
import { type AnyFunction, FunctionCall } from './function-call.ts';
import { itemsOf } from './mechanisms/list.ts';
import type { CallSettings } from './options.ts';
import { enlist } from './registry.ts';
import { noTotals, takeStats } from './stats.ts';
import type { RunOptions, Valve } from './valve.ts';

/** Settings for one function or call. They inherit from the valve's, and so follow `configure`. */
export function override<Settings extends CallSettings>(
  settings: Settings,
  overrides: object,
  allowed: object,
): Settings {
  for (const _ in overrides)
    return Object.assign(Object.create(settings), checkOptions(overrides, allowed, 'call option'));
  return settings;
}

const always = (): boolean => true;

/** Gives an engine its public face, and enters it in the registry. */
export function publishValve(engine: Engine): Valve {
  const { settings, circuit, soft, gate } = engine;
  const { name } = settings;
  const { entries } = engine.registry;

  /** Checks the options once, and returns a function that makes a call with them. */
  const prepare = (fn: AnyFunction, { signal, label, ...overrides }: RunOptions = {}) => {
    if (typeof fn !== 'function') throw new TypeError(`valve-fetch: expected a function; got ${typeof fn}`);
    const own = override<CallSettings>(settings, overrides, CALL_DEFAULTS);
    const bypass = async (self: unknown, args: unknown[] = [signal ? { attempt: 1, signal } : new Attempt(1)]) =>
      fn.apply(self, args);
    const errand: Errand<unknown, unknown[] | undefined> = {
      perform: (self, args) => fn.apply(self, args!),
      isPlain: always,
      toCall: (self, args) => new FunctionCall(engine, own, fn, self, args, label),
    };
    return (self: unknown, args?: unknown[]): Promise<unknown> => {
      if (!settings.enabled) return bypass(self, args);
      return signal || !args ? errand.toCall(self, args).run(signal) : express(engine, own, errand, self, args);
    };
  };

  const add = (fn: AnyFunction, overrides?: RunOptions): AnyFunction => {
    const call = prepare(fn, overrides);
    function guarded(this: unknown, ...args: unknown[]): Promise<unknown> {
      return call(this, args);
    }
    guarded.with = (more: RunOptions) => add(fn, { ...overrides, ...more });
    return guarded;
  };

  const cancel = (chosen: (call: Call) => boolean, reason: unknown = abortError()): void => {
    for (const promote of itemsOf(engine.expressCalls)) promote();
    // Newest first, so that freeing a slot does not admit a call that is about to be cancelled.
    for (const call of itemsOf(engine.liveCalls).reverse())
      if (!call.ended && chosen(call)) call.interrupt('aborted', reason);
  };

  const restoreLimits = (reason: string): void => {
    soft.moveTo(engine.now(), Infinity, Infinity);
    engine.announceLimits(reason);
  };

  const valve: Valve = {
    name,
    options: () => ({ ...settings }),
    add: add as Valve['add'],
    run(work, options) {
      try {
        return prepare(work as AnyFunction, options)(undefined) as Promise<never>;
      } catch (error) {
        return Promise.reject(error);
      }
    },
    stats: () => takeStats(engine),
    recent: () => engine.ring.list(engine.now()),
    on: (listener) => enlist(engine.listeners, listener),
    configure(options) {
      for (const fixed of ['name', 'clock', 'share']) {
        if (fixed in options) throw new TypeError(`valve-fetch: option "${fixed}" cannot be changed`);
      }
      engine.applyOptions(options);
      if ('adaptive' in options) engine.forget();
      if ('adaptive' in options || 'maxReqPerSecond' in options || 'maxSimultaneousRequests' in options)
        restoreLimits('configured');
      gate.drain();
    },
    open: () => engine.openCircuit(Infinity, 'by hand'),
    close: () => circuit.close(engine.now(), 'by hand'),
    reset() {
      valve.close();
      engine.forget();
      engine.totals = noTotals();
      restoreLimits('reset');
      gate.drain();
    },
    cancel: (id, reason) => cancel((call) => call.id === id, reason),
    cancelAll: (reason) => cancel(always, reason),
    intercept: (interceptor) => enlist(engine.interceptors, interceptor),
  };

  engine.seat = settings.share?.join(valve, {
    wake: gate.drain,
    open: (...args) => engine.openCircuit(...args),
    close: (reason) => circuit.close(engine.now(), reason),
    pause: (...args) => engine.pause(...args),
    emit: (event) => engine.emit(event),
  });

  const retire = (removed: boolean): void => {
    entries.delete(name);
    engine.removed = removed;
    if (removed) cancel((call) => call.stage !== 'running');
    engine.seat?.leave();
    engine.emit({ type: 'removed' });
  };

  entries.get(name)?.retire(false);
  entries.set(name, { valve, retire });
  engine.emit({ type: 'added' });
  return valve;
}
