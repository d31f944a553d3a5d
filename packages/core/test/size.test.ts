import { expect, test } from 'vitest';
import { bundle, gzippedBytes } from '../../../support/bundle.ts';

test('import { retry } is at most 2 KB gzipped', async () => {
  const code = await bundle("export { retry } from '@valve-fetch/core'");
  expect(code).toContain('minTimeout');
  expect(gzippedBytes(code)).toBeLessThanOrEqual(2000);
});

test('a valve brings none of the toolkit with it', async () => {
  const all = await bundle("export * from '@valve-fetch/core'");
  const valves = await bundle("export { createValve, valveFetch } from '@valve-fetch/core'");
  for (const mark of [
    'minTimeout',
    '"Fallback"',
    'onLoading',
    'maxHoldS',
    'minLatencyS',
    'logTo takes',
    'withSteps takes',
  ]) {
    expect(all).toContain(mark);
    expect(valves).not.toContain(mark);
  }
});

// A ceiling that stops growth. The benchmark holds the size against its target.
test('import { valveFetch } stays within its budget', async () => {
  const code = await bundle("export { valveFetch } from '@valve-fetch/core'");
  expect(code).toContain('maxReqPerSecond');
  expect(gzippedBytes(code)).toBeLessThanOrEqual(28_000);
});
