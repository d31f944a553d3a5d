// Unknown options throw, so each one that the types offer must also be known at run time.
import assert from 'node:assert/strict';
import {
  ConsoleValveEventReporter,
  createValve,
  createValveFetch,
  type RunOptions,
  type ValveOptions,
} from '@valve-fetch/core';

const ofCall = {
  priority: 2,
  maxQueueWaitS: 20,
  failureByException: false,
  failureByTimeoutS: 21,
  deadlineS: 22,
  maxRetryCount: 3,
  retryOnlyIfFailPctUnder: 70,
  retryTimeoutS: 23,
  retryDelayS: [0.1, 0.5],
  retryBackoff: 'linear',
  retryFactor: 3,
  retryMaxDelayS: 24,
  retryJitter: false,
  retryBudget: true,
  isFailure: (outcome, { threw }) => threw || outcome === null,
  retryIf: (_outcome, { attempt }) => attempt < 3,
  fallback: () => 'none',
} satisfies RunOptions;

const ofValve = {
  ...ofCall,
  name: 'everything',
  group: 'all',
  maxReqPerSecond: 100,
  ratePeriodS: 2,
  maxSimultaneousRequests: 10,
  maxQueueSize: 50,
  controlPeriodS: 6,
  controlPeriodMaxRequests: 500,
  fullCloseAfterNFailures: 7,
  fullCloseOnFailPercentage: 80,
  fullCloseMinRequests: 8,
  fullCloseDurationS: 9,
  fullCloseDurationIncreaseFactor: 2,
  fullCloseDurationMaxS: 90,
  halfOpenProbes: 2,
  halfOpenSuccesses: 3,
  reopenWithReqPerS: 5,
  reopenWithSimultaneousRequests: 4,
  softBreakCheckAfterS: 30,
  softBreakFailMinPercentage: 20,
  softBreakFailMaxPercentage: 10,
  softBreakReqDecreaseFactor: 0.5,
  softBreakSimulDecreaseFactor: 0.6,
  softBreakReqIncreaseFactor: 1.5,
  softBreakSimulIncreaseFactor: 1.6,
  minReqPerSecond: 1,
  minSimultaneousRequests: 2,
  adaptive: true,
  enabled: true,
  warmUpS: 3,
  nowFn: () => 5,
  eventReporter: new ConsoleValveEventReporter(),
} satisfies ValveOptions;

const valve = createValve(ofValve);
assert.deepEqual({ ...valve.options(), ...ofValve }, { ...valve.options() });
assert.equal(await valve.run(() => 'ok', { ...ofCall, label: 'all', signal: null }), 'ok');

const respelled = createValve({ name: 'respelled', reopenWithSimultanousRequests: 3, maxRetryCount: undefined });
assert.equal(respelled.options().reopenWithSimultanousRequests, 3);
assert.equal(respelled.options().maxRetryCount, 0);

const ofRequest = {
  retryMethods: ['GET', 'POST'],
  retryStatuses: [429, [500, 599]],
  maxRetryAfterS: 10,
  maxReplayBytes: 1000,
  trackBody: true,
  bodyIdleTimeoutS: 25,
} as const;

const api = createValveFetch({
  ...ofValve,
  ...ofRequest,
  use: [],
  key: (url) => url.host,
  fetch: async (_url: string, _init?: RequestInit) => new Response('ok'),
});
const response = await api('https://api.example.com/', { valve: { ...ofCall, ...ofRequest } });
assert.equal(await response.text(), 'ok');

assert.throws(() => createValve({ name: 'bad', maxReqPerSecond: -1 }), {
  name: 'TypeError',
  message: /maxReqPerSecond/,
});
