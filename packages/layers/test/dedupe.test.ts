import { dedupe } from '@valve-fetch/layers';
import { expect, test } from 'vitest';
import {
  client,
  collectGarbage,
  hang,
  inTurn,
  latch,
  recordEvents,
  reset,
  stall,
  startServer,
  text,
  times,
  until,
} from './support/helpers.ts';

test('identical GETs share one request, and each caller can read its response in its own time', async () => {
  const { actions } = recordEvents();
  const body = 'x'.repeat(500_000);
  const { url, requests } = await startServer(({ url }) =>
    url === '/a' ? { status: 302, headers: { location: '/b' } } : { body },
  );
  const api = client([dedupe()]);
  const responses = await Promise.all([api(`${url}/a`), api(new URL('/a', url)), api(new Request(`${url}/a`))]);
  for (const response of responses) {
    expect(response.clone()).toMatchObject({ status: 200, url: `${url}/b`, redirected: true, type: 'basic' });
    expect(await response.text()).toBe(body);
  }
  expect([requests.length, actions()]).toEqual([2, ['dedupe joined', 'dedupe joined']]);
  await api(`${url}/b`);
  expect(requests).toHaveLength(3);
});

test('a lone caller gets the very response', async () => {
  const response = new Response('x');
  expect(await dedupe()(async () => response)('https://api.test/')).toBe(response);
});

test.each([
  [{ headers: { authorization: 'a' } }, { headers: { authorization: 'b' } }],
  [{ headers: { accept: 'a' } }, {}],
  [{ credentials: 'omit' }, {}],
  [{ redirect: 'manual' }, {}],
  [{ method: 'HEAD' }, {}],
  [{ valve: { deadlineS: 20 } }, {}],
  [{ layers: { dedupe: false } }, { layers: { dedupe: false } }],
  [
    { method: 'POST', body: 'same' },
    { method: 'POST', body: 'same' },
  ],
  [
    { method: 'QUERY', body: 'a' },
    { method: 'QUERY', body: 'b' },
  ],
])('%o and %o do not share', async (first, second) => {
  let calls = 0;
  const api = dedupe()(async () => new Response(`${++calls}`));
  expect(await Promise.all([first, second].map((init) => text(api('https://api.test/', init))))).toEqual(['1', '2']);
});

test('HEAD, 204 and failures are shared too', async () => {
  const { url, requests } = await startServer(inTurn(200, 204, reset));
  const api = client([dedupe()]);
  expect(await times(2, () => text(api(url, { method: 'HEAD' })))).toEqual(['', '']);
  expect(await times(2, async () => (await api(url)).status)).toEqual([204, 204]);
  expect(await times(2, () => api(url).catch((error) => error.name))).toEqual(['TypeError', 'TypeError']);
  expect(requests).toHaveLength(3);
});

test('an answer that sets a cookie goes to one caller only', async () => {
  const { url } = await startServer((_request, _response, { number }) => ({
    headers: { 'set-cookie': `session=${number}` },
  }));
  const api = client([dedupe()]);
  expect(new Set(await times(3, async () => (await api(url)).headers.get('set-cookie'))).size).toBe(3);
});

test("the first caller's abort does not fail the others", async () => {
  const slow = latch();
  const { url, requests } = await startServer(() => slow.then(() => 200));
  const api = client([dedupe()]);
  const controller = new AbortController();
  const [first, second] = [api(new Request(url, { signal: controller.signal })), api(url)];
  await until(() => requests.length);
  controller.abort('stop');
  await expect(first).rejects.toBe('stop');
  slow.open();
  expect([await text(second), requests.length]).toEqual(['200', 1]);
});

test('when all have aborted, the request is cancelled and the next starts afresh', async () => {
  const { url, requests } = await startServer(inTurn(hang, 200));
  const api = client([dedupe()]);
  const controller = new AbortController();
  const calls = times(3, () => api(url, { signal: controller.signal }).catch((reason) => reason));
  await until(() => requests.length);
  controller.abort('stop');
  expect([await text(api(url)), await calls]).toEqual(['200', ['stop', 'stop', 'stop']]);
  await until(() => requests[0].closed);
});

test.each([1, 2])(
  'with %i callers, an endless body arrives live and an abort ends it, also after a collection',
  async (count) => {
    let stream;
    const { url, requests } = await startServer((request, response) => stall()(request, (stream = response)));
    const api = client([dedupe()]);
    const controllers = Array.from({ length: count }, () => new AbortController());
    const readers = await times(count, async (at) => (await api(new Request(url, controllers[at]))).body.getReader());
    await times(count, (at) => readers[at].read());
    for (const [at, reader] of readers.entries()) {
      await collectGarbage();
      stream.write('more');
      for (const rest of readers.slice(at)) expect(Buffer.from((await rest.read()).value).toString()).toBe('more');
      const pending = reader.read();
      controllers[at].abort(new Error('stop'));
      await expect(pending).rejects.toThrow('stop');
    }
    await until(() => requests[0].closed);
  },
);

test('a body that is cut off fails for every reader', async () => {
  const { url } = await startServer((request, response) => void response.write('half', () => request.socket.destroy()));
  const api = client([dedupe()]);
  expect(await times(2, () => text(api(url)).catch((error) => error.name))).toEqual(['TypeError', 'TypeError']);
});

test('a shared body that everyone abandons frees its connection', async () => {
  const { url, requests } = await startServer(stall());
  const api = client([dedupe()]);
  const { signal } = new AbortController();
  await times(2, async () => void (await api(url, { signal })));
  await until(() => collectGarbage().then(() => requests[0].closed));
});

test('a read that follows a write does not join one from before it', async () => {
  const slow = latch();
  const { url, requests } = await startServer(inTurn(() => slow.then(() => ({ body: 'old' })), { body: 'new' }));
  const api = client([dedupe()]);
  const early = text(api(url));
  await until(() => requests.length);
  await api(url, { method: 'PUT' });
  const late = text(api(url));
  slow.open();
  expect([await early, await late]).toEqual(['old', 'new']);
});

test.each([
  ['the same', 'a', 'a'.repeat(2_000_000).length],
  ['changed', 'b', /changed since/],
])('a reader that stops is left behind, and later finds the body %s', async (_state, letter, expected) => {
  const { url, requests } = await startServer(
    inTurn({ body: 'a'.repeat(2_000_000) }, { body: letter.repeat(2_000_000) }),
  );
  const api = client([dedupe({ maxBufferBytes: 100_000 })]);
  const [fast, slow] = await times(2, () => api(url));
  const reader = slow.body.getReader();
  let size = (await reader.read()).value.length;
  reader.releaseLock();
  expect([(await fast.text()).length, requests.length]).toEqual([2_000_000, 1]);

  const readRest = async () => {
    for await (const chunk of slow.body) size += chunk.length;
    return size;
  };
  if (letter === 'a') expect(await readRest()).toBe(expected);
  else await expect(readRest()).rejects.toThrow(expected);
});

test.each([
  ['private', 1],
  ['no-store', 1],
  ['private, no-store', 2],
])('two callers with one credential and a %j answer make %i requests', async (control, count) => {
  const { url, requests } = await startServer(() => ({ headers: { 'cache-control': control } }));
  const api = client([dedupe()]);
  await times(2, () => text(api(url, { headers: { authorization: 'a' } })));
  expect(requests).toHaveLength(count);
});
