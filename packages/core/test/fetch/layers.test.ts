import { expect, test } from 'vitest';
import { createValveFetch, reportLayer } from '../../src/index.ts';
import { client, mockFetch, recordEvents } from './helpers.ts';

const URL_A = 'https://a.test/x?secret=1';

const reporting = (name) => (next) => (input, init) => {
  reportLayer(init, name, 'passed');
  return next(input, { ...init });
};

test('layers run outermost first, once for all attempts', async () => {
  const log = [];
  const logging = (name) => (next) => async (input, init) => {
    log.push(`${name} in`);
    const response = await next(input, init);
    log.push(`${name} out ${response.status}`);
    return response;
  };
  await client({ fetch: mockFetch(503, 200), use: [logging('outer'), logging('inner')] })(URL_A);
  expect(log).toEqual(['outer in', 'inner in', 'inner out 200', 'outer out 200']);
});

test('the valve goes by the request that the layers hand on', async () => {
  const mock = mockFetch(503);
  const events = recordEvents();
  const reroute = (next) => (_input, init) => next('https://b.test/', { ...init, valve: { maxRetryCount: 1 } });
  await client({ fetch: mock, use: [reroute] })(URL_A);
  expect(mock).toHaveBeenCalledTimes(2);
  expect(events.find(({ type }) => type === 'call').valve).toBe('fetch:https://b.test');
});

test('a layer that throws makes a rejection; one that is no function is refused at creation', async () => {
  const broken = () => () => {
    throw new Error('broken');
  };
  await expect(client({ fetch: mockFetch(200), use: [broken] })(URL_A)).rejects.toThrow('broken');
  expect(() => createValveFetch({ use: [undefined] })).toThrow('"use" must be a list of layers');
});

test("a layer's reports are tied to the calls of that request, and do not reach the wrapped fetch", async () => {
  const mock = mockFetch(200);
  const events = recordEvents();
  const api = client({ fetch: mock, use: [reporting('one'), reporting('two')] });
  await Promise.all([api(URL_A), api(URL_A)]);
  const parents = events.filter(({ type }) => type === 'call').map(({ parent }) => parent);
  expect(new Set(parents).size).toBe(2);
  expect(events.filter(({ type }) => type === 'layer')).toMatchObject(
    parents.flatMap((id) =>
      ['one', 'two'].map((layer) => ({ id, layer, action: 'passed', label: 'GET https://a.test/x' })),
    ),
  );
  expect(Reflect.ownKeys(mock.mock.calls[0][1])).toEqual([]);
});

test('a reporting layer works over a plain fetch, and while nobody listens', async () => {
  expect((await reporting('one')(mockFetch(200))(URL_A)).status).toBe(200);
  expect((await client({ fetch: mockFetch(200), use: [reporting('one')] })(URL_A)).status).toBe(200);
});
