import assert from 'node:assert/strict';
import {
  createValveFetch,
  fetchRetry,
  getValve,
  HttpStatusException,
  type Layer,
  reportLayer,
  subscribe,
  valveFetch,
} from '@valve-fetch/core';
import { serve } from './support/server.ts';
import { never } from './support/work.ts';

const { origin, received, countOf } = await serve(({ path, body }, nth) => {
  if (path.startsWith('/hang')) return never();
  if (path.startsWith('/missing')) return [404];
  if (path.startsWith('/broken')) return [503, 'sorry'];
  return path.startsWith('/flaky') && nth === 1 ? [503] : [200, body || 'ok'];
});

// The drop-in.
{
  const dropIn: typeof fetch = valveFetch;
  assert.equal(await (await dropIn(`${origin}/flaky`, { headers: { 'x-team': 'blue' } })).text(), 'ok');
  assert.deepEqual(
    received.map(({ headers }) => headers['x-team']),
    ['blue', 'blue'],
  );
  assert.equal((await valveFetch(new URL('/missing', origin))).status, 404);
  assert.equal(countOf('/missing'), 1);
  assert.equal(getValve(`fetch:${origin}`)?.stats().totals.calls, 2);
}

// A write is repeated only under an Idempotency-Key.
{
  const api = valveFetch(fetch, { maxRetryCount: 1, retryDelayS: 0 });
  const keyed = new Request(`${origin}/flaky-keyed`, {
    method: 'POST',
    body: 'milk',
    headers: { 'idempotency-key': 'k' },
  });
  assert.equal(await (await api(keyed)).text(), 'milk');
  assert.equal((await api(`${origin}/flaky-write`, { method: 'POST', body: 'milk' })).status, 503);
  assert.deepEqual([countOf('/flaky-keyed'), countOf('/flaky-write')], [2, 1]);
}

// What the user sets holds, for a client and for one request.
{
  const client = (name: string) => createValveFetch({ name, maxRetryCount: 1, retryDelayS: 0 });
  assert.equal(await (await client('capped')(`${origin}/broken-twice`)).text(), 'sorry');
  await client('once')(`${origin}/broken-once`, { valve: { maxRetryCount: 0 } });
  await client('bare')(`${origin}/broken-bare`, { valve: false });
  assert.deepEqual(['/broken-twice', '/broken-once', '/broken-bare'].map(countOf), [2, 1, 1]);

  await assert.rejects(client('late')(`${origin}/hang`, { valve: { deadlineS: 0.05 } }), { code: 'TIMEOUT' });
  const signal = AbortSignal.timeout(20);
  await assert.rejects(client('aborted')(`${origin}/hang`, { signal }), (error) => error === signal.reason);

  const fallback = (error: unknown) =>
    new Response(error instanceof HttpStatusException ? `${error.response.status}` : '?');
  assert.equal(await (await client('cushioned')(`${origin}/broken`, { valve: { fallback } })).text(), '503');

  const strict = createValveFetch({ name: 'strict', key: () => 'all', maxRetryCount: 0, fullCloseAfterNFailures: 2 });
  await strict(`${origin}/broken-strict`);
  await strict(`${origin}/broken-strict`);
  await assert.rejects(strict(`${origin}/broken-strict`), { code: 'CIRCUIT_OPEN', valve: 'strict:all' });
}

// A layer of the user's own.
{
  const readOnly: Layer = (next) => async (input, init) => {
    const method = init?.method ?? (input instanceof Request ? input.method : 'GET');
    if (method.toUpperCase() === 'GET') return next(input, init);
    reportLayer(init, 'readOnly', 'blocked');
    return new Response(null, { status: 405 });
  };
  const actions: string[] = [];
  const stop = subscribe((event) => event.type === 'layer' && actions.push(`${event.layer} ${event.action}`));
  const api = createValveFetch({ use: [readOnly] });
  assert.deepEqual(
    [(await api(`${origin}/a`)).status, (await api(`${origin}/a`, { method: 'PUT' })).status],
    [200, 405],
  );
  assert.deepEqual(actions, ['readOnly blocked']);
  stop();
}

// fetchRetry.
{
  const heard: string[] = [];
  const failing = fetchRetry(fetch, `${origin}/broken-report`, {
    retries: 2,
    delay: ({ attempt }) => attempt,
    fetchOptions: { method: 'POST' },
    onFailedAttempt: ({ retriesLeft }) => heard.push(`${retriesLeft} left`),
    onBreach: () => heard.push('breach'),
  });
  await assert.rejects(failing, (error) => error instanceof HttpStatusException && error.response.status === 503);
  assert.deepEqual(heard, ['2 left', '1 left', '0 left', 'breach']);
}

// As the global fetch.
globalThis.fetch = valveFetch(fetch);
assert.equal((await fetch(`${origin}/flaky-global`)).status, 200);
