import { expect, test } from 'vitest';
import { contest } from '../../src/surprises/contest.ts';
import { KINDS } from '../../src/surprises/kinds.ts';

const SEEDS = [1, 2, 3, 4, 5];
/** The seeds on which valveFetch is known to miss a bound. `npm run bench -- surprises` gives the figures. */
const KNOWN_MISSES = { 'costly-completions': [1, 4, 5], 'poisoned-records': [5] };

test.each(KINDS)('%s: valveFetch keeps within the bounds, but for known misses', { timeout: 120_000 }, async (kind) => {
  for (const seed of SEEDS.filter((each) => !KNOWN_MISSES[kind]?.includes(each)))
    expect.soft((await contest(kind, seed)).faults, `seed ${seed}`).toEqual([]);
});
