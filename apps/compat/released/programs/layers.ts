import assert from 'node:assert/strict';
import { createValveFetch } from '@valve-fetch/core';
import {
  auth,
  cache,
  clientCredentials,
  dedupe,
  fallback,
  type GetToken,
  hedge,
  memoryStore,
  resource,
  sourceOf,
} from '@valve-fetch/layers';
import { serve } from './support/server.ts';

const { origin, received, countOf } = await serve(({ method, path, headers, body }, nth) => {
  if (path === '/token')
    return [200, '{"access_token":"granted","token_type":"Bearer"}', { 'content-type': 'application/json' }];
  if (path === '/me') return headers.authorization === 'Bearer old' ? [401] : [200, `${headers.authorization ?? ''}`];
  if (path === '/broken' || (path === '/once' && nth > 1)) return [500];
  return [200, JSON.stringify({ method, path, body }), { 'content-type': 'application/json' }];
});

// auth
{
  const reasons: string[] = [];
  const getToken: GetToken = ({ reason }) => (reasons.push(reason) === 1 ? 'old' : { token: 'new', expiresInS: 3600 });
  const api = createValveFetch({ use: [auth({ origins: [origin], getToken }), dedupe(), cache()] });
  assert.equal(await (await api(`${origin}/me`)).text(), 'Bearer new');
  assert.deepEqual(reasons, ['missing', 'refused']);
  assert.equal(await (await api(`${origin}/me`, { layers: { auth: false } })).text(), '');

  const granted = clientCredentials({
    tokenUrl: `${origin}/token`,
    clientId: 'app',
    clientSecret: 'hush',
    scope: 'read',
  });
  const machine = createValveFetch({ use: [auth({ origins: [origin], getToken: granted })] });
  assert.equal(await (await machine(`${origin}/me`)).text(), 'Bearer granted');
}

// dedupe, without a valve
{
  const api = dedupe({ maxBufferBytes: 10_000 })(fetch);
  const [first, second] = await Promise.all([1, 2].map(async () => (await api(`${origin}/shared`)).text()));
  assert.deepEqual([first, countOf('/shared')], [second, 1]);
}

// cache
{
  const store = memoryStore({ maxEntries: 500, maxBytes: 1e6 });
  const answers = cache({ store, ttlS: 0, staleIfErrorS: 3600 });
  const api = createValveFetch({ use: [answers], maxRetryCount: 0 });
  const sourceAt = async (path: string, ttlS?: number) => {
    const response = await api(origin + path, { layers: { cache: { ttlS } } });
    await response.text();
    return sourceOf(response);
  };
  assert.deepEqual([await sourceAt('/prices', 60), await sourceAt('/prices', 60)], ['network', 'cache']);
  assert.deepEqual([await sourceAt('/once'), await sourceAt('/once')], ['network', 'stale']);
  assert.deepEqual([answers.stats().hits, store.size().entries], [1, 2]);
  await answers.clear();
  assert.equal(store.size().entries, 0);
}

// fallback
{
  const backup = await serve(() => [200, 'backup']);
  const substitutes = [new Response('fixed'), () => new Response('computed'), { origins: { [origin]: backup.origin } }];
  const texts = [];
  for (const substitute of substitutes) {
    const api = createValveFetch({ use: [fallback(substitute)], maxRetryCount: 0 });
    texts.push(await (await api(`${origin}/broken`)).text());
  }
  assert.deepEqual(texts, ['fixed', 'computed', 'backup']);
}

// hedge
{
  const slow = await serve((_request, nth) => (nth === 1 ? new Promise(() => {}) : [200, 'second']));
  const api = createValveFetch({ use: [hedge({ afterS: 0.05, maxExtraPercentage: 100, methods: ['GET'] })] });
  assert.equal(await (await api(slow.origin)).text(), 'second');
}

// resource
{
  const users = resource<{ id: number; name: string }>(`${origin}/users`);
  await users.get('a/b');
  await users.add({ name: 'Ada' });
  await users.update(7, { name: 'Ada' });
  await users.delete(7);
  await users.list({ page: 2 });
  assert.deepEqual(
    received.slice(-5).map(({ method, path, body }) => `${method} ${path} ${body}`.trim()),
    [
      'GET /users/a%2Fb',
      'POST /users {"name":"Ada"}',
      'PUT /users/7 {"name":"Ada"}',
      'DELETE /users/7',
      'GET /users?page=2',
    ],
  );
}
