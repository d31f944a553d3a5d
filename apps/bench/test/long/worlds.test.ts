import { beforeAll, expect, test } from 'vitest';
import { byKind, contest, describeLoss, regretShare, wonShare } from '../../src/worlds/contest.ts';
import { KINDS, kindOf } from '../../src/worlds/generate.ts';

/** Apart from the seeds that the controller is tuned on, and from those that the benchmark reports. */
const FIRST_SEED = 500_000;
const COUNT = 20 * KINDS.length;

/** It is won so near to 85% of the time that 20 worlds cannot tell, so it gets five times as many. */
const CLOSEST_KIND = 'shared limit';

const contests = [];
const moreOfClosest = [];

beforeAll(async () => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) contests.push(await contest(seed));
  for (let seed = FIRST_SEED + COUNT; seed < FIRST_SEED + 5 * COUNT; seed++)
    if (kindOf(seed) === CLOSEST_KIND) moreOfClosest.push(await contest(seed, {}));
}, 600_000);

const listOf = (some) => some.map(describeLoss).join('\n');
const lost = (some) => some.filter(({ results }) => results.valveFetch.misses.length);

test('at least 95% of worlds are won', () => {
  expect(wonShare(contests), listOf(lost(contests))).toBeGreaterThanOrEqual(0.95);
});

test('at least 85% of each kind are won', () => {
  for (const [, group] of byKind([...contests, ...moreOfClosest]))
    expect.soft(wonShare(group), listOf(lost(group))).toBeGreaterThanOrEqual(0.85);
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
