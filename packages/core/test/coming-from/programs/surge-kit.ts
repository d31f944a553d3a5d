import { createValve, Fallback, ValveGuard } from '@valve-fetch/core';

declare function quote(zip: string): Promise<number>;
declare function log(what: string): void;

export const valve = createValve({
  name: 'default', // the valve of a @ValveGuard() with no name
  fullCloseAfterNFailures: 5,
  fullCloseDurationS: 30,
  fullCloseDurationIncreaseFactor: 2,
  halfOpenProbes: 1,
  failureByTimeoutS: 10,
});
valve.on((event) => {
  if (event.type === 'circuit') log(event.state); // open, half-open, closed
  if (event.type === 'outcome' && event.outcome !== 'success') log(event.outcome);
});

export class FlatRates {
  price(_error: unknown, zip: string) {
    return zip.startsWith('9') ? 20 : 10;
  }
}

@ValveGuard()
@Fallback(FlatRates) // or an object, a function, or a method's name
export class Shipping {
  async price(zip: string) {
    return quote(zip);
  }
}
