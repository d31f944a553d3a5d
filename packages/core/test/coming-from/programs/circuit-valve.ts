import { createValve, getValve, removeValve, ValveGuard } from '@valve-fetch/core';

declare function query(sql: string): Promise<string>;
declare function onCircuitOpen(durationS: number): void;

export const valve = createValve({
  name: 'db',
  maxReqPerSecond: 10,
  ratePeriodS: 5, // allows a burst of 50
  fullCloseAfterNFailures: 3,
  fullCloseDurationS: 30,
  eventReporter: { onCircuitOpen },
});
export const safeQuery = valve.add(query);
export const guardedQuery = ValveGuard('db')(query);
export const stats = () => getValve('db')?.stats();
export const shutDown = () => removeValve('db');
