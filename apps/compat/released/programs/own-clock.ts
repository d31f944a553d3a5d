import assert from 'node:assert/strict';
import { type Clock, createValve, retry } from '@valve-fetch/core';
import { flaky, never, settle } from './support/work.ts';

class SimulatedClock implements Clock {
  #nowS = 0;
  readonly #timers = new Set<{ atS: number; callback(): void }>();

  now(): number {
    return this.#nowS;
  }

  random(): number {
    return 0.5;
  }

  timer(callback: () => void, delayS: number): () => void {
    const timer = { atS: this.#nowS + delayS, callback };
    this.#timers.add(timer);
    return () => this.#timers.delete(timer);
  }

  /** Fires timers until the work has ended, and gives the seconds that it took. */
  async secondsOf(work: Promise<unknown>): Promise<number> {
    const startS = this.#nowS;
    let ended = false;
    const watched = work.finally(() => (ended = true));
    for (await settle(); !ended; await settle()) {
      const [next] = [...this.#timers].sort((a, b) => a.atS - b.atS);
      assert(next, 'The work waits for something other than this clock');
      this.#timers.delete(next);
      this.#nowS = Math.max(this.#nowS, next.atS);
      next.callback();
    }
    await watched;
    return Math.round(this.#nowS - startS);
  }
}

const clock = new SimulatedClock();
const valve = createValve({ name: 'timed', clock, eventReporter: {} });

const backoff = { maxRetryCount: 3, retryDelayS: 4, retryJitter: false };
assert.equal(await clock.secondsOf(valve.run(flaky(3), backoff)), 4 + 8 + 16);
assert.equal(await clock.secondsOf(valve.run(flaky(3), { ...backoff, retryBackoff: 'fixed' })), 12);
assert.equal(await clock.secondsOf(valve.run(flaky(3), { ...backoff, retryDelayS: [1, 10] })), 21);
assert.equal(await clock.secondsOf(assert.rejects(valve.run(never, { deadlineS: 600 }), { code: 'TIMEOUT' })), 600);
assert.equal(await clock.secondsOf(retry(flaky(3), { clock })), 1 + 2 + 4);

const limited = createValve({ name: 'limited', maxReqPerSecond: 2, maxQueueSize: 10, clock, eventReporter: {} });
const starts = Promise.all(Array.from({ length: 7 }, () => limited.run(() => clock.now())));
assert.equal(await clock.secondsOf(starts), 3);
