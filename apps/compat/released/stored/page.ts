// An app with an outbox and the overlay. Its server is a function, so that stored URLs hold no port.
import { createValve, createValveFetch } from '@valve-fetch/core';
import { indexedDbStore, outbox } from '@valve-fetch/layers';

export { mountDevtools } from '@valve-fetch/devtools';

export const world = { online: false, user: 'ann' };

export const arrived: object[] = [];

const fetch: typeof globalThis.fetch = async (input, init) => {
  if (!world.online) throw new TypeError('Failed to fetch');
  const request = new Request(input, init);
  const { method, url, credentials, mode, redirect } = request;
  const body = [...new Uint8Array(await request.arrayBuffer())].join(' ');
  arrived.push({ method, url, credentials, mode, redirect, headers: Object.fromEntries(request.headers), body });
  return new Response(null, { status: 204 });
};

export const box = outbox({ store: indexedDbStore('notes'), autoReplay: false, owner: () => world.user });
const api = createValveFetch({ name: 'notes', fetch, use: [box], maxRetryCount: 0, adaptive: false });

export async function write(path: string, init: RequestInit): Promise<void> {
  await api(`https://api.example.com${path}`, { ...init, layers: { outbox: true } });
}

export async function writeAsTwoUsers(): Promise<void> {
  const form = new FormData();
  form.set('title', 'Café');
  await write('/notes', {
    method: 'POST',
    body: '{"text":"Buy milk ☕"}',
    headers: { 'content-type': 'application/json' },
  });
  await write('/files/1?draft=true', {
    method: 'PUT',
    body: new Uint8Array([0, 255, 128]),
    credentials: 'include',
    redirect: 'error',
  });
  world.user = 'bob';
  await write('/forms', { method: 'POST', body: form });
  world.user = 'ann';
  await write('/notes/1', { method: 'DELETE', headers: { 'idempotency-key': 'mine' } });
}

/** Gives the overlay a wait, a retry, a failure, an opening and a refusal to report. */
export async function makeHistory(): Promise<void> {
  const limits = { maxSimultaneousRequests: 1, maxQueueSize: 1, maxRetryCount: 1, retryDelayS: 0 };
  const valve = createValve({ name: 'db', group: 'storage', ...limits, eventReporter: {} });
  const fail = () => Promise.reject(new Error('down'));
  await Promise.allSettled([valve.run(async () => {}), valve.run(fail)]);
  valve.open();
  await valve.run(fail).catch(() => {});
}
