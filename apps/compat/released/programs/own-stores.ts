import assert from 'node:assert/strict';
import { deserialize, serialize } from 'node:v8';
import { createValveFetch } from '@valve-fetch/core';
import {
  type CacheEntry,
  type CacheStore,
  cache,
  cached,
  type OutboxEntry,
  type OutboxStore,
  outbox,
  sourceOf,
} from '@valve-fetch/layers';
import { serve } from './support/server.ts';

class BytesStore implements CacheStore {
  readonly rows = new Map<string, Buffer>();

  async get(key: string): Promise<CacheEntry | null> {
    const bytes = this.rows.get(key);
    return bytes ? deserialize(bytes) : null;
  }

  // A store with a column for each field takes an entry apart like this.
  async set(key: string, { version, storedAtMs, value }: CacheEntry, keepS: number): Promise<void> {
    assert(keepS > 0);
    this.rows.set(key, serialize({ version, storedAtMs, value } satisfies CacheEntry));
  }

  async delete(key: string): Promise<void> {
    this.rows.delete(key);
  }

  async keys(prefix: string): Promise<string[]> {
    return [...this.rows.keys()].filter((key) => key.startsWith(prefix));
  }
}

class ListStore implements OutboxStore {
  rows: OutboxEntry[] = [];
  #last: Promise<unknown> = Promise.resolve();

  async add(entry: OutboxEntry, maxEntries: number): Promise<boolean> {
    if (this.rows.length >= maxEntries) return false;
    const { version, id, createdAtMs, owner, method, url, headers, body, init } = entry;
    this.rows.push({ version, id, createdAtMs, owner, method, url, headers, body, init });
    return true;
  }

  async *entries(): AsyncIterable<OutboxEntry> {
    yield* this.rows.slice();
  }

  async remove(id: string): Promise<void> {
    this.rows = this.rows.filter((entry) => entry.id !== id);
  }

  exclusive<Result>(task: () => Promise<Result>): Promise<Result> {
    return (this.#last = this.#last.then(task, task));
  }
}

let up = true;
const { origin, received, countOf } = await serve(({ path }) => (up ? [200, path] : [500]));

{
  const store = new BytesStore();
  const answers = cache({ store, ttlS: 60, storeTimeoutS: 30 });
  const api = createValveFetch({ use: [answers] });
  await (await api(`${origin}/users`)).text();
  const again = await api(`${origin}/users`);
  assert.deepEqual([sourceOf(again), await again.text(), countOf('/users')], ['cache', '/users', 1]);
  assert.equal(await answers.invalidate('/users'), 1);
  assert.deepEqual([store.rows.size, answers.stats().storeErrors], [0, 0]);

  let loads = 0;
  const getPrice = cached(async (_product: { id: number; seenAt: Date }) => ++loads, {
    name: 'price',
    ttlS: 60,
    key: ({ id }) => id,
    store,
  });
  assert.deepEqual(
    [await getPrice({ id: 1, seenAt: new Date(0) }), await getPrice({ id: 1, seenAt: new Date(1) })],
    [1, 1],
  );
  assert.equal(store.rows.size, 1);
}

{
  const sent: string[] = [];
  const box = outbox({ store: new ListStore(), autoReplay: false, maxEntries: 2, onSent: ({ url }) => sent.push(url) });
  const api = createValveFetch({ use: [box], maxRetryCount: 0, adaptive: false });
  const save = (body: string) => api(`${origin}/notes`, { method: 'POST', body, layers: { outbox: true } });
  up = false;
  assert.deepEqual([sourceOf(await save('milk')), (await save('eggs')).status], ['outbox', 202]);
  await assert.rejects(save('tea'), { code: 'STORE_UNAVAILABLE' });
  assert.equal((await box.list()).length, 2);

  up = true;
  const result = await box.replay();
  assert.deepEqual([result.sent, result.refused, result.waiting, sent.length], [2, 0, 0, 2]);
  assert.deepEqual(
    received.slice(-2).map(({ body }) => body),
    ['milk', 'eggs'],
  );
}
