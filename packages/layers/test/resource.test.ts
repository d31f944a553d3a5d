import { HttpStatusException } from '@valve-fetch/core';
import { resource } from '@valve-fetch/layers';
import { expect, test } from 'vitest';
import { inTurn, startServer } from './support/helpers.ts';

test('each method makes its request', async () => {
  const { url, requests } = await startServer(inTurn({ body: '[1]' }, { body: '2' }, { body: '3' }, 204));
  const users = resource(`${url}/users/?v=2`);
  expect(await users.list({ tag: ['a', 'b&c'], page: 0, none: undefined })).toEqual([1]);
  expect([
    await users.get(0),
    await users.add({ a: 1 }),
    await users.update(7n, { a: 2 }, { method: 'PATCH' }),
  ]).toEqual([2, 3, undefined]);
  await users.update('x', {});
  await users.delete('../a/b?c#d é');
  expect(requests.map(({ method, url, body }) => `${method} ${url} ${body}`.trim())).toEqual([
    'GET /users/?v=2&tag=a&tag=b%26c&page=0',
    'GET /users/0?v=2',
    'POST /users/?v=2 {"a":1}',
    'PATCH /users/7?v=2 {"a":2}',
    'PUT /users/x?v=2 {}',
    'DELETE /users/..%2Fa%2Fb%3Fc%23d%20%C3%A9?v=2',
  ]);
  expect(requests[2].headers).toMatchObject({ accept: 'application/json', 'content-type': 'application/json' });
});

test.each(['', '.', '..', undefined, null, Number.NaN, {}])('the id %o is refused', async (id) => {
  const { url, requests } = await startServer();
  await expect(resource(`${url}/users`).delete(id)).rejects.toThrow(/an id must be/);
  expect(requests).toEqual([]);
});

test('a status other than 2xx rejects with a readable response', async () => {
  const { url } = await startServer(() => ({ status: 404, body: 'nobody' }));
  const error = await resource(url, fetch)
    .get(1)
    .catch((error) => error);
  expect(error).toBeInstanceOf(HttpStatusException);
  expect(await error.response.text()).toBe('nobody');
});

test('a write that succeeds resolves whatever its body, while a read must be JSON', async () => {
  const { url } = await startServer(() => ({ status: 201, body: 'Created' }));
  const users = resource(url);
  expect([await users.add({}), await users.update(1, {})]).toEqual([undefined, undefined]);
  await expect(users.get(1)).rejects.toThrow(SyntaxError);
});
