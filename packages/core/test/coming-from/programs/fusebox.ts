import { createValve, type Step, withSteps } from '@valve-fetch/core';

declare function charge(cents: number): Promise<string>;
declare function log(...what: unknown[]): void;

export const valve = createValve({ name: 'pay', fullCloseAfterNFailures: 1, halfOpenProbes: 1, halfOpenSuccesses: 2 });

export const audit: Step<[number], string> = (next, cents) => {
  log('start', cents);
  const call = next();
  call.then(
    (result) => log('result', result),
    (error) => log('error', error),
  );
  return call;
};
export const pay = withSteps(charge, [
  (next) => next().catch(() => 'pay later'), // a fallback that also covers an abort
  (next, cents) => (cents > 0 ? next() : Promise.reject(new RangeError('Nothing to pay'))), // aborts
  audit,
  (next) => valve.run(next),
]);
