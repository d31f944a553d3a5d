import { expect, test } from 'vitest';
import { getValve, listValves } from '../../src/index.ts';
import { client } from './helpers.ts';

const answer = async () => new Response();

async function visitOthers(api, between = () => {}) {
  for (let at = 0; at < 1200; at++) await Promise.all([api(`https://host${at}.test/`), between()]);
}

test('a valve that is in use keeps its state while others come and go', async () => {
  const api = client({ fetch: answer });
  await visitOthers(api, () => api('https://hot.test/'));
  expect(getValve('fetch:https://hot.test').stats().totals.calls).toBe(1200);
  expect(getValve('fetch:https://host0.test')).toBeUndefined();
  await api('https://host0.test/');
  expect(getValve('fetch:https://host0.test').stats().totals.calls).toBe(1);
});

test('a busy valve is dropped only after its call, or its tracked body, has ended', async () => {
  let respond;
  const slow = new Promise((resolve) => (respond = resolve));
  const api = client({ fetch: (url) => (url.includes('slow') ? slow : answer()), trackBody: true });
  const call = api('https://slow.test/');
  await visitOthers(api);
  respond(new Response(new ReadableStream()));
  const response = await call;
  await visitOthers(api);
  expect(getValve('fetch:https://slow.test').stats().inFlight).toBe(1);
  await response.body.cancel();
  await visitOthers(api);
  expect(getValve('fetch:https://slow.test')).toBeUndefined();
});

test.each([
  ['a layer answers every request', () => client({ fetch: answer, use: [() => answer] })],
  ['the valves are switched off', () => client({ fetch: answer, enabled: false })],
  ['each request has a client of its own', () => (url) => client({ fetch: answer })(url)],
])('the bound holds when %s', async (_name, makeClient) => {
  await visitOthers(makeClient());
  expect(listValves()).toHaveLength(500);
});
