import { createValve, removeValve } from '@valve-fetch/core';
import { onTestFinished } from 'vitest';
import { flush, testClock } from './test-clock.ts';

export const boom = new Error('boom');

/** A valve on a test clock, with its events and the start time of each attempt on record. */
export function rig(options = {}) {
  const clock = testClock();
  const valve = createValve({ name: 'rig', clock, eventReporter: {}, ...options });
  const events = [];
  const starts = [];
  valve.on((event) => events.push(event));
  onTestFinished(() => void removeValve(valve.name));

  /** Makes a call. The handle shows how it stands, so that a test can look at many without awaiting each. */
  const call = (work, callOptions) => {
    const handle = { status: 'pending' };
    const attempt = (context) => {
      starts.push(clock.now());
      handle.context = context;
      return work(context);
    };
    handle.done = valve.run(attempt, callOptions).then(
      (value) => Object.assign(handle, { status: 'resolved', value }),
      (error) => Object.assign(handle, { status: 'rejected', error }),
    );
    return handle;
  };

  const times = async (count, work, callOptions) => {
    let last;
    for (let made = 0; made < count; made++) last = await clock.until(call(work, callOptions).done);
    return last;
  };

  return {
    clock,
    valve,
    events,
    starts,
    call,
    /** Calls that run to their end, one after the other. Each returns the last handle. */
    succeed: (count = 1, callOptions = undefined) => times(count, () => 'ok', callOptions),
    fail: (count = 1, callOptions = undefined) => times(count, () => Promise.reject(boom), callOptions),
    /** A call whose attempt lasts until the test calls `resolve` or `reject` on the handle. */
    hold(callOptions) {
      const controls = {};
      const handle = call(
        () => new Promise((resolve, reject) => Object.assign(controls, { resolve, reject })),
        callOptions,
      );
      handle.resolve = (value) => (controls.resolve(value), flush());
      handle.reject = (error = boom) => (controls.reject(error), flush());
      return handle;
    },
    state: () => valve.stats().state,
    limits: () => valve.stats().limits,
    reasons: (type) => events.filter((event) => event.type === type).map((event) => event.reason),
  };
}

export const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const gaps = (times) => times.slice(1).map((time, index) => +(time - times[index]).toFixed(6));
