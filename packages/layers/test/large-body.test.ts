import { cache, dedupe } from '@valve-fetch/layers';
import { expect, test } from 'vitest';
import { download } from './support/large-body.ts';
import { client } from './support/helpers.ts';

test.each([
  ['dedupe, then cache, for two callers and one that never reads', [dedupe, cache], 2, 1],
  ['cache, then dedupe, for one caller', [cache, dedupe], 1, 0],
])('256 MB streams in bounded memory through %s', { timeout: 120_000 }, async (_name, layers, readers, idlers) => {
  const { megabytes, peakMb } = await download(client(layers.map((layer) => layer())), readers, idlers);
  expect(megabytes).toEqual(Array(readers).fill(256));
  expect(peakMb).toBeLessThan(32);
});
