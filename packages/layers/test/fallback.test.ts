import { getValve, HttpStatusException } from '@valve-fetch/core';
import { fallback, sourceOf } from '@valve-fetch/layers';
import { expect, test, vi } from 'vitest';
import { client, hang, inTurn, recordEvents, reset, stall, startServer, text, until } from './support/helpers.ts';

test('a fixed response stands in for any number of failed reads, after their retries', async () => {
  const { actions } = recordEvents();
  const { url, requests } = await startServer(inTurn(stall(503), stall(503), reset, reset, 404, 503));
  const api = client([fallback(Response.json([]))], { maxRetryCount: 1, retryDelayS: 0 });
  const response = await api(url);
  expect([sourceOf(response), response.headers.get('content-type'), await response.json()]).toEqual([
    'fallback',
    'application/json',
    [],
  ]);
  expect([await text(api(url)), await text(api(url)), requests.length]).toEqual(['[]', '404', 5]);
  expect([await text(api(url, { method: 'POST' })), await text(api(url, { layers: { fallback: false } }))]).toEqual([
    '503',
    '503',
  ]);
  expect(actions()).toEqual(['fallback replaced', 'fallback replaced']);
  await until(() => requests[1].closed);
});

test('a function sees the failure and the request, and may decline or throw', async () => {
  const { url } = await startServer(() => 503);
  const make = vi
    .fn()
    .mockImplementationOnce(({ response }) => new Response(response.body))
    .mockReturnValueOnce(undefined)
    .mockRejectedValueOnce(new Error('worse'))
    .mockReturnValueOnce({ json: 'not a Response' });
  const api = fallback(make)(fetch);
  const rebuilt = await api(url, { method: 'POST' });
  expect([rebuilt.status, await rebuilt.text()]).toEqual([200, '503']);
  expect(make.mock.calls[0]).toEqual([expect.any(HttpStatusException), url, { method: 'POST' }]);
  expect(await text(api(url))).toBe('503');
  await expect(api(url)).rejects.toThrow('worse');
  await expect(api(url)).rejects.toThrow(/must give a Response/);
});

test('an abort or a cancel gets no fallback', async () => {
  const { url } = await startServer(hang);
  const api = client([fallback(new Response('spare'))], { name: 'api' });
  await expect(api(url, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ name: 'TimeoutError' });
  const call = api(url);
  getValve(`api:${url}`).cancelAll();
  await expect(call).rejects.toMatchObject({ name: 'AbortError' });
});

async function withBackup(handler = () => ({ body: 'backup' })) {
  const [main, backup] = [await startServer(() => 503), await startServer(handler)];
  return { url: main.url, backup, api: client([fallback({ origins: { [main.url]: backup.url } })], { name: 'api' }) };
}

test('another origin gets the same request, without its credentials', async () => {
  const { api, url, backup } = await withBackup();
  const headers = { authorization: 'a', cookie: 'b', 'x-api-key': 'c', accept: 'kept' };
  expect(await text(api(new Request(`${url}//a?b=1`, { method: 'PUT', body: 'data', headers })))).toBe('backup');
  const [seen] = backup.requests;
  expect([seen.method, seen.url, `${seen.body}`]).toEqual(['PUT', '//a?b=1', 'data']);
  expect(Object.keys(headers).filter((name) => name in seen.headers)).toEqual(['accept']);
});

test('a POST goes to the other origin only with an Idempotency-Key, or if it was never sent', async () => {
  const { api, url } = await withBackup();
  expect(await text(api(url, { method: 'POST' }))).toBe('503');
  expect(await text(api(url, { method: 'POST', headers: { 'idempotency-key': undefined } }))).toBe('503');
  expect(await text(api(url, { method: 'POST', headers: { 'idempotency-key': '1' } }))).toBe('backup');
  getValve(`api:${url}`).open();
  expect(await text(api(url, { method: 'POST' }))).toBe('backup');
});

test('if the other origin fails too, the first failure stands; other origins are left alone', async () => {
  const { api, url, backup } = await withBackup(() => 500);
  const unlisted = await startServer(() => 502);
  expect([await text(api(url)), await text(api(unlisted.url)), backup.requests.length]).toEqual(['503', '502', 1]);
});

test.each([
  [401, { authorization: 'a' }, '503'],
  [403, {}, '503'],
  [404, { 'x-api-key': 'a' }, '503'],
  [404, {}, '404'],
])("the backup's %i to a request with %o gives the caller a %s", async (status, headers, expected) => {
  const { api, url } = await withBackup(() => status);
  expect(await text(api(url, { headers }))).toBe(expected);
});
