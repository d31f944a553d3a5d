import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { backoff } from '../../src/loop/backoff.ts';
import { createQuota } from '../../src/valve/adaptive/quota.ts';
import { covers, widen } from '../../src/valve/adaptive/routes.ts';
import { createStreak } from '../../src/valve/adaptive/streak.ts';
import { valveDefaults } from '../../src/valve/defaults.ts';
import { createCircuit } from '../../src/valve/mechanisms/circuit.ts';
import { createQueue } from '../../src/valve/mechanisms/queue.ts';
import { createRateLimiter } from '../../src/valve/mechanisms/rate-limiter.ts';
import { createRetryBudget } from '../../src/valve/mechanisms/retry-budget.ts';
import { createRingBuffer } from '../../src/valve/mechanisms/ring-buffer.ts';
import { createSoftBreaker } from '../../src/valve/mechanisms/soft-breaker.ts';
import { repeat } from '../support/rig.ts';

const always = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 200 });
const many = (item) => fc.array(item, { maxLength: 60, size: 'max' });
const pause = fc.constantFrom(0, 0, 0.125, 0.5, 3);

test('the ring buffer agrees with a plain array', () => {
  always(
    fc.nat(8),
    many(fc.tuple(pause, fc.constantFrom('success', 'success', 'failure', 'timeout', 'clear'))),
    (size, steps) => {
      const ring = createRingBuffer({ controlPeriodS: 2, controlPeriodMaxRequests: size });
      let [nowS, model] = [0, []];
      for (const [byS, outcome] of steps) {
        nowS += byS;
        if (outcome === 'clear') ring.clear();
        else ring.push(nowS, byS, outcome);
        model = outcome === 'clear' ? [] : [...model, { atS: nowS, durationS: byS, outcome }];
        model = model.filter((entry, index) => nowS - entry.atS <= 2 && index >= model.length - size);
        expect(ring.list(nowS)).toEqual(model);
        expect(ring.failPercentage(nowS)).toBe(
          (100 * model.filter((entry) => entry.outcome !== 'success').length) / model.length || 0,
        );
      }
    },
  );
});

test('the queue agrees with a stable sort', () => {
  always(many(fc.tuple(fc.constantFrom(-Infinity, -1, 0, 0.5, 7), fc.nat(100))), (steps) => {
    const queue = createQueue();
    const model = [];
    for (const [priority, victim] of steps) {
      const item = { priority };
      item.remove = queue.add(item, priority);
      model.push(item);
      if (victim % 3 === 0) model.splice(victim % model.length, 1)[0].remove();
      const sorted = model.toSorted((a, b) => b.priority - a.priority || 0);
      expect(queue.first() === sorted[0] && queue.last() === sorted.at(-1) && queue.size).toBe(model.length);
    }
  });
});

test('the rate limiter refuses exactly when the last period is full', () => {
  always(fc.integer({ min: 1, max: 5 }), many(pause), (limit, pauses) => {
    const limiter = createRateLimiter();
    const starts = [];
    let nowS = 0;
    for (const byS of pauses) {
      nowS += byS;
      const recent = starts.filter((atS) => nowS - atS < 1);
      const waitS = limiter.waitS(nowS, limit, 1, 0);
      expect(waitS).toBe(recent.length < limit ? 0 : recent[0] + 1 - nowS);
      if (waitS) continue;
      limiter.start(nowS, limit);
      starts.push(nowS);
    }
  });
});

test('the circuit goes round its states on the times that it is given', () => {
  const seen = [];
  const circuit = createCircuit({ ...valveDefaults(), halfOpenProbes: 1 }, () => seen.push(circuit.state));
  circuit.open(0, 'test');
  expect([circuit.admits(9.9), circuit.admits(10), circuit.takeProbe(10), circuit.admits(10)]).toEqual([
    false,
    true,
    true,
    false,
  ]);
  circuit.probeEnded(11, 'success');
  expect(seen).toEqual(['open', 'half-open', 'closed']);
});

test('the soft breaker steps down and up', () => {
  const breaker = createSoftBreaker({ ...valveDefaults(), maxReqPerSecond: 100 }, 5);
  expect([breaker.dueS(), breaker.review(65, 1), breaker.reqPerS, breaker.dueS()]).toEqual([65, true, 90, 125]);
  expect([breaker.review(125, 0), breaker.reqPerS]).toEqual([false, 94.5]);
});

test('the retry budget is spent by failed retries only, and earned back by good ones', () => {
  const budget = createRetryBudget();
  repeat(100, () => budget.record(0, false, false, 0));
  repeat(9, () => budget.record(0, true, false, 0));
  expect(budget.allows(0, 0)).toBe(true);
  budget.record(0, true, false, 0);
  expect([budget.allows(0, 0), budget.allows(0, 1)]).toEqual([false, true]);
  budget.record(0, true, true, 0);
  expect(budget.allows(0, 0)).toBe(true);
});

test('backoff stays a number when its growth overflows', () => {
  expect([
    backoff(5000, 0, 'exponential', 2, 30),
    backoff(5000, 1, 'exponential', 2, 30),
    backoff(1, [], 'fixed', 2, 30),
  ]).toEqual([0, 30, 0]);
});

describe('adaptive parts', () => {
  test('routes stay few, and cover everything that was added', () => {
    always(
      many(fc.array(fc.constantFrom('a', 'b', 'ab', ''), { maxLength: 3 }).map((parts) => `/${parts.join('/')}/`)),
      (added) => {
        const routes = added.reduce(widen, []);
        expect(routes.length <= 6 && added.every((route) => covers(routes, route))).toBe(true);
      },
    );
    expect(['/report/', ...repeat(9, (id) => `/users/${id}/`)].reduce(widen, [])).toEqual(['/report/', '/users/']);
  });

  test('a streak needs failures that started together', () => {
    const lengthNeeded = (stride) => {
      const streak = createStreak();
      return repeat(50, (index) => streak.extend(1 + index * stride, 1)).indexOf(true) + 1;
    };
    expect([lengthNeeded(1), lengthNeeded(3)]).toEqual([8, 0]);
  });

  test('after a pause, the quota allows what was served before it', () => {
    const quota = createQuota(
      () => 3,
      () => 0,
      () => {},
    );
    quota.pause(0, '/a/', 2, 0);
    expect([quota.waitS(0.5), quota.waitS(2)]).toEqual([1.5, 0]);
    repeat(3, () => quota.spend());
    expect([quota.waitS(2), quota.waitS(3), quota.perSecond]).toEqual([1, 0, 4]);
  });
});
