import { valveFetch } from '@valve-fetch/core';
import { bypassValves } from '@valve-fetch/core/testing';
import { expect, test, vi } from 'vitest';

bypassValves();

test('a 500 comes back at once', async () => {
  vi.stubGlobal(
    'fetch',
    vi.fn(async () => new Response('', { status: 500 })),
  );
  const response = await valveFetch('https://api.example.com/users');
  expect(response.status).toBe(500);
  expect(fetch).toHaveBeenCalledExactlyOnceWith('https://api.example.com/users');
});
