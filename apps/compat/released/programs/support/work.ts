import { setImmediate } from 'node:timers/promises';

export const down = new Error('down');

export const fail = (): Promise<never> => Promise.reject(down);

export const never = (): Promise<never> => new Promise(() => {});

/** Lets all pending promise callbacks run. */
export const settle = (): Promise<void> => setImmediate();

/** Fails this many times, and then gives `'ok'`. */
export function flaky(failures: number): () => Promise<string> {
  return async () => (failures-- > 0 ? fail() : 'ok');
}
