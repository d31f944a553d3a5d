import { retrySettled } from '@valve-fetch/core';

declare function listen(onConnected: () => void): Promise<void>;

export const schedule = Array.from({ length: 5 }, (_, retry) => 100 * 2 ** retry); // retry.timeouts()
export const errors: string[] = []; // operation.errors()
let step = 0;
export const reset = () => (step = 0); // operation.reset()
await retrySettled(() => listen(reset), {
  retries: 4,
  delays: () => schedule[step++] ?? 5000,
  onFailedAttempt: ({ error }) => errors.push(String(error)),
});
export const count = (error: string) => errors.filter((other) => other === error).length;
export const mainError = errors.toSorted((a, b) => count(b) - count(a))[0];
