import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valveFetch } from '@valve-fetch/core';

test('waits as long as the server asks', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout', 'Date'] });
  const answers = [new Response('', { status: 429, headers: { 'retry-after': '30' } }), new Response('ok')];
  t.mock.method(globalThis, 'fetch', async () => answers.shift());

  const call = valveFetch('https://api.example.com/users');
  for (let second = 0; second < 60; second++) {
    await new Promise(setImmediate);
    t.mock.timers.tick(1000);
  }
  assert.equal((await call).status, 200);
});
