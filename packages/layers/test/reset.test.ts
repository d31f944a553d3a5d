import { createValveFetch } from '@valve-fetch/core';
import { resetValves } from '@valve-fetch/core/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { auth, cache, dedupe, fallback, hedge, resume } from '../src/index.ts';

const ORIGIN = 'https://api.test';
const LAYERS = {
  fallback: () => fallback(() => new Response('spare')),
  auth: () => auth({ origins: [ORIGIN], getToken: () => 'token' }),
  cache,
  dedupe,
  hedge: () => hedge({ afterS: 20, maxExtraPercentage: 100 }),
  resume,
};
const ANSWERS = {
  'in flight': () => new Promise(() => {}),
  paused: async () => new Response('', { status: 429, headers: { 'retry-after': '30' } }),
};

afterEach(() => void vi.useRealTimers());

for (const [state, answer] of Object.entries(ANSWERS)) {
  test.each(Object.keys(LAYERS))(`a reset ends calls that are ${state} under %s`, async (name) => {
    vi.useFakeTimers();
    const fetch = vi.fn(answer);
    const api = createValveFetch({ fetch, use: [LAYERS[name]()] });
    const calls = [api(ORIGIN), api(ORIGIN)];
    await vi.advanceTimersByTimeAsync(1000);
    expect(fetch).toHaveBeenCalled();
    fetch.mockClear();
    resetValves();
    await vi.advanceTimersByTimeAsync(600_000);
    expect(fetch).not.toHaveBeenCalled();
    for (const call of calls) await expect(call).rejects.toMatchObject({ name: 'AbortError' });
  });
}
