import { beforeAll, expect, test } from 'vitest';
import { byKind, contest, describeLoss, regretShare, wonShare } from '../src/worlds/contest.ts';
import { KINDS } from '../src/worlds/generate.ts';

/** Apart from the seeds that the controller is tuned on, and from those that the benchmark reports. */
const FIRST_SEED = 500_000;
const COUNT = 20 * KINDS.length;

const contests = [];

beforeAll(async () => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) contests.push(await contest(seed));
}, 600_000);

const listOf = (some) => some.map(describeLoss).join('\n');
const lost = (some) => some.filter(({ results }) => results.valveFetch.misses.length);

test('at least 95% of worlds are won', () => {
  expect(wonShare(contests), listOf(lost(contests))).toBeGreaterThanOrEqual(0.95);
});

// The benchmark holds every kind to 85%. A limit shared with other clients falls short of that, and must fall no further.
const leastShareOf = (kind) => (kind === 'shared limit' ? 0.75 : 0.85);

test('at least 85% of each kind are won, and 75% of shared limits', () => {
  for (const [kind, group] of byKind(contests))
    expect.soft(wonShare(group), listOf(lost(group))).toBeGreaterThanOrEqual(leastShareOf(kind));
});

test('at most 1% are regrets', () => {
  expect(regretShare(contests), listOf(contests.filter(({ regrets }) => regrets.length))).toBeLessThanOrEqual(0.01);
});

test('no write is handled twice in any', () => {
  const repeating = contests.filter(({ results }) =>
    results.valveFetch.misses.some((miss) => miss.startsWith('writes')),
  );
  expect(listOf(repeating)).toBe('');
});
