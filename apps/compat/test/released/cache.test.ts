import { afterEach, expect, test, vi } from 'vitest';
import { readThrough, storeOver } from '../../released/stored/cache.ts';
import { readFixture } from '../../released/stored/fixture.ts';

afterEach(() => vi.useRealTimers());

function openAfter(seconds, fetch, load) {
  const { atMs, entries } = readFixture('cache');
  vi.setSystemTime(atMs + seconds * 1000);
  return readThrough(storeOver(new Map(entries)), fetch, load);
}

const { answers, results } = readFixture('cache');

test('a cache that the release wrote answers the same requests and calls', async () => {
  const read = await openAfter(
    3500,
    async () => new Response('from the server'),
    () => 'computed again',
  );
  expect(read).toEqual({ answers, results, sources: answers.map(() => 'cache') });
});

test('its entries go stale on time, and are revalidated', async () => {
  const validators = [];
  const unchanged = async (input, init) => {
    validators.push(new Request(input, init).headers.get('if-none-match'));
    return new Response(null, { status: 304, headers: { etag: validators.at(-1) } });
  };
  const read = await openAfter(3700, unchanged, () => 'computed again');
  expect(validators).toEqual(answers.map(({ etag }) => etag));
  expect(read).toMatchObject({ answers, results: results.map(() => 'computed again') });
});
