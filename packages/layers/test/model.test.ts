import { expect, test } from 'vitest';
import { play } from './model/play.ts';

const FIRST_SEED = Number(process.env.MODEL_SEED ?? 1);
const CASES = Number(process.env.MODEL_CASES ?? 500);

test(
  'over all the layers, nobody acts as another, no write with a receipt is lost, and every call settles',
  async () => {
    const tally = { network: 0, cache: 0, stale: 0, replayed: 0, reported: 0 };
    const failures = [];
    for (let seed = FIRST_SEED; seed < FIRST_SEED + CASES && failures.length < 10; seed++) {
      const [violation] = await play(seed, tally);
      if (violation) failures.push(`seed ${seed}: ${violation}`);
    }
    expect(failures).toEqual([]);
    // Stories in which nothing got through would pass too.
    for (const count of Object.values(tally)) expect(count).toBeGreaterThan(CASES / 50);
    if (process.env.MODEL_CASES) console.log(tally);
  },
  30_000 + CASES * 200,
);
